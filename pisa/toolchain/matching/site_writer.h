/* Writes a form where a compiler has not made room for it, with the copies and loads that its operands need.
 */
#pragma once
#include "pisa/toolchain/matching/lender.h"

typedef enum {
    WRITE_PLAIN,
    WRITE_SITE,
    WRITE_SHELL, /* a site whose record has its temps, for twins */
} site_style;

/* False if it would need more registers than can be had. Code that is not a site has no link to use. */
bool site_write(GString *out, lender *l, const match *m, const form *chosen, site_style style);

/* A call of the instruction's emulation in C, in the place of a form. */
void site_write_emulation(GString *out, const match *m);

/* A site that changes nothing, on its outputs. */
void site_write_mark(GString *out, const match *m);
