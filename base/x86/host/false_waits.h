/* Instructions that on some cores wait for the old value of a register which they only write. Compilers zero
 * that register first, but not for an asm statement. */
#pragma once

/* Their mnemonics on that core, with spaces between. `core` may be NULL. */
const char *x86_false_waits(const char *core);

/* What to run before this instruction if it is among `mnemonics`; NULL if it is not, or if it truly needs
 * what its destination holds. Interned. */
const char *x86_wait_breaker(const char *instruction, const char *mnemonics);
