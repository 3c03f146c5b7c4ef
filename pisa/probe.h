/* The latency and throughput of a form of an instruction, from generated kernels on the timing engine. */
#pragma once
#include "pisa/session.h"
#include "proxies/description.h"

typedef struct {
    const instruction *proposed;
    const char *text;

    /* In cycles for one use: latency, throughput, and same_outputs (throughput when every use writes the same
     * registers). The first two also as model_..., where llvm-mca can be had. */
    json_t *figures;
} probe;

GPtrArray *probe_list_new(void);
probe *probe_add(GPtrArray *probes, const instruction *proposed, const char *text);

bool probes_measure(session *s, const description *extension, const GPtrArray *probes, GError **error);
