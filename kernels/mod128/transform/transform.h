/* The order of the passes, for n >= MIN_TUNED_POINTS: depth first through the tree of nodes, so that all but
 * a few run in a cache. */
#pragma once
#if defined(ARITHMETIC_WORDS)
#include "../words/word_passes.h"
#elif defined(ARITHMETIC_SIGNED)
#include "../words/signed_passes.h"
#elif defined(LIMBS_IFMA)
#include "../ifma/ifma_passes.h"
#else
#include "../limbs/limb_passes.h"
#endif

LANE_INLINE subtree child_of(subtree t, size_t ways, size_t index)
{
    return (subtree){ways * t.node + index, t.start + index * t.count / ways, t.count / ways};
}

/* The root takes one stage or two, so that the other passes have two each. */
static size_t root_ways(size_t n)
{
    return __builtin_ctzl(n / 8) % 2 ? 2 : 4;
}

/* The rest of a subtree whose parts have come down to `size` numbers. */
static void forward_cached(const transform_job *j, subtree t, size_t size)
{
    for (; size > BLOCK; size /= 4)
        forward_pass(*j, t, size);
    forward_tails(*j, t);
}

/* Without an output, the values stay in the working space. */
static void forward_subtree(const transform_job *j, subtree t, size_t size)
{
    if (size > CACHED) {
        forward_pass(*j, t, size);
        for (size_t k = 0; k < 4; k++)
            forward_subtree(j, child_of(t, 4, k), size / 4);
        return;
    }
    forward_cached(j, t, size);
    if (j->out)
        forward_finish(*j, t);
}

/* What lies below the root: `pieces` subtrees, each in parts of `size` numbers. A tail takes eight numbers,
 * so smaller subtrees stay in one piece. */
typedef struct {
    subtree whole;
    size_t ways, pieces, size;
} tree;

static tree tree_of(const mod128_ntt *plan)
{
    const size_t count = plan->n / LANES, ways = root_ways(plan->n);
    return (tree){{1, 0, count}, ways, count / ways < 8 ? 1 : ways, count / ways};
}

static transform_job job_of(const mod128_ntt *plan, const tables *direction, mod128_t *out,
                            const mod128_t *in, void *work)
{
    return (transform_job){&plan->ring, direction, work, out, in, plan->n / LANES};
}

static void forward_root(const transform_job *j, const tree *all)
{
    (all->ways == 2 ? forward_root_2 : forward_root_4)(*j);
}

static void tuned_forward(const mod128_ntt *plan, mod128_t *out, const mod128_t *in, void *work)
{
    const transform_job j = job_of(plan, &plan->forward, out, in, work);
    const tree all = tree_of(plan);
    forward_root(&j, &all);
    for (size_t k = 0; k < all.pieces; k++)
        forward_subtree(&j, child_of(all.whole, all.pieces, k), all.size);
}

/* The fields of a backend that describe these tables. */
#define TRANSFORM_FIELDS                                                                                     \
    .limbs = LIMBS, .limb_bits = LIMB_BITS, .work_bytes = sizeof(number) / LANES,                            \
    .twiddle_bytes = sizeof(twiddle), .tail_bytes = sizeof(tail) / LANES, .set_twiddle = set_twiddle,        \
    .set_tail = set_tail, .forward = tuned_forward
