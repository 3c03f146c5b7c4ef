/* mod128's NTT on IFMA, projected, against its fastest back end on this CPU. Where the CPU lacks IFMA, the
 * ratio of ntt_tuned's speedup in ntt.c to this one is what MQX is worth over IFMA.
 *
 *     pisa project kernels/ifma.c --features ifma,funnel */
#include <immintrin.h>
#include <pisa/ifma.h>

#define ARITHMETIC_IFMA
#include "tuned_ntt.h"

static void ntt_ifma(pisa_data *d)
{
    run_tuned(d);
}

PISA_KERNEL(ntt_ifma, .inputs = 1, .outputs = 1, .size = 1 << 14, .words = 2, .prepare = prepare_tuned,
            .release = release_tuned, .reference = ntt_of_plain, .baseline = library_forward,
            .unit = "butterfly", .work = butterflies);
