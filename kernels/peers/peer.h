/* A library of arithmetic on polynomials modulo x^n + 1, as compare.c sees it. Each adapter is a shared
 * object. */
#pragma once
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

__extension__ typedef unsigned __int128 coefficient;

enum { MOST_RESIDUES = 3, MOST_PEERS_IN_AN_ADAPTER = 4 };

/* Each reads the operand `a`, or both, and writes the result. A transform may put its values in any order. */
typedef enum { FORWARD, INVERSE, MULTIPLY, PRODUCT, OPERATIONS } operation;

typedef enum { OPERAND_A, OPERAND_B } operand;

typedef struct {
    char name[64];
    unsigned residues; /* a number is kept modulo each of this many primes */
    coefficient moduli[MOST_RESIDUES];
    void *state; /* it lasts as long as the process */
    void (*load)(void *state, unsigned residue, operand which, const coefficient *from);
    void (*store)(void *state, unsigned residue, operation last, coefficient *to);
    void (*run[OPERATIONS])(void *state); /* NULL for one that it does not offer */
} peer;

/* Fills in the adapter's peers for n coefficients, and gives their number. `prime` has 124 bits and suits n;
 * a library that can use it does. */
typedef unsigned peer_opener(size_t n, const coefficient *prime, peer *into);
__attribute__((visibility("default"))) peer_opener peers_open;

#ifdef __cplusplus
}
#endif
