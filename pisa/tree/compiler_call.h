/* A command line that a project's build has given to the compiler. */
#pragma once
#include "base/support/error.h"

typedef enum {
    CALL_OTHER,    /* it makes no machine code from those languages, and no program */
    CALL_COMPILES, /* -c */
    CALL_LINKS,    /* and perhaps compiles first */
} call_kind;

/* A file of C, C++ or assembly. */
typedef struct {
    unsigned word;
    const char *language; /* that -x gives it, or NULL; interned */
} call_source;

typedef struct {
    call_kind kind;
    GPtrArray *words;        /* with any response files read, and without -c, -o and the dependency flags */
    GArray *sources;         /* of call_source */
    GPtrArray *flags;        /* the words that bear on compiling them */
    GPtrArray *dependencies; /* -MD and its kin */
    bool has_other_inputs, preprocesses;
    const char *precompiles; /* the header; interned. Or NULL */
    const char *output;      /* interned, or NULL */
} compiler_call;

compiler_call *compiler_call_parse(char *const *arguments);
void compiler_call_free(compiler_call *call);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(compiler_call, compiler_call_free)

/* Whether the next word is this option's value. */
bool option_takes_value(const char *word);

/* `language` is from -x, or NULL. */
bool is_assembly(const char *path, const char *language);
