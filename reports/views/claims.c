/* This machine's figures beside those of Zhang, Fu and Franchetti (MICRO 2025), who measured an Intel Xeon
 * 8352Y and an AMD EPYC 9654. */
#include "base/support/text.h"
#include "reports/views/views.h"
#include <math.h>

typedef struct {
    const char *backend, *algorithm;
} row_name;

/* How many times as fast the row `faster` is as `slower`, by the geometric mean over the kernels' results. */
typedef struct {
    const char *claim, *kernels;
    row_name slower, faster;
    const char *intel, *amd;
} claim;

static const claim CLAIMS[] = {
    {"NTT: AVX2 over scalar", "ntt", {"scalar", "paper"}, {"avx2", "paper"}, "about 1×", "1.2×"},
    {"NTT: AVX-512 over AVX2", "ntt", {"avx2", "paper"}, {"avx512", "paper"}, "about 2.4×", "1.7×"},
    {"NTT: MQX over AVX-512", "ntt", {"avx512", "paper"}, {"mqx", "paper"}, "2.1×", "3.7×"},
    {"NTT: schoolbook over Karatsuba",
     "ntt",
     {"avx512", "karatsuba"},
     {"avx512", "paper"},
     "about 1.1×",
     "about 1.1×"},
    {"vectors: AVX-512 over AVX2",
     "add sub mul axpy",
     {"avx2", "paper"},
     {"avx512", "paper"},
     "2.2×",
     "1.6×"},
    {"vectors: MQX over AVX-512", "add sub mul axpy", {"avx512", "paper"}, {"mqx", "paper"}, "2.2×", "3.2×"},
    {"vectors: AVX-512 over GMP",
     "add sub mul axpy",
     {"gmp", "mpz"},
     {"avx512", "paper"},
     "62× (both)",
     "62× (both)"},
    {"NTT: tuned MQX over tuned IFMA", "ntt", {"ifma", "tuned"}, {"mqx", "tuned"}, "-", "-"},
};

/* With `forms`, the band runs between the rows of the two hand-written ones. A real row is its own band. */
static projection ratio_in(const json_t *bench, const json_t *result, const claim *c, bool forms)
{
    const json_t *slower = bench_row(result, c->slower.backend, c->slower.algorithm, NULL);
    const bool projected = g_str_equal(c->faster.backend, "mqx");
    if (projected && !forms)
        return bench_projection(bench, result, c->faster.algorithm, slower);
    const json_t *cautious =
                     bench_row(result, c->faster.backend, c->faster.algorithm, projected ? "cautious" : NULL),
                 *proxy = projected ? bench_row(result, c->faster.backend, c->faster.algorithm, "proxy")
                                    : cautious;
    const double time = bench_time(result, slower);
    return (projection){(double)NAN, time / bench_time(result, cautious), time / bench_time(result, proxy)};
}

static projection mean_ratio(const json_t *bench, const claim *c, bool forms)
{
    double value = 0, low = 0, high = 0, count = 0;
    EACH_JSON (result, field(bench, "results"))
        if (field(result, "rows") && text_among(field_text(result, "kernel"), c->kernels)) {
            const projection p = ratio_in(bench, result, c, forms);
            value += log(p.estimate);
            low += log(p.low);
            high += log(p.high);
            count++;
        }
    return (projection){exp(value / count), exp(low / count), exp(high / count)};
}

static const json_t *run_of(const json_t *runs, const char *command)
{
    EACH_JSON (run, runs)
        if (field_is(run, "command", command))
            return run;
    return NULL;
}

static double set_speedup(const json_t *explore, const char *features, const char *form)
{
    EACH_JSON (result, field(explore, "results")) {
        if (field_is(result, "kernel", "ntt_paper") &&
            g_str_equal(field_joined(result, "features", ","), features))
            return field_number(field(field(result, "speedup"), form), "value");
    }
    return (double)NAN;
}

static void add_bench_claims(block *table, const json_t *bench)
{
    for (const claim *c = CLAIMS; c < CLAIMS + G_N_ELEMENTS(CLAIMS); c++) {
        table_row(table);
        table_text(table, c->claim);
        table_text(table, format_projection(mean_ratio(bench, c, false)));
        table_text(table,
                   g_str_equal(c->faster.backend, "mqx") ? format_band(mean_ratio(bench, c, true)) : "");
        table_text(table, c->intel);
        table_text(table, c->amd);
    }
}

static void add_feature_claims(block *table, const json_t *explore)
{
    static const char *const STEPS[][4] = {
        {"NTT: +M over +C", "mul", "carry", "a little over 1×"},
        {"NTT: +Mh,C over +M,C", "carry,mulhi", "carry,mul", "a little under 1×"},
        {"NTT: +M,C,P over +M,C", "carry,mul,predicate", "carry,mul", "1.1×"}};
    static const char *const FORMS[] = {"cautious", "proxy", "estimate"};
    for (size_t i = 0; i < G_N_ELEMENTS(STEPS); i++) {
        double gain[G_N_ELEMENTS(FORMS)];
        for (size_t k = 0; k < G_N_ELEMENTS(FORMS); k++)
            gain[k] =
                set_speedup(explore, STEPS[i][1], FORMS[k]) / set_speedup(explore, STEPS[i][2], FORMS[k]);
        table_fact(table, STEPS[i][0], isfinite(gain[2]) ? "%.2f×" : "-", gain[2]);
        table_text(table, format_band((projection){.low = gain[0], .high = gain[1]}));
        table_cell(table, "-");
        table_text(table, STEPS[i][3]);
    }
}

void view_claims(document *doc, const json_t *runs)
{
    const json_t *bench = run_of(runs, "bench"), *explore = run_of(runs, "explore");
    view_heading(doc, bench ? bench : json_array_get(runs, 0), "This machine beside the paper", NULL);
    view_bench_answer(doc, bench);
    block *table = table_new(doc, "claim|here|by the paper's proxies|the paper's Intel|the paper's AMD");
    table->text =
        "Geometric means over sizes or operations. MQX's figure here is the estimate from its stated "
        "hardware, with its band. The next column runs from the cautious forms to the proxies; the "
        "paper gives the latter.";
    add_bench_claims(table, bench);
    add_feature_claims(table, explore);
    say(doc, BLOCK_TEXT,
        "'make peers' compares with OpenFHE. The paper's comparison with an ASIC is not reproduced.");
}
