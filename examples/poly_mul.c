/* Multiplies two polynomials modulo x^1024 + 1 and a 124-bit prime.
 *
 *     cc poly_mul.c $(pkg-config --cflags --libs mod128) */
#include <pisa/mod128.h>
#include <stdio.h>

enum { N = 1024 };

int main(void)
{
    static mod128_t a[N], b[N], product[N];
    a[0] = 2, a[1] = 3;     /* 2 + 3x */
    b[0] = 7, b[N - 1] = 4; /* 7 + 4x^1023 */

    mod128_t q = 0;
    mod128_ring *ring = NULL;
    mod128_ntt *plan = NULL;
    int status = mod128_find_primes(&q, 1, 124, 2 * N);
    if (status == MOD128_OK)
        status = mod128_ring_new(&ring, q);
    if (status == MOD128_OK)
        status = mod128_ntt_new(&plan, ring, N, MOD128_NEGACYCLIC, 0);
    if (status == MOD128_OK)
        status = mod128_poly_mul(plan, product, a, b);

    if (status == MOD128_OK)
        printf("%u + %ux + %ux^1023, on %s\n", (unsigned)product[0], (unsigned)product[1],
               (unsigned)product[N - 1], mod128_backend(ring));
    else
        fprintf(stderr, "%s\n", mod128_strerror(status));
    mod128_ntt_free(plan);
    mod128_ring_free(ring);
    return status != MOD128_OK;
}
