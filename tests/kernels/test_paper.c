/* MQX's instructions and the paper's arithmetic, against GMP. */
#include "tests/harness.h"
#include "tests/variants/paper.h"

extern const paper_variant paper_emulate, paper_baseline, paper_other, paper_karatsuba, paper_avx2,
    paper_avx2_emulate, paper_scalar;

static const struct {
    const paper_variant *code;
    const char *feature;
} VARIANTS[] = {
    {&paper_emulate, "avx512dq"},   {&paper_baseline, "avx512dq"}, {&paper_other, "avx512dq"},
    {&paper_karatsuba, "avx512dq"}, {&paper_avx2, "avx2"},         {&paper_avx2_emulate, "avx2"},
    {&paper_scalar, "sse2"},
};

static u128 expected_lane(int op, uint64_t a, uint64_t b, unsigned carry, bool where)
{
    mpz_t x;
    mpz_init_set_ui(x, a);
    if (op == OP_MUL || op == OP_MULHI) {
        mpz_mul_ui(x, x, b);
    } else if (op == OP_ADC || (op == OP_ADC_IF && where)) {
        mpz_add_ui(x, x, b);
        mpz_add_ui(x, x, carry);
    } else if (op == OP_SBB || (op == OP_SBB_IF && where)) {
        mpz_sub_ui(x, x, b);
        mpz_sub_ui(x, x, carry);
    }
    if (op == OP_MULHI)
        mpz_fdiv_q_2exp(x, x, 64);
    mpz_fdiv_r_2exp(x, x, op == OP_MUL ? 128 : op == OP_ADC || op == OP_SBB ? 65 : 64);
    const u128 value = oracle_get(x);
    mpz_clear(x);
    return value;
}

TEST_EACH(every_mqx_instruction_equals_gmp, 3)
{
    NEEDS_CPU(VARIANTS[_i].feature);
    GRand *random = g_rand_new_with_seed(1);
    for (int round = 0; round < 3000 * OPS; round++) {
        uint64_t a[8], b[8];
        for (int i = 0; i < 8; i++) {
            a[i] = (uint64_t)some_value(random, (u128)1 << 64);
            b[i] = i == 0 ? a[i] : i == 1 ? ~a[i] : (uint64_t)some_value(random, (u128)1 << 64);
        }
        const uint8_t carry = (uint8_t)g_rand_int(random), where = (uint8_t)g_rand_int(random);
        u128 out[8];
        VARIANTS[_i].code->instruction(round % OPS, out, a, b, carry, where);
        for (int i = 0; i < 8; i++)
            ASSERT_U128(out[i], expected_lane(round % OPS, a[i], b[i], carry >> i & 1, where >> i & 1), 0);
    }
}

TEST_EACH(paper_vectors_equal_gmp_at_every_width, G_N_ELEMENTS(VARIANTS))
{
    NEEDS_CPU(VARIANTS[_i].feature);
    enum { N = 128 };
    GRand *random = g_rand_new_with_seed(2);
    for (unsigned bits = 2; bits <= 124; bits++)
        for (int which = 0; which < 4; which++) {
            const u128 q = some_modulus(random, bits, which), alpha = some_value(random, q);
            u128 a[N], b[N], out[4][N];
            for (int i = 0; i < N; i++) {
                a[i] = some_value(random, q);
                b[i] = some_value(random, q);
            }
            for (int operation = 0; operation < 4; operation++)
                VARIANTS[_i].code->vector(operation, q, out[operation], a, b, alpha, N);
            for (int i = 0; i < N; i++) {
                ASSERT_U128(out[0][i], oracle_mul_add(1, b[i], a[i], q), q);
                ASSERT_U128(out[1][i], oracle_mul_add(q - 1, b[i], a[i], q), q);
                ASSERT_U128(out[2][i], oracle_mul_add(a[i], b[i], 0, q), q);
                ASSERT_U128(out[3][i], oracle_mul_add(alpha, a[i], b[i], q), q);
            }
        }
}

TEST_EACH(pease_ntt_equals_its_definition, G_N_ELEMENTS(VARIANTS))
{
    NEEDS_CPU(VARIANTS[_i].feature);
    const u128 primes[][2] = {{PRIME_124, 5}, {12289, 11}}; /* each with a non-residue */
    GRand *random = g_rand_new_with_seed(3);
    for (size_t p = 0; p < G_N_ELEMENTS(primes); p++)
        for (size_t n = 16; n <= 512; n *= 2) {
            const u128 q = primes[p][0], root = oracle_pow(primes[p][1], (q - 1) / n, q);
            ASSERT_U128(oracle_pow(root, n / 2, q), q - 1, q);
            u128 in[512], out[512], powers[256];
            for (size_t i = 0; i < n; i++) {
                in[i] = some_value(random, q);
                powers[i / 2] = oracle_pow(root, reverse_bits(i / 2, n / 2), q);
            }
            VARIANTS[_i].code->ntt(q, powers, out, in, n);
            for (size_t k = 0; k < n; k++)
                ASSERT_U128(out[reverse_bits(k, n)], oracle_evaluate(in, n, oracle_pow(root, k, q), q), q);
        }
}
