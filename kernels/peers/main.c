/* Usage: compare LOG_POINTS SECONDS ADAPTER.so...
 * Checks the adapters' peers, then times them in turns in this one process. */
#include "check.h"
#include <dlfcn.h>
#include <glib.h>
#include <math.h>
#include <pisa/mod128.h>
#include <stdio.h>
#include <time.h>

enum { MOST_PEERS = 32, FEWEST_ROUNDS = 3 };

/* A turn is long enough to warm the caches, and for the clock to be the peer's own. */
static const double TURN_NS = 4e6;

static const char *const OPERATION_NAMES[] = {"forward transform", "inverse transform", "pointwise multiply",
                                              "product"};

static double now(void)
{
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec * 1e9 + (double)t.tv_nsec;
}

/* Gives the nanoseconds of its quickest call. */
static double take_turn(const peer *p, operation what)
{
    double least = HUGE_VAL;
    for (double start = now(), deadline = start + TURN_NS; start < deadline;) {
        p->run[what](p->state);
        const double end = now();
        least = fmin(least, end - start);
        start = end;
    }
    return least;
}

static void time_all(const peer *peers, unsigned count, double seconds, double least[][OPERATIONS])
{
    const double deadline = now() + seconds * 1e9;
    for (int round = 0; round < FEWEST_ROUNDS || now() < deadline; round++)
        for (operation what = 0; what < OPERATIONS; what++)
            for (unsigned i = 0; i < count; i++) {
                const double taken = peers[i].run[what] ? take_turn(&peers[i], what) : (double)NAN;
                least[i][what] = round == 0 ? taken : fmin(least[i][what], taken);
            }
}

static int bits_of(coefficient value)
{
    int bits = 0;
    for (; value; value >>= 1)
        bits++;
    return bits;
}

static void print_table(const peer *peers, unsigned count, unsigned log_points, double least[][OPERATIONS])
{
    const double n = ldexp(1, (int)log_points), butterflies = n / 2 * log_points;
    const double units[OPERATIONS] = {butterflies, butterflies, n, 1e6};
    printf(
        "Polynomials of 2^%u coefficients modulo x^n + 1. Each time is the quickest call's, on one core.\n\n",
        log_points);
    printf("%-28s %-13s %13s %13s %13s %13s\n", "", "modulus,", "forward, ns", "inverse, ns", "multiply, ns",
           "product,");
    printf("%-28s %-13s %13s %13s %13s %13s\n", "library", "bits", "a butterfly", "a butterfly", "an element",
           "ms");
    for (unsigned i = 0; i < count; i++) {
        printf("%-28s %u x %-9d", peers[i].name, peers[i].residues, bits_of(peers[i].moduli[0]));
        for (operation what = 0; what < OPERATIONS; what++)
            if (peers[i].run[what])
                printf(" %13.3f", least[i][what] / units[what]);
            else
                printf(" %13s", "-");
        putchar('\n');
    }
}

int main(int argc, char **argv)
{
    guint64 log_points;
    coefficient prime;
    if (argc < 4 || !g_ascii_string_to_unsigned(argv[1], 10, 6, 22, &log_points, NULL) ||
        mod128_find_primes(&prime, 1, 124, (size_t)2 << log_points) != MOD128_OK) {
        fputs("Usage: compare LOG_POINTS SECONDS ADAPTER.so..., with LOG_POINTS from 6 to 22\n", stderr);
        return 2;
    }
    const size_t n = (size_t)1 << log_points;
    static peer peers[MOST_PEERS];
    unsigned count = 0;
    for (int i = 3; i < argc && count + MOST_PEERS_IN_AN_ADAPTER <= MOST_PEERS; i++) {
        void *adapter = dlopen(argv[i], RTLD_NOW | RTLD_LOCAL);
        peer_opener *open_peers = adapter ? (peer_opener *)dlsym(adapter, "peers_open") : NULL;
        if (!open_peers) {
            fprintf(stderr, "compare: %s. Build it again.\n", dlerror());
            return 2;
        }
        count += open_peers(n, &prime, peers + count);
    }
    for (unsigned i = 0; i < count; i++) {
        const operation wrong = peer_check(&peers[i], n);
        if (wrong != OPERATIONS) {
            fprintf(stderr, "compare: the %s of %s differs from GMP's, so nothing was timed.\n",
                    OPERATION_NAMES[wrong], peers[i].name);
            return 1;
        }
    }
    static double least[MOST_PEERS][OPERATIONS];
    time_all(peers, count, g_ascii_strtod(argv[2], NULL), least);
    print_table(peers, count, (unsigned)log_points, least);
    return 0;
}
