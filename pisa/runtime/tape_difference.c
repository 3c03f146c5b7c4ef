#include "pisa/runtime/tape_difference.h"
#include <string.h>

/* The bytes from there on, up to eight, as a number. */
static uint64_t word_at(const char *bytes, size_t length, size_t offset)
{
    uint64_t word = 0;
    if (length - offset >= sizeof word)
        memcpy(&word, bytes + offset, sizeof word);
    else
        memcpy(&word, bytes + offset, length - offset);
    return word;
}

run_findings tapes_compare(const char *first, size_t length, const char *second, size_t other_length)
{
    const size_t common = MIN(length, other_length);
    for (size_t at = 0; at < common; at += sizeof(uint64_t))
        if (word_at(first, common, at) != word_at(second, common, at))
            return (run_findings){.tape = TAPE_OTHER_WORD,
                                  .tape_word = at / sizeof(uint64_t),
                                  .tape_values = {word_at(first, common, at), word_at(second, common, at)}};
    return (run_findings){.tape = length == other_length ? TAPE_FITS : TAPE_OTHER_LENGTH,
                          .tape_values = {length, other_length}};
}
