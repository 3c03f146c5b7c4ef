/* A unit's assembly with additions. */
#pragma once
#include "pisa/toolchain/assembly/unit.h"

typedef struct {
    const unit *unit;
    GString **before, **after; /* by statement; NULL where nothing is added */
    const char **instead;      /* by statement: text, not owned, that replaces it, or NULL */
    GString *end;
} rewrite;

rewrite *rewrite_new(const unit *u);
void rewrite_free(rewrite *r);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(rewrite, rewrite_free)

/* The text to append to, for that place. */
GString *rewrite_before(rewrite *r, unsigned statement_index);
GString *rewrite_after(rewrite *r, unsigned statement_index);

char *rewrite_text(const rewrite *r);

/* The same with the comments that say where a user's own assembly is, for a text that is parsed again. */
char *rewrite_text_with_marks(rewrite *r);
