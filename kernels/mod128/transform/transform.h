/* The order of the passes, for n >= MIN_TUNED_POINTS: depth first through the tree of nodes, so that all but
 * a few run in a cache. */
#pragma once
#include "cyclic.h"
#if defined(ARITHMETIC_WORDS)
#include "../words/word_passes.h"
#elif defined(ARITHMETIC_SIGNED)
#include "../words/signed_passes.h"
#elif defined(ARITHMETIC_IFMA)
#include "../ifma/ifma_passes.h"
#else
#include "../doubles/double_passes.h"
#endif

LANE_INLINE subtree child_of(subtree t, size_t ways, size_t index)
{
    return (subtree){ways * t.node + index, t.start + index * t.count / ways, t.count / ways};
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

/* What lies below the root: subtrees, each in parts of `size` numbers. */
typedef struct {
    size_t ways;        /* 2 or 4. The root takes one stage or two, so that the other passes have two each */
    size_t cyclic_rows; /* 8 or 4 where cyclic.h has the root, and otherwise 0 */
    size_t pieces;
    struct {
        subtree part;
        size_t size;
    } piece[5];
} tree;

static void add_pieces(tree *all, subtree t, size_t ways)
{
    for (size_t k = 0; k < ways; k++) {
        all->piece[all->pieces].part = child_of(t, ways, k);
        all->piece[all->pieces++].size = t.count / ways;
    }
}

static void tree_fill(tree *all, const mod128_ntt *plan)
{
    const subtree whole = {1, 0, plan->n / LANES};
    const size_t powers_of_four = SIZE_MAX / 3;
    all->ways = plan->n / 8 & powers_of_four ? 4 : 2;
    all->cyclic_rows = plan->cyclic && whole.count >= 64 ? 16 / all->ways : 0;
    all->pieces = 0;
    if (all->cyclic_rows == 8) {
        add_pieces(all, child_of(whole, 2, 0), 4);
        add_pieces(all, child_of(whole, 2, 1), 1);
    } else if (whole.count / all->ways >= 8) {
        add_pieces(all, whole, all->ways);
    } else { /* a tail takes eight numbers, so smaller parts stay in one piece */
        add_pieces(all, whole, 1);
        all->piece[0].size /= all->ways;
    }
}

static transform_job job_of(const mod128_ntt *plan, const tables *way, mod128_t *out, const mod128_t *in,
                            void *work)
{
    return (transform_job){&plan->ring, way, work, out, in, plan->n / LANES};
}

static void forward_root(const transform_job *j, const tree *all)
{
    if (all->cyclic_rows)
        forward_cyclic_root(*j, all->cyclic_rows);
    else
        (all->ways == 2 ? forward_root_2 : forward_root_4)(*j);
}

static void tuned_forward(const mod128_ntt *plan, mod128_t *out, const mod128_t *in, void *work)
{
    const transform_job j = job_of(plan, &plan->forward, out, in, work);
    tree all;
    tree_fill(&all, plan);
    forward_root(&j, &all);
    for (size_t k = 0; k < all.pieces; k++)
        forward_subtree(&j, all.piece[k].part, all.piece[k].size);
}

/* The fields of a backend that describe its constants and tables. */
#define TABLE_FIELDS                                                                                         \
    .limbs = LIMBS, .limb_bits = LIMB_BITS, .work_bytes = sizeof(number) / LANES,                            \
    .twiddle_bytes = sizeof(twiddle), .tail_bytes = sizeof(tail) / LANES, .set_modulus = set_modulus,        \
    .set_twiddle = set_twiddle, .set_tail = set_tail
