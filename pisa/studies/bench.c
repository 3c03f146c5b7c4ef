#include "pisa/studies/studies.h"
#include "pisa/engine/audit/audit.h"
#include "pisa/engine/check.h"
#include "pisa/engine/describe.h"
#include "pisa/engine/timing/timing.h"
#include "pisa/toolchain/make.h"
#include "pisa/toolchain/sources.h"
#include "base/support/system/files.h"
#include "base/support/progress.h"
#include "base/support/text.h"

typedef enum { GMP, LIBRARY, SCALAR, SCALAR_K, AVX2, AVX2_K, AVX512, AVX512_K, SOURCES } source_id;

static const struct {
    const char *file, *flags;
} SOURCE[SOURCES] = {
    [GMP] = {"gmp.c", ""},
    [LIBRARY] = {"mod128.c", ""},
    [SCALAR] = {"lanes.c", "-DPAPER_ONLY -DLANES_SCALAR -fno-tree-vectorize"},
    [SCALAR_K] = {"lanes.c", "-DPAPER_ONLY -DLANES_SCALAR -fno-tree-vectorize -DKARATSUBA"},
    [AVX2] = {"lanes.c", "-DPAPER_ONLY -DLANES_AVX2"},
    [AVX2_K] = {"lanes.c", "-DPAPER_ONLY -DLANES_AVX2 -DKARATSUBA"},
    [AVX512] = {"lanes.c", ""},
    [AVX512_K] = {"lanes.c", "-DPAPER_ONLY -DKARATSUBA"},
};

/* A row runs the kernel OPERATION_SUFFIX, or else `kernel`. */
typedef struct {
    const char *backend, *algorithm, *needs;
    source_id source;
    const char *suffix, *only, *kernel;
} row_recipe;

#define IFMA "avx512ifma avx512vbmi2"
#define MULTIPLIES "mul axpy ntt"
#define TABLES "add sub " MULTIPLIES

static const row_recipe ROWS[] = {
    {"gmp", "mpz", "sse2", GMP, "gmp", TABLES},
    {"scalar", "paper", "sse2", SCALAR, "paper", TABLES},
    {"avx2", "paper", "avx2", AVX2, "paper", TABLES},
    {"avx512", "paper", "avx512dq", AVX512, "paper", TABLES},
    {"mqx", "paper", "avx512dq", AVX512, "paper", TABLES},
    {"scalar", "karatsuba", "sse2", SCALAR_K, "paper", MULTIPLIES},
    {"avx2", "karatsuba", "avx2", AVX2_K, "paper", MULTIPLIES},
    {"avx512", "karatsuba", "avx512dq", AVX512_K, "paper", MULTIPLIES},
    {"mqx", "karatsuba", "avx512dq", AVX512_K, "paper", MULTIPLIES},
    {"scalar", "tuned", "sse2", LIBRARY, "scalar", TABLES},
    {"avx2", "tuned", "avx2", LIBRARY, "avx2", TABLES},
    {"avx512", "tuned", "avx512dq", LIBRARY, "avx512", TABLES},
    {"ifma", "tuned", IFMA, LIBRARY, "ifma", TABLES},
    {"mqx", "tuned", "avx512dq", AVX512, "tuned", TABLES},
    {"scalar", "inverse", "sse2", LIBRARY, NULL, "ntt", "inverse_scalar"},
    {"avx2", "inverse", "avx2", LIBRARY, NULL, "ntt", "inverse_avx2"},
    {"avx512", "inverse", "avx512dq", LIBRARY, NULL, "ntt", "inverse_avx512"},
    {"ifma", "inverse", IFMA, LIBRARY, NULL, "ntt", "inverse_ifma"},
    {"fastest", "plan", "sse2", LIBRARY, NULL, "ntt", "plan_fastest"},
    {"fastest", "one thread", "sse2", LIBRARY, "one", "batch"},
    {"fastest", "all threads", "sse2", LIBRARY, "all", "batch"},
};

/* The builds of one source. */
typedef struct {
    const program *program;
    build *baseline, *emulation;
    blueprint *blueprint; /* NULL unless some row is projected */
    projected_builds projected;
} source_builds;

typedef struct {
    session *session;
    GPtrArray *programs, *builds;
    GArray *tables;
    source_builds made[SOURCES];
} bench;

/* A row of ROWS that has passed its check. */
typedef struct {
    const row_recipe *recipe;
    trial *trial;
    const contender *run; /* NULL if it is projected */
} checked_row;

/* A table on its way. */
typedef struct {
    const char *operation;
    size_t size;
    GPtrArray *trials, *contenders;
    GArray *checked;
} table;

static bool is_projected(const row_recipe *row)
{
    return g_str_equal(row->backend, "mqx");
}

static program *open_source(const bench *b, source_id id, GError **error)
{
    const char *path = data_path(text_intern("kernels/bench/%s", SOURCE[id].file));
    g_autoptr(GPtrArray) flags = strings_split(SOURCE[id].flags, " ");
    program *p = program_open(b->session->tools, path, flags, error);
    if (!p && id == GMP && strstr((*error)->message, "gmp.h")) {
        g_clear_error(error);
        error_set(error, STATUS_HOST, "pisa bench needs GMP's headers. Install the package libgmp-dev.");
    }
    if (p && id == GMP)
        strings_add(p->link_arguments, "-lgmp");
    return p;
}

static bool plan_builds(bench *b, const row_recipe *row, GError **error)
{
    source_builds *made = &b->made[row->source];
    if (!made->program) {
        program *p = open_source(b, row->source, error);
        if (!p)
            return false;
        g_ptr_array_add(b->programs, p);
        made->program = p;
        made->baseline = build_add(b->builds, p, MODE_BASELINE, p->features);
    }
    if (is_projected(row) && !made->blueprint) {
        const program *p = made->program;
        made->emulation = build_add(b->builds, p, MODE_EMULATE, p->features);
        made->blueprint =
            blueprint_make(p->extensions, p->tools->options->cc, &b->session->modeller, true, error);
        if (!made->blueprint)
            return false;
        made->projected = projected_add(b->builds, &(projected_order){p, made->blueprint, NULL, p->features});
    }
    return true;
}

static const char *label_of(const row_recipe *recipe)
{
    return text_intern("%s %s", recipe->backend, recipe->algorithm);
}

/* Checks the row in a trial of its own, which it gives, and enters it in the table. */
static trial *enter_row(const bench *b, const row_recipe *row, table *into, GError **error)
{
    const source_builds *made = &b->made[row->source];
    const bool projected = is_projected(row);
    const char *kernel = row->kernel ? row->kernel : text_intern("%s_%s", into->operation, row->suffix);
    if (!trials_describe(into->trials, &b->session->options->engine,
                         projected ? made->emulation : made->baseline, kernel, &into->size, 1, error))
        return NULL;
    trial *t = into->trials->pdata[into->trials->len - 1];
    g_autoptr(GPtrArray) correct = contenders_new();
    contenders_add(correct, ENTRANT_BASELINE, made->baseline);
    g_autoptr(GPtrArray) audited = g_ptr_array_new();
    if (projected)
        projected_list(&made->projected, audited);
    if (!trial_check(t, correct, error) || (projected && !trial_audit(t, audited, error)))
        return NULL;
    contender *c = projected ? NULL : contenders_add(into->contenders, ENTRANT_OF_A_STUDY, made->baseline);
    g_array_append_val(into->checked, ((checked_row){row, t, c}));
    if (projected) {
        projected_enter(t, &made->projected, into->contenders);
        return t;
    }
    c->label = label_of(row);
    c->kernel = kernel;
    c->threads = g_str_equal(into->operation, "batch");
    return t;
}

static bench_row *add_row(GArray *rows, const row_recipe *recipe, const char *stand_ins, GArray *samples)
{
    bench_row row = {label_of(recipe),
                     recipe->backend,
                     recipe->algorithm,
                     stand_ins,
                     g_strcmp0(recipe->suffix, "all") == 0,
                     g_array_ref(samples)};
    if (stand_ins)
        row.label = text_intern("%s projected %s", row.label, stand_ins);
    row.ratio = stats_ratio(rows->len ? g_array_index(rows, bench_row, 0).samples : samples, samples);
    return &g_array_index(g_array_append_val(rows, row), bench_row, rows->len - 1);
}

/* The estimate's samples are the padded stand-in's, scaled. */
static void add_projected_rows(const bench *b, const table *timed, const checked_row *e, GArray *rows)
{
    result *r = e->trial->result;
    const result *shared = ((trial *)timed->trials->pdata[0])->result;
    r->ghz = shared->ghz;
    r->disturbance = shared->disturbance;
    projected_take(e->trial, &b->made[e->recipe->source].projected, timed->contenders, r);
    add_row(rows, e->recipe, "cautious", r->samples[ENTRANT_CAUTIOUS]);
    add_row(rows, e->recipe, "proxy", r->samples[ENTRANT_PROXY]);
    g_autoptr(GArray) scaled = g_array_copy(r->samples[ENTRANT_PADDED]);
    const double scale = bounds_of(result_projected(r)).best / result_time(r, ENTRANT_PADDED);
    EACH_VALUE (double, sample, scaled)
        *sample *= scale;
    const band ends = band_over(g_array_index(rows, bench_row, 0).samples, result_projected(r));
    bench_row *row = add_row(rows, e->recipe, "estimate", scaled);
    row->ratio = ends.best;
    row->low = ends.low;
    row->high = ends.high;
}

static bool has_all(const char *features)
{
    g_autoptr(GPtrArray) list = strings_split(features, " ");
    return !cpu_first_missing(list);
}

static bool takes_part(const row_recipe *row, const char *operation)
{
    return text_among(operation, row->only) && has_all(row->needs);
}

static bool run_table(const bench *b, const char *operation, size_t size, GError **error)
{
    g_autoptr(GPtrArray) trials = trial_list_new();
    g_autoptr(GPtrArray) contenders = contenders_new();
    g_autoptr(GArray) checked = VALUES_NEW(checked_row);
    table filling = {operation, size, trials, contenders, checked};
    for (const row_recipe *row = ROWS; row < ROWS + G_N_ELEMENTS(ROWS); row++) {
        if (!takes_part(row, operation))
            continue;
        const trial *entered = enter_row(b, row, &filling, error);
        if (!entered)
            return false;
        if (!trial_alive(entered)) {
            outcome_add(b->session->outcome, entered->result);
            return true;
        }
    }
    trial *t = trials->pdata[0];
    result *r = outcome_add(b->session->outcome, t->result);
    r->kernel = text_keep(operation);
    if (!trial_time(t, contenders, error))
        return false;
    if (!trial_alive(t))
        return true;
    GArray *rows = VALUES_NEW(bench_row);
    g_array_append_val(b->tables, ((bench_table){r, rows}));
    EACH_VALUE (checked_row, e, checked)
        if (e->run)
            add_row(rows, e->recipe, NULL, e->run->samples);
        else
            add_projected_rows(b, &filling, e, rows);
    return true;
}

/* --size is for the NTT, unless --kernel leaves that out. */
static GArray *sizes_for(const char *operation, const GPtrArray *operations, GArray *given)
{
    static const size_t NTT_SIZES[] = {1 << 10, 1 << 12, 1 << 14, 1 << 16}, VECTOR_SIZE = 1024,
                        BATCH_SIZE = 1 << 14;
    const bool ntt = g_str_equal(operation, "ntt");
    if (given->len && (ntt || !strings_have(operations, "ntt")))
        return g_array_ref(given);
    if (ntt)
        return g_array_append_vals(VALUES_NEW(size_t), NTT_SIZES, G_N_ELEMENTS(NTT_SIZES));
    return g_array_append_vals(VALUES_NEW(size_t),
                               g_str_equal(operation, "batch") ? &BATCH_SIZE : &VECTOR_SIZE, 1);
}

static bool run_tables(bench *b, const GPtrArray *operations, GError **error)
{
    EACH (char, operation, operations)
        for (const row_recipe *row = ROWS; row < ROWS + G_N_ELEMENTS(ROWS); row++)
            if (takes_part(row, operation) && !plan_builds(b, row, error))
                return false;
    if (!builds_make(b->builds, error))
        return false;
    unsigned number = 0;
    EACH (char, operation, operations) {
        progress_stage(++number, operations->len);
        g_autoptr(GArray) sizes = sizes_for(operation, operations, b->session->options->sizes);
        EACH_VALUE (size_t, size, sizes)
            if (!run_table(b, operation, *size, error))
                return false;
    }
    return true;
}

/* The first thing that some row needs and the host lacks, or NULL. */
static const char *lacking(void)
{
    if (!cpu_has("avx2"))
        return "AVX2";
    if (!cpu_has("avx512dq"))
        return "AVX-512";
    return has_all(IFMA) ? NULL : "IFMA";
}

static void table_clear(void *data)
{
    const bench_table *each = data;
    EACH_VALUE (bench_row, row, each->rows)
        g_array_unref(row->samples);
    g_array_unref(each->rows);
}

bool study_bench(session *s, GArray *tables, GError **error)
{
    const GPtrArray *chosen = s->options->toolchain.kernels;
    g_autoptr(GPtrArray) all = strings_split(TABLES " batch", " ");
    EACH (char, name, chosen)
        if (!strings_have(all, name))
            return FAIL(error, STATUS_INPUT, "--kernel: pisa bench has no '%s'. %s", name,
                        text_suggest(name, all));
    g_autoptr(GPtrArray) programs = LIST_NEW(program_free);
    g_autoptr(GPtrArray) builds = build_list_new();
    g_array_set_clear_func(tables, table_clear);
    bench b = {s, programs, builds, tables};
    const bool done = session_open_tools(s, s->options->toolchain.isa, error) &&
                      run_tables(&b, chosen->len ? chosen : all, error);
    for (size_t i = 0; i < SOURCES; i++)
        g_clear_pointer(&b.made[i].blueprint, blueprint_free);
    if (lacking())
        WARN(s->outcome->warnings, WARN_SKIPPED, FACT(feature, lacking()));
    return done;
}
