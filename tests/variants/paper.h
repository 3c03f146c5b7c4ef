/* One build of the paper's arithmetic, behind plain arrays. */
#pragma once
#include "tests/oracle.h"
#include <stdint.h>

enum { OP_MUL, OP_MULHI, OP_ADC, OP_SBB, OP_ADC_IF, OP_SBB_IF, OPS };

typedef struct {
    /* Add, subtract, multiply or axpy, for `operation` 0 to 3. */
    void (*vector)(int operation, u128 q, u128 *out, const u128 *a, const u128 *b, u128 alpha, size_t n);
    void (*ntt)(u128 q, const u128 *powers, u128 *out, const u128 *in, size_t n);

    /* An MQX instruction on eight lanes; its second output, word or carry, goes in the high half. */
    void (*instruction)(int op, u128 *out, const uint64_t *a, const uint64_t *b, uint8_t carry,
                        uint8_t where);
} paper_variant;
