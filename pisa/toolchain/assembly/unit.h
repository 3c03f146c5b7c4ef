/* The compiler's assembly for one source, and what each of its instructions became in the linked library.
 * pisa rewrites this text, so the audit and the loop counts speak of the very instructions that are timed. */
#pragma once
#include "base/binary/image.h"
#include "base/binary/sites.h"
#include "base/binary/statements.h"
#include "pisa/runtime/traced_code.h"
#include "proxies/extension.h"

/* Statements that give machine code and that nothing may come between. Nearly always it is one instruction,
 * but it may be a prefix with its instruction, a .rept block, or a sequence that the linker expects whole. */
typedef struct {
    unsigned first, last; /* statements */
    unsigned anchor;      /* code that must run just before the piece goes before this statement */
    bool labelled;        /* a label before it is one that code may jump to */
    const char *function; /* interned, as is `place` */
    const char *place;    /* "file:line" in the user's own files, or NULL */
    bool emulates;        /* it is in what a detour calls, and no part of the kernel */
    int site;             /* its index among the unit's, or -1 */

    /* Known once the unit is linked. The linker drops a second copy of an inline function. */
    bool linked;
    uint64_t address, end;
    unsigned code, count; /* its instructions among the unit's */
    callee callee;
    const char *callee_name; /* of a function that is outside the build; interned */
} piece;

typedef struct {
    site *record;
    unsigned start, end;         /* the statements that are its two labels */
    bool dropped;                /* by the linker */
    const instruction *proposed; /* once its build is made; NULL for a mark */
} unit_site;

/* Where a unit of a whole program goes. */
typedef struct {
    bool of_program;
    unsigned module;
    const struct recipe_object *object; /* that it replaces; NULL if link-time optimisation made it */
} unit_home;

typedef struct {
    GPtrArray *statements;
    GArray *pieces, *sites;
    GArray
        *code; /* of x86_instruction; bytes that cannot be decoded end a piece with one that is not `known` */
    unit_home home;
    bool by_hand; /* it was written as assembly, and may have conventions of its own */
} unit;

unit *unit_parse(const char *assembly);
unit *unit_parse_at(const char *assembly, unit_home home);
void unit_free(unit *u);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(unit, unit_free)

static inline const x86_instruction *piece_code(const unit *u, const piece *p)
{
    return &g_array_index(u->code, x86_instruction, p->code);
}

/* The instruction that ends a linked piece, and so decides where control goes next. */
static inline const x86_instruction *piece_ending(const unit *u, const piece *p)
{
    return piece_code(u, p) + p->count - 1;
}

static inline const statement *unit_statement(const unit *u, unsigned index)
{
    return u->statements->pdata[index];
}

static inline const unit_site *unit_site_at(const unit *u, unsigned index)
{
    return &g_array_index(u->sites, unit_site, index);
}

/* Whether it is the last piece of a site. */
bool piece_ends_site(const unit *u, const piece *p);
