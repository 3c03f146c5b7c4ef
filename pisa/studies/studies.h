/* The studies that take no options beyond the session's. */
#pragma once
#include "pisa/results/bench_table.h"
#include "pisa/studies/session.h"

/* `pisa project`: the speedup, with port pressure if llvm-mca can be had. */
bool study_projection(session *s, GError **error);

/* `pisa mca` on a source file: the port pressure, with timing where it can stand beside the model. */
bool study_kernel_ports(session *s, GError **error);

/* `pisa mca` on assembly, a dump, an ELF file or an archive. `function` may be NULL. The session's LLVM tools
 * must have been found. */
bool study_listing(session *s, const char *path, const char *function, GError **error);

/* `pisa bench`: the bundled kernels on every back end. Each bench_table is one timing run. */
bool study_bench(session *s, GArray *tables, GError **error);
