/* The latency and throughput of forms, measured afresh and by llvm-mca's model. */
#pragma once
#include "pisa/results/instruction_result.h"
#include "pisa/studies/session.h"

typedef struct {
    const instruction *proposed;
    const form *code;
    form_figures *figures;
} probe;

/* Adds to an array of probe, and marks the figures as unknown. */
void probe_add(GArray *probes, const instruction *proposed, const form *code, form_figures *figures);

/* Warns of any form that cannot run alone. */
bool probes_measure(session *s, const GArray *probes, GError **error);

/* Trouble with llvm-mca only leaves its figures out. */
void probes_model(session *s, const GArray *probes, const char *needs);
