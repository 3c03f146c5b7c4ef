/* Faults in multi-word code hide where several words are special at once. So each element draws all its
 * words from a palette of just a few values, which makes such meetings common. */
#include "pisa/harness/arrays/inputs.h"
#include "pisa/harness/arrays/numbers.h"
#include "pisa/runner/process.h"
#include "pisa/harness/arrays/random.h"

static const uint64_t EDGES[] = {
    0,
    1,
    2,
    UINT64_MAX,
    UINT64_MAX - 1,
    1ULL << 63,
    INT64_MAX,
    1ULL << 32,
    UINT32_MAX,
    1ULL << 31,
    1ULL << 52,
    0xffffffff00000000,
    0x8000000080000000,
    0x7fffffff7fffffff,
    0x8000800080008000,
    0x8080808080808080,
};

typedef struct {
    uint64_t state;
    const GArray *constants; /* the likeliest first */
    uint64_t palette[2];
} generator;

static uint64_t next(generator *g)
{
    return random_next(&g->state);
}

static uint64_t special(generator *g)
{
    const size_t count = g->constants->len;
    if (count == 0 || next(g) % 4 == 0)
        return EDGES[next(g) % G_N_ELEMENTS(EDGES)];
    const size_t among = next(g) % 2 ? count : MIN(count, 8);
    return g_array_index(g->constants, uint64_t, next(g) % among);
}

/* `before` is the element's previous word, and `beside` the same word of an earlier array. */
static uint64_t mixed_word(generator *g, uint64_t before, uint64_t beside)
{
    const uint64_t dice = next(g), colour = g->palette[dice >> 8 & 1];
    static const uint64_t NUDGES[] = {UINT64_MAX, 0, 1, 0};
    const uint64_t nudge = NUDGES[dice >> 9 & 3];
    switch (dice % 16) {
    case 0:
    case 1:
        return next(g);
    case 2:
        return next(g) >> (dice >> 16) % 64;
    case 3:
    case 4:
        return 0;
    case 5:
        return UINT64_MAX;
    case 6:
        return (dice >> 11 & 1) ? 1 : before;
    case 7:
    case 8:
        return beside + nudge;
    case 9:
        return ~beside + nudge;
    case 10:
        return colour - beside + nudge;
    case 11:
        return (dice >> 11 & 1) ? (colour >> 1) + nudge : (uint32_t)(colour + nudge) * 0x100000001ULL;
    default:
        return colour + nudge;
    }
}

static void fill_element(arena *arrays, generator *g, size_t element)
{
    const size_t words = arrays->shape.words / arrays->shape.n;
    enum { UNIFORM, AS_THE_LAST, STYLES = 8 }; /* the other six are mixed */
    const uint64_t style = next(g) % STYLES;
    g->palette[0] = special(g);
    g->palette[1] = special(g);
    uint64_t before = next(g);
    for (int k = 0; k < arrays->shape.inputs; k++)
        for (size_t at = element * words; at < (element + 1) * words; at++) {
            const uint64_t beside = k ? arrays->array[next(g) % (unsigned)k][at] : before;
            if (style == UNIFORM)
                before = next(g);
            else if (style == AS_THE_LAST && element > 0)
                before = arrays->array[k][at - words];
            else
                before = mixed_word(g, before, beside);
            arrays->array[k][at] = before;
        }
}

static generator generator_for(uint64_t stream)
{
    generator g = {.state = request.inputs.seed, .constants = request.inputs.constants};
    g.state = next(&g) ^ stream;
    return g;
}

void inputs_fill_set(arena *arrays, unsigned set)
{
    generator g = generator_for((uint64_t)set << 32);
    if (arrays->shape.element != PISA_WORDS) {
        numbers_fill(arrays, g.state, false);
        return;
    }
    for (int k = 0; k < arrays->shape.inputs; k++)
        for (size_t at = 0; at < arrays->shape.words; at++)
            arrays->array[k][at] = next(&g);
}

void inputs_fill(arena *arrays, unsigned round)
{
    if (round == 0) {
        inputs_fill_set(arrays, 0);
        return;
    }
    generator g = generator_for((uint64_t)round << 48);
    if (arrays->shape.element != PISA_WORDS) {
        numbers_fill(arrays, g.state, true);
        return;
    }
    for (size_t element = 0; element < arrays->shape.n; element++)
        fill_element(arrays, &g, element);
}
