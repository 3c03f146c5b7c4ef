/* What every part of one command shares: its options, the descriptions, and the record being filled. */
#pragma once
#include "mca/llvm.h"
#include "pisa/progress.h"
#include "pisa/settings.h"
#include "support/json.h"

#define PISA_VERSION "1.0.0"

typedef struct {
    const settings *options;
    json_t *record;
    GPtrArray *catalog; /* of description; NULL until session_load_catalog */
    char *headers;      /* the folder of the catalog's headers */
    GHashTable *files;  /* further files for -o: name to text */
    char *plain_output; /* if set, it is printed in place of a report */
    exit_status status; /* the worst that any result has earned */
    llvm_tools *llvm;   /* NULL until ports_tools */
    bool clang;
} session;

session *session_new(const settings *options);
void session_free(session *s);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(session, session_free)

/* Finds the compiler, then loads the descriptions that are `given`, bundled, or beside a file that includes
 * them. */
bool session_load_catalog(session *s, const GPtrArray *given, GError **error);

/* Notes an exit status. A wrong kernel outranks the others. */
void session_earn(session *s, exit_status earned);

/* Gives a result its status and the reason for it. */
void session_refuse(session *s, json_t *result, const char *status, exit_status earned, const char *format,
                    ...) G_GNUC_PRINTF(5, 6);
