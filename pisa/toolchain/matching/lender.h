/* Lends a site a register that is not free. Its value waits in the thread's link, and is loaded after each
 * site. To store it each time as well would chain the sites together through memory. So it is stored once for
 * each value that it has in a block, or before a loop of one block that never changes it. */
#pragma once
#include "pisa/toolchain/matching/match.h"
#include "pisa/toolchain/rewriting/rewrite.h"

typedef struct {
    rewrite *rewrite;
    const basic_block *block;
    const piece *next;      /* the first whose writes `stored` does not allow for */
    register_set stored;    /* whose values are in the link */
    register_set invariant; /* in the loop that the block is; none if it is no loop */
} lender;

/* Matches must come in the order of the code. */
void lender_move_to(lender *l, const match *m);

/* The one that costs least there, or X86_NO_REGISTER if none is allowed. */
int lender_choose(const lender *l, const match *m, register_set allowed);

/* Appends what must come before the site, and after it. */
void lender_lend(lender *l, const match *m, int number, GString *before, GString *after);
