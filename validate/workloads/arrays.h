/* Each file here holds the workloads for the description of its name. A kernel named ..._chain is bound by
 * latency, and any other by throughput. */
#pragma once
#include <pisa/kernel.h>

/* The arrays of a pisa_data named d, as vectors. */
#define IN(type, k) ((const type *)d.in[k])
#define OUT(type, k) ((type *)d.out[k])
