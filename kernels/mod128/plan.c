#include "internal.h"
#include "rounding.h"
#include <stdlib.h>
#include <sys/mman.h>

void *mod128_allocate(size_t bytes)
{
    const size_t huge = (size_t)2 << 20;
    void *memory = NULL;
    if (posix_memalign(&memory, bytes >= huge ? huge : 64, bytes) != 0)
        return NULL;
    if (bytes >= huge)
        madvise(memory, bytes, MADV_HUGEPAGE);
    return memory;
}

static size_t work_bytes(const mod128_ntt *plan)
{
    return plan->n * plan->ring.code->work_bytes;
}

void *mod128_take_work(const mod128_ntt *plan)
{
    return __atomic_test_and_set(plan->work_taken, __ATOMIC_ACQUIRE) ? mod128_allocate(work_bytes(plan))
                                                                     : plan->work;
}

void mod128_return_work(const mod128_ntt *plan, void *work)
{
    if (work == plan->work)
        __atomic_clear(plan->work_taken, __ATOMIC_RELEASE);
    else
        free(work);
}

/* points[b] = first * step^bitrev(b) for b below `count`. */
static void bit_reversed_powers(const mod128_ring *ring, mod128_t *points, size_t count, mod128_t first,
                                mod128_t step)
{
    points[0] = first;
    for (size_t filled = 1; filled < count; filled *= 2) {
        const mod128_t factor = mod128_power(ring, step, count / 2 / filled);
        for (size_t b = 0; b < filled; b++)
            points[filled + b] = mod128_times(ring, points[b], factor);
    }
}

/* The first output of a block is its value at some point p, so the block is a residue modulo x^size - p^size.
 * A node's twiddle is that power of p for its left child. Small plans have blocks of one, and plain twiddles.
 */
static void fill_tables(const mod128_ntt *plan, const tables *t, mod128_t root, mod128_t scale)
{
    const mod128_ring *ring = &plan->ring;
    const backend *code = ring->code;
    const bool tuned = plan->n >= MIN_TUNED_POINTS;
    const size_t size = tuned ? 8 : 1, blocks = plan->n / size;
    const mod128_t step = plan->cyclic ? root : mod128_times(ring, root, root);
    mod128_t *points = plan->work;
    bit_reversed_powers(ring, points, blocks, plan->cyclic ? 1 : root, step);

    table_source source = {ring, .scale = scale};
    const mod128_t radix = ((mod128_t)1 << code->limb_bits) % ring->barrett.q;
    for (int i = 0; tuned && i < code->limbs; i++)
        source.radix[i] = i ? mod128_times(ring, source.radix[i - 1], radix) : radix;
    for (size_t i = 0; tuned && i <= FIXED_THREE_EIGHTHS; i++) {
        source.roots[i] = mod128_power(ring, step, blocks * i);
        code->set_twiddle(t->fixed, i, source.roots[i], &source);
    }
    if (tuned) {
        code->set_twiddle(t->fixed, FIXED_SCALE, scale, &source);
        code->set_twiddle(t->fixed, FIXED_RADIX, source.radix[code->limbs - 1], &source);
        const mod128_t half = ring->barrett.q / 2 + 1;
        const unsigned halvings = (unsigned)(code->limb_bits * code->limbs);
        code->set_twiddle(t->fixed, FIXED_FOLD, mod128_power(ring, half, halvings), &source);
    }
    for (size_t b = 0; tuned && b < blocks; b++) {
        code->set_tail(t->tails, b, points[b], &source);
        if (b % 2 == 0)
            points[b] = mod128_power(ring, points[b], size);
    }
    for (size_t level = blocks / 2; level > 0; level /= 2)
        for (size_t k = 0; k < level; k++) {
            const mod128_t w = points[2 * k];
            if (tuned)
                code->set_twiddle(t->nodes, level + k, w, &source);
            else
                ((mod128_t *)t->nodes)[level + k] = w;
            if (tuned && level == 1)
                code->set_twiddle(t->fixed, FIXED_SCALED_ROOT, mod128_times(ring, w, scale), &source);
            points[k] = mod128_times(ring, w, w);
        }
}

/* Carves the next piece out of the plan's memory; before there is any, it only counts. */
static void *carve(mod128_ntt *plan, size_t bytes)
{
    const size_t start = plan->bytes;
    plan->bytes += (bytes + 63) / 64 * 64;
    return plan->memory ? (char *)plan->memory + start : NULL;
}

static void lay_out(mod128_ntt *plan)
{
    const backend *code = plan->ring.code;
    const bool tuned = plan->n >= MIN_TUNED_POINTS;
    tables *directions[] = {&plan->forward, &plan->inverse};
    plan->bytes = 0;
    plan->work = carve(plan, work_bytes(plan));
    for (int i = 0; i < 2; i++) {
        directions[i]->nodes =
            carve(plan, tuned ? plan->n / 8 * code->twiddle_bytes : plan->n * sizeof(mod128_t));
        directions[i]->fixed = carve(plan, tuned ? FIXED_TWIDDLES * code->twiddle_bytes : 0);
        directions[i]->tails = carve(plan, tuned ? plan->n / 8 * code->tail_bytes : 0);
    }
    plan->work_taken = carve(plan, sizeof *plan->work_taken);
}

static int check_request(const mod128_ring *ring, size_t n, size_t order, mod128_t *root)
{
    const mod128_t q = ring->barrett.q;
    if (n < 2 || n > (size_t)1 << MAX_LOG_POINTS || (n & (n - 1)))
        return MOD128_ERROR_SIZE;
    if (*root == 0 || !ring->prime || (q - 1) % order)
        return mod128_find_root(ring, root, order);
    return *root < q && mod128_power(ring, *root, order / 2) == q - 1 ? MOD128_OK : MOD128_ERROR_WRONG_ROOT;
}

int mod128_ntt_new(mod128_ntt **plan, const mod128_ring *ring, size_t n, mod128_wrap wrap, mod128_t root)
{
    if (!plan || !ring || (wrap != MOD128_CYCLIC && wrap != MOD128_NEGACYCLIC))
        return MOD128_ERROR_ARGUMENT;
    const size_t order = wrap == MOD128_CYCLIC ? n : 2 * n;
    const int status = check_request(ring, n, order, &root);
    if (status != MOD128_OK)
        return status;
    mod128_ntt *made = malloc(sizeof *made);
    if (!made)
        return MOD128_ERROR_MEMORY;
    const mod128_t q = ring->barrett.q;
    *made = (mod128_ntt){
        .ring = *ring, .n = n, .cyclic = wrap == MOD128_CYCLIC, .root = root, .scale = q - (q - 1) / n};
    lay_out(made);
    made->memory = mod128_allocate(made->bytes);
    if (!made->memory) {
        free(made);
        return MOD128_ERROR_MEMORY;
    }
    lay_out(made);
    *made->work_taken = false;
    const unsigned callers = rounding_enter();
    fill_tables(made, &made->forward, root, 1);
    fill_tables(made, &made->inverse, mod128_power(ring, root, order - 1), made->scale);
    rounding_leave(callers);
    *plan = made;
    return MOD128_OK;
}

void mod128_ntt_free(mod128_ntt *plan)
{
    if (plan)
        free(plan->memory);
    free(plan);
}

mod128_t mod128_ntt_root(const mod128_ntt *plan)
{
    return plan->root;
}

size_t mod128_ntt_bytes(const mod128_ntt *plan)
{
    return sizeof *plan + plan->bytes;
}
