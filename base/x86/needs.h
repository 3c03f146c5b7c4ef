/* The CPU features that an instruction needs, by the names of the compilers' -m flags, with spaces between.
 */
#pragma once
#include <stdint.h>

/* From the name of one of Zydis's instruction sets. A hint, which other CPUs ignore, needs nothing, and nor
 * does an instruction for the operating system. */
const char *x86_needs_of_set(const char *set);

/* For an instruction that is newer than the decoder, from its first byte and its name. "" if that is unknown
 * too. */
const char *x86_needs_of_newer(uint8_t first_byte, const char *mnemonic);
