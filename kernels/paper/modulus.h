/* The constants of Barrett's method for a modulus 2 <= q < 2^124. */
#pragma once

typedef struct {
    unsigned __int128 q;
    unsigned __int128 mu; /* floor(2^(k + 126) / q), where q has k bits; at most 2^127 */
    unsigned shift;       /* k - 2 */
} barrett;

static inline barrett barrett_new(unsigned __int128 q)
{
    unsigned k = 0;
    while (q >> k)
        k++;
    unsigned __int128 mu = 0, rest = 1;
    for (unsigned bit = 0; bit < k + 126; bit++) {
        rest *= 2;
        mu = 2 * mu + (rest >= q);
        rest -= rest >= q ? q : 0;
    }
    return (barrett){q, mu, k - 2};
}
