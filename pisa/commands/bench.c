/* Each table is one timing run, in which every row is a contender. */
#include "pisa/commands/commands.h"
#include "pisa/trial.h"
#include "support/cpu.h"
#include "support/files.h"
#include "support/stats.h"
#include "support/text.h"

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
} bench_row;

#define IFMA "avx512ifma avx512vbmi2"
#define MULTIPLIES "mul axpy ntt"
#define TABLES "add sub " MULTIPLIES

static const bench_row ROWS[] = {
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

typedef struct {
    session *session;
    GPtrArray *programs, *builds;
    struct {
        const program *program;
        build *baseline, *emulation;
        GPtrArray *projected; /* cautious and proxy */
    } made[SOURCES];
} bench;

static bool is_projected(const bench_row *row)
{
    return g_str_equal(row->backend, "mqx");
}

static bool plan_builds(bench *b, const bench_row *row, GError **error)
{
    __typeof__(b->made[0]) *made = &b->made[row->source];
    if (!made->program) {
        g_autofree char *folder = data_path("kernels/bench");
        g_autofree char *path = g_build_filename(folder, SOURCE[row->source].file, NULL);
        g_autoptr(GPtrArray) flags = strings_split(SOURCE[row->source].flags, " ");
        program *p = program_open(b->session, path, flags, error);
        if (!p && row->source == GMP && strstr((*error)->message, "gmp.h")) {
            g_clear_error(error);
            return FAIL(error, STATUS_HOST,
                        "pisa bench needs GMP's headers. Install the package libgmp-dev.");
        }
        if (!p)
            return false;
        if (row->source == GMP)
            strings_add(p->link_arguments, "-lgmp");
        g_ptr_array_add(b->programs, p);
        made->program = p;
        made->baseline = build_add(b->builds, p, "baseline", p->features);
    }
    if (is_projected(row) && !made->projected) {
        const program *p = made->program;
        made->emulation = build_add(b->builds, p, "emulate", p->features);
        made->projected = g_ptr_array_new();
        g_ptr_array_add(made->projected, build_add(b->builds, p, "cautious", p->features));
        g_ptr_array_add(made->projected, build_add(b->builds, p, "proxy", p->features));
    }
    return true;
}

/* Checks the row in a trial of its own, and enters it among the contenders. */
static bool enter_row(const bench *b, const bench_row *row, const char *operation, size_t size,
                      GPtrArray *trials, GPtrArray *contenders, json_t *rows, GError **error)
{
    const __typeof__(b->made[0]) *made = &b->made[row->source];
    const GPtrArray *projected = is_projected(row) ? made->projected : NULL;
    g_autofree char *name = g_strdup_printf("%s_%s", operation, row->suffix ? row->suffix : "");
    const char *kernel = g_intern_string(row->kernel ? row->kernel : name);
    if (!trials_add(trials, projected ? made->emulation : made->baseline, kernel, &size, 1, error))
        return false;
    trial *t = trials->pdata[trials->len - 1];
    g_autoptr(GPtrArray) correct = contenders_new();
    contenders_add(correct, "baseline", made->baseline, "run");
    if (!trial_check(t, correct, error) || (projected && !trial_audit(t, projected, error)))
        return false;
    for (unsigned i = 0; i < (projected ? 2 : 1); i++) {
        const build *code = projected ? projected->pdata[i] : made->baseline;
        g_autofree char *label = g_strdup_printf("%s %s%s%s", row->backend, row->algorithm,
                                                 projected ? " projected " : "", projected ? code->mode : "");
        contender *c = contenders_add(contenders, label, code, "run");
        c->kernel = kernel;
        c->threads = g_str_equal(operation, "batch");
        json_array_append_new(rows, json_pack("{sssssssbss?}", "label", label, "backend", row->backend,
                                              "algorithm", row->algorithm, "projected", projected != NULL,
                                              "form", projected ? code->mode : NULL));
    }
    return true;
}

static bool has_all(const char *features)
{
    g_autoptr(GPtrArray) list = strings_split(features, " ");
    return !cpu_first_missing(list);
}

static bool takes_part(const bench_row *row, const char *operation)
{
    return text_among(operation, row->only) && has_all(row->needs);
}

static bool run_table(const bench *b, const char *operation, size_t size, GError **error)
{
    g_autoptr(GPtrArray) trials = trial_list_new();
    g_autoptr(GPtrArray) contenders = contenders_new();
    g_autoptr(json_t) rows = json_array();
    for (const bench_row *row = ROWS; row < ROWS + G_N_ELEMENTS(ROWS); row++) {
        if (!takes_part(row, operation))
            continue;
        if (!enter_row(b, row, operation, size, trials, contenders, rows, error))
            return false;
        const trial *last = trials->pdata[trials->len - 1];
        if (!trial_alive(last)) {
            push(b->session->record, "results", json_incref(last->result));
            return true;
        }
    }
    trial *t = trials->pdata[0];
    json_t *result = push(b->session->record, "results", json_incref(t->result));
    put(result, "ns_per_unit", json_object());
    put_text(result, "kernel", operation);
    if (!trial_time(t, contenders, error))
        return false;
    const json_t *samples = get(result, "samples");
    const json_t *first = json_object_get(samples, get_text(json_array_get(rows, 0), "label"));
    EACH_JSON (row, trial_alive(t) ? rows : NULL)
        put(push(result, "rows", json_incref(row)), "ratio",
            estimate_to_json(stats_ratio(first, json_object_get(samples, get_text(row, "label")))));
    return true;
}

static bool run_tables(bench *b, const GPtrArray *operations, GError **error)
{
    EACH (char, operation, operations)
        for (const bench_row *row = ROWS; row < ROWS + G_N_ELEMENTS(ROWS); row++)
            if (takes_part(row, operation) && !plan_builds(b, row, error))
                return false;
    if (!builds_make(b->builds, error))
        return false;

    /* --size is for the NTT, unless --kernel leaves that out. */
    static const size_t NTT_SIZES[] = {1 << 10, 1 << 12, 1 << 14, 1 << 16}, VECTOR_SIZE = 1024,
                        BATCH_SIZE = 1 << 14;
    const GArray *given = b->session->options->sizes;
    for (unsigned i = 0; i < operations->len; i++) {
        const char *operation = operations->pdata[i];
        const bool ntt = g_str_equal(operation, "ntt"),
                   chosen = given->len && (ntt || !strings_have(operations, "ntt"));
        const size_t *sizes = chosen                            ? (const void *)given->data
                              : ntt                             ? NTT_SIZES
                              : g_str_equal(operation, "batch") ? &BATCH_SIZE
                                                                : &VECTOR_SIZE;
        progress_stage(i + 1, operations->len);
        for (size_t k = 0; k < (chosen ? given->len : ntt ? G_N_ELEMENTS(NTT_SIZES) : 1); k++)
            if (!run_table(b, operation, sizes[k], error))
                return false;
    }
    return true;
}

bool command_bench(session *s, GError **error)
{
    g_autoptr(GPtrArray) all = strings_split(TABLES " batch", " ");
    EACH (char, name, s->options->kernels)
        if (!strings_have(all, name)) {
            g_autofree char *hint = text_suggest(name, all);
            return FAIL(error, STATUS_INPUT, "--kernel: pisa bench has no '%s'. %s", name, hint);
        }
    g_autoptr(GPtrArray) programs = g_ptr_array_new_with_free_func((GDestroyNotify)program_free);
    g_autoptr(GPtrArray) builds = build_list_new();
    bench b = {s, programs, builds};
    const bool done = session_load_catalog(s, s->options->isa, error) &&
                      run_tables(&b, s->options->kernels->len ? s->options->kernels : all, error);
    for (size_t i = 0; i < SOURCES; i++)
        g_clear_pointer(&b.made[i].projected, g_ptr_array_unref);
    if (!has_all(IFMA))
        put_warning(s->record, "skipped", "This CPU lacks %s, so the rows that need it are left out.",
                    cpu_has("avx512dq") ? "IFMA"
                    : cpu_has("avx2")   ? "AVX-512"
                                        : "AVX2");
    return done;
}
