/* Passes secret values through every operation of mod128, on each back end that the CPU has. The argument
 * "branch" or "address" plants a leak at the end, which shows that the secret is followed that far. */
#include <pisa/mod128.h>
#include <pisa/secret.h>
#include <stdint.h>

enum { BACK_ENDS = 4, WIDTHS = 2, SIZES = 7, MOST_POINTS = 1 << 16, ARENA_BYTES = 1 << 27 };

static mod128_ring *rings[BACK_ENDS][WIDTHS];
static mod128_ntt *plans[BACK_ENDS][WIDTHS][SIZES];
static mod128_t values[MOST_POINTS];
static volatile char table[256];

/* The plain loop, both kinds of root, both of cyclic root, and passes in and beyond the caches. The last is
 * for the wide modulus.
 */
static const size_t POINTS[SIZES] = {16, 64, 128, 512, 1024, 2048, MOST_POINTS};

/* The audit cannot follow the C library, so the build gives mod128 these in place of its allocator. */
int own_posix_memalign(void **memory, size_t alignment, size_t bytes)
{
    static char arena[ARENA_BYTES] __attribute__((aligned(64)));
    static size_t used;
    (void)alignment;
    *memory = arena + used;
    used += (bytes + 63) / 64 * 64;
    return used > sizeof arena;
}

void own_free(void *memory)
{
    (void)memory;
}

int own_madvise(void *memory, size_t bytes, int advice)
{
    (void)memory;
    (void)bytes;
    (void)advice;
    return 0;
}

static void use(const mod128_ring *ring, const mod128_ntt *plan, size_t n)
{
    for (size_t i = 0; i < n; i++)
        values[i] = (mod128_t)as_secret(0) << 64 | as_secret(i);
    mod128_add(ring, values, values, values, n - 1);
    mod128_sub(ring, values, values, values, n - 1);
    mod128_mul(ring, values, values, values, n - 1);
    mod128_axpy(ring, values, values[n - 1], values, n - 1);
    mod128_ntt_forward(plan, values, values);
    mod128_bit_reverse(values, values, n);
    mod128_ntt_inverse(plan, values, values);
    mod128_poly_mul(plan, values, values, values);
}

__attribute__((noinline)) void use_all(char leak)
{
    for (int b = 0; b < BACK_ENDS; b++)
        for (int w = 0; w < WIDTHS; w++)
            for (int s = 0; s < (leak ? 2 : SIZES); s++)
                if (plans[b][w][s])
                    use(rings[b][w], plans[b][w][s], POINTS[s]);
    if (leak == 'b' && values[3] & 1)
        table[0] = 1;
    if (leak == 'a')
        table[values[3] & 255] = 1;
}

int main(int argc, char **argv)
{
    static const char *const NAMES[BACK_ENDS] = {"scalar", "avx2", "avx512", "ifma"};
    static const unsigned BITS[WIDTHS] = {124, 60};
    for (int b = 0; b < BACK_ENDS; b++)
        for (int w = 0; w < WIDTHS; w++) {
            mod128_t q;
            mod128_find_primes(&q, 1, BITS[w], 2 * MOST_POINTS);
            const int status = mod128_ring_new_on(&rings[b][w], q, NAMES[b]);
            if (status != MOD128_OK && status != MOD128_ERROR_UNSUPPORTED)
                return 1;
            for (int s = 0; rings[b][w] && s < (argc > 1 ? 2 : SIZES - w); s++)
                if (mod128_ntt_new(&plans[b][w][s], rings[b][w], POINTS[s],
                                   s == 3 || s == 4 ? MOD128_CYCLIC : MOD128_NEGACYCLIC, 0) != MOD128_OK)
                    return 1;
        }
    use_all(argc > 1 ? *argv[1] : 0);
    return 0;
}
