/* The system calls that change files, and which of their arguments say where. */
#pragma once
#include <stdbool.h>
#include <stddef.h>

typedef enum {
    CHANGE_OPEN,        /* whatever its flags say */
    CHANGE_OPEN_BY_REF, /* the same, with the flags behind a pointer */
    CHANGE_WRITE,       /* a file's contents; it is made if need be */
    CHANGE_EXISTING,    /* the same, of one that is there */
    CHANGE_ATTRIBUTES,  /* its rights, owner, times or extended attributes */
    CHANGE_MAKE,        /* a new entry in a folder */
    CHANGE_REMOVE,      /* an entry that is there */
    CHANGE_REPLACE,     /* an entry, whether it is there or not */
    CHANGE_UNNAMED,     /* a file with no name on a folder's disk, as tmpfile makes */
} change_kind;

enum { NO_ARGUMENT = -1 };

/* A call that changes two paths has two of these. */
typedef struct {
    int number;
    change_kind kind;
    int folder, path, flags; /* the positions of these arguments. With no path, `folder` is the file itself */
    bool keeps_link;         /* one at the end of the path is not followed, whatever the flags */
} file_call;

extern const file_call FILE_CALLS[];
extern const size_t FILE_CALL_COUNT;
