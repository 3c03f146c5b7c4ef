/* Stored records of schema 1, in tests/records, must render in every format for good. */
#include "reports/comparison.h"
#include "reports/format.h"
#include "tests/harness.h"
#include <math.h>
#include <unistd.h>

/* Each record, with a figure that its reports must show. */
static const struct {
    const char *name, *figure, *format;
} RECORDS[] = {
    {"db0b084/project", "speedup.proxy.value", "%.2f×"},
    {"db0b084/refused", "mismatch.index", "out[0][%.0f]"},
    {"db0b084/mca", "ports.builds.proxy.cycles_per_unit"},
    {"db0b084/validate", "error_percent.proxy.value", "%+.1f"},
    {"db0b084/bench", "ns_per_unit.ifma tuned"},
    {"db0b084/explore", "speedup.cautious.value", "%.2f×"},
    {"db0b084/slower", "speedup.proxy.value", "%.2f×"},
    {"db0b084/isa", "forms.cautious.latency", "%.2f"},
    {"db0b084/sol", "sol_ns_per_unit.proxy"},
    {"e0512b9/project", "speedup.estimate.value", "%.2f×"},
    {"e0512b9/replayed", "speedup.band.high", "%.2f×"},
    {"e0512b9/validate", "error_percent.estimate.value", "%+.1f"},
    {"e0512b9/bench", "ns_per_unit.mqx paper projected estimate"},
    {"e0512b9/explore", "speedup.band.low", "%.2f×"},
    {"e0512b9/map", "speedup.estimate.value", "%.2f ("},
    {"e0512b9/slower", "speedup.estimate.value", "%.2f×"},
    {"e0512b9/isa", "forms.whole.latency", "%.2f"},
    {"e0512b9/sol", "sol_ns_per_unit.estimate"},
};

static const char *stored(const char *name)
{
    return in_tree(g_strdup_printf("tests/records/%s.json", name));
}

static const char *figure_of(int index)
{
    const double value = field_number(result_at(json_load_file(stored(RECORDS[index].name), 0, NULL), 0),
                                      RECORDS[index].figure);
    return RECORDS[index].format ? g_strdup_printf(RECORDS[index].format, value) : format_figure(value);
}

static const char *rendered(const char *path, const char *format)
{
    return PISA(0, "report", path, "--format", format)->out->str;
}

static const char *altered(const char *name, const char *from, const char *to)
{
    GString *text = g_string_new(load(stored("db0b084/project")));
    ck_assert_uint_gt(g_string_replace(text, from, to, 0), 0);
    return save(name, text->str);
}

/* Whether `later` has all that `earlier` has, with the same values. */
static bool holds(const json_t *later, json_t *earlier)
{
    const char *key;
    json_t *inner;
    bool all = json_is_object(earlier) || json_is_array(earlier) || json_equal(later, earlier);
    json_object_foreach (earlier, key, inner)
        all &= holds(json_object_get(later, key), inner);
    EACH_JSON (item, earlier)
        all &= holds(json_array_get(later, item_index), item);
    return all;
}

TEST_EACH(every_format_renders_a_stored_record, G_N_ELEMENTS(RECORDS))
{
    const char *path = stored(RECORDS[_i].name), *figure = figure_of(_i);
    ASSERT_HAS(rendered(path, "text"), figure);
    ASSERT_HAS(rendered(path, "html"), figure);
    ASSERT_LACKS(rendered(path, "html"), "nan");
    ASSERT_HAS(g_strcompress(rendered(path, "markdown")), figure);
    ASSERT_HAS(rendered(path, "csv"), field_text(result_at(json_load_file(path, 0, NULL), 0), "kernel"));
    const child *migrated = PISA(0, "report", path, "--json");
    ck_assert(holds(record_of(migrated), json_load_file(path, 0, NULL)));
    ck_assert_str_eq(PISA(0, "report", save("again.json", migrated->out->str), "--json")->out->str,
                     migrated->out->str);
}

TEST(a_record_from_before_estimates_gets_its_band_and_no_estimate)
{
    const char *path = stored("db0b084/explore");
    const json_t *speedup = field(result_at(record_of(PISA(0, "report", path, "--json")), 0), "speedup");
    ck_assert(!field(speedup, "estimate"));
    ck_assert_double_eq(field_number(speedup, "band.low"), field_number(speedup, "cautious.value"));
    ck_assert_double_eq(field_number(speedup, "band.high"), field_number(speedup, "proxy.value"));
    ASSERT_HAS(rendered(path, "text"), "2.50× ± 0.02 to 3.53× ± 0.03");
    ASSERT_LACKS(rendered(path, "text"), "estimate");
}

TEST(a_migrated_record_says_of_its_builds_what_a_new_one_does)
{
    const char *kernel = save_kernel("pisa/high.h", "d->out[0][0] = d->in[1][mulhi(d->in[0][0], 99)];", "");
    json_t *fresh = RECORD(0, "project", kernel, "--isa", in_tree("tests/cases/high.yaml")),
           *older = json_deep_copy(fresh);
    json_object_del(older, "headline");
    json_object_del(result_at(older, 0), "builds");
    ck_assert(json_is_false(field(result_at(fresh, 0), "builds.proxy.scales"))); /* it has replay in it */
    ck_assert(
        json_equal(record_of(PISA(0, "report", save("older.json", json_dumps(older, 0)), "--json")), fresh));
}

/* The geometric mean of one row's time over another's. */
static double mean_ratio(const json_t *bench, const char *slower, const char *faster)
{
    double product = 1;
    EACH_JSON (result, field(bench, "results"))
        product *= field_number(field(result, "ns_per_unit"), slower) /
                   field_number(field(result, "ns_per_unit"), faster);
    return pow(product, 1 / (double)json_array_size(field(bench, "results")));
}

TEST_EACH(the_papers_claims_stand_beside_the_records_own_ratios, 2)
{
    const char *path = stored(_i ? "e0512b9/bench" : "db0b084/bench");
    const json_t *bench = json_load_file(path, 0, NULL);
    const char *table = PISA(0, "report", "--paper", path, "--format", "markdown")->out->str;
    const char *forms =
        g_strdup_printf("%.2f× to %.2f×", mean_ratio(bench, "avx512 paper", "mqx paper projected cautious"),
                        mean_ratio(bench, "avx512 paper", "mqx paper projected proxy"));
    ASSERT_HAS(table, g_strdup_printf("AVX2 over scalar | %.2f× |",
                                      mean_ratio(bench, "scalar paper", "avx2 paper")));
    ASSERT_HAS(table, g_strdup_printf("| %s | 2.1× | 3.7× |", forms));
    ASSERT_HAS(table, _i ? g_strdup_printf("NTT: MQX over AVX-512 | %.2f× (",
                                           mean_ratio(bench, "avx512 paper", "mqx paper projected estimate"))
                         : g_strdup_printf("NTT: MQX over AVX-512 | %s |", forms));
}

TEST(csv_carries_the_warnings_of_a_result_and_of_its_record)
{
    const char *path = altered("a.json", "\"seed\"", "\"warnings\":[{\"code\":\"skipped\"}],\"seed\"");
    const GPtrArray *lines = text_lines(rendered(path, "csv"));
    ck_assert(g_str_has_suffix(lines->pdata[0], ",warnings"));
    ck_assert(g_str_has_suffix(lines->pdata[1], ",inverted-band skipped"));
    ck_assert(g_str_has_suffix(lines->pdata[lines->len - 1], ",skipped"));
}

SLOW_TEST_EACH(a_browser_finds_the_figures, G_N_ELEMENTS(RECORDS))
{
    NEEDS_PROGRAM("chromium");
    PISA(0, "report", stored(RECORDS[_i].name), "-o", "out");
    ASSERT_LACKS(load("out/report.html"), "src=");
    const char *page =
        RUN(0, "chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
            "--disable-background-networking", "--disable-component-update", "--disable-sync",
            "--user-data-dir=profile", geteuid() == 0 ? "--no-sandbox" : "--headless", "--dump-dom",
            g_filename_to_uri(g_canonicalize_filename("out/report.html", NULL), NULL, NULL))
            ->out->str;
    ASSERT_HAS(page, figure_of(_i));
    EACH (char, chart, directory_list("out/charts", ".svg"))
        ck_assert(g_markup_parse_context_parse(g_markup_parse_context_new(&(GMarkupParser){0}, 0, NULL, NULL),
                                               load(chart), -1, NULL));
}

TEST(names_stay_text)
{
    const char *path = altered("a.json", "\"kernel\":\"over\"", "\"kernel\":\"=1+1|<b>[x](y)\\u001b\"");
    ASSERT_LACKS(rendered(path, "html"), "<b>");
    ASSERT_HAS(rendered(path, "markdown"), "=1+1\\|&lt;b&gt;\\[x\\](y)");
    ASSERT_HAS(rendered(path, "csv"), ",'=1+1");
    ASSERT_LACKS(rendered(path, "text"), "\033");
}

TEST(damaged_and_newer_records_are_refused_and_new_keys_are_not)
{
    ASSERT_HAS(PISA(2, "report", altered("a.json", "\"schema\":1", "\"schema\":2"))->err->str, "newer pisa");
    ASSERT_HAS(PISA(2, "report", save("a.json", g_strndup(load(stored("db0b084/project")), 900)))->err->str,
               "a.json:1: damaged");
    ASSERT_HAS(PISA(2, "report", altered("a.json", "\"size\":256", "\"size\":\"x\""))->err->str, "'size'");
    ck_assert_str_eq(rendered(altered("a.json", "\"seed\"", "\"later\":[1],\"seed\""), "text"),
                     rendered(stored("db0b084/project"), "text"));
}

TEST(only_like_results_share_a_row)
{
    const char *text =
        PISA(0, "report", stored("db0b084/project"), altered("after.json", "\"size\":256", "\"size\":512"))
            ->out->str;
    ASSERT_HAS(text, "2 results are not compared");
    ASSERT_HAS(text, "after");
}

TEST(sol_scales_by_cores_and_clock)
{
    const json_t *result =
        result_at(record_of(PISA(0, "sol", stored("db0b084/project"), "--cores", "100", "--ghz", "2",
                                 "--measured-ghz", "4", "--efficiency", "0.5", "--json", "--against",
                                 save("a.csv", "name,size,ns_per_call\nchip,256,1024\n"))),
                  0);
    const double bound = field_number(result, "ns_per_unit.proxy") / 100 * 2 / 0.5;
    ck_assert_double_eq_tol(field_number(result, "sol_ns_per_unit.proxy") / bound, 1, 1e-6);
    ck_assert_double_eq_tol(field_number(result, "sol_gigabytes_per_second.proxy") * bound, 12,
                            1e-4); /* bytes a pixel */
    ck_assert_double_eq(field_number(json_array_get(field(result, "against"), 0), "ns_per_unit"), 2);
    ASSERT_HAS(PISA(2, "sol", stored("db0b084/project"))->err->str, "--cores");
    ASSERT_HAS(PISA(2, "sol", stored("db0b084/refused"), "--preset", "epyc-9965")->err->str,
               "nothing in it was timed");
}

static const char *const SAME_TABLES[] = {
    "name,size,ns_per_call\nchip,16384,1623.5\n",
    "\xef\xbb\xbfMy figures;;\r\n\r\nName;Size;ns/call\r\n;;\r\n\"chip\";16.384;1.623,5\r\n",
    "device\tlog2 size\tµs per transform\nchip\t14\t1,6235\n",
    "name,n,ns_per_ntt\nchip,2^14,\"1,623.5\"\n",
};

TEST_EACH(a_spreadsheets_csv_reads_as_a_clean_one, G_N_ELEMENTS(SAME_TABLES))
{
    const GArray *figures =
        comparison_parse("a.csv", text_decode("a.csv", SAME_TABLES[_i], strlen(SAME_TABLES[_i]), NULL), NULL);
    const outside_figure *figure = &g_array_index(figures, outside_figure, 0);
    ck_assert_str_eq(figure->name, "chip");
    ck_assert_str_eq(figure->per, "call");
    ck_assert_double_eq(figure->size, 16384);
    ck_assert_double_eq_tol(figure->ns, 1623.5, 1e-9);
}

TEST(an_ambiguous_csv_is_refused)
{
    const char *tables[] = {"size,ns_per_call\n8,\"1,623\"\n", "size;ns_per_call\n8;1.623\n",
                            "size,ns_per_call\n8,1,5\n", "size,ns\n8,1\n"};
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++) {
        GError *error = NULL;
        ck_assert_ptr_null(comparison_parse("a.csv", tables[i], &error));
        ASSERT_HAS(error->message, "ambiguous");
    }
}

TEST(a_sweep_is_told_by_cache_level_and_a_loss_stays_one)
{
    json_t *record = json_load_file(stored("db0b084/project"), 0, NULL), *results = json_array();
    set_field(json_object_get(record, "host"), "cache_bytes",
              json_pack("{sisisi}", "L1", 1 << 15, "L2", 1 << 19, "L3", 1 << 25));
    const double speedups[] = {1.3, 1.15, 0.89};
    for (int i = 0; i < 3; i++) {
        json_t *result = json_deep_copy(result_at(record, 0));
        set_integer(result, "size", 256 << (4 * i));
        set_number(result, "array_bytes", 24576 << (4 * i));
        set_field(result, "memory_bound", json_boolean(i == 2));
        set_field(json_object_get(result, "speedup"), "estimate",
                  json_pack("{sfsfsf}", "value", speedups[i], "low", speedups[i], "high", speedups[i]));
        set_field(json_object_get(result, "speedup"), "band", json_pack("{sfsf}", "low", 0.8, "high", 1.4));
        json_array_append(results, result);
    }
    set_field(record, "results", results);
    const char *page = rendered(save("sweep.json", json_dumps(record, 0)), "html");
    ASSERT_HAS(
        page, "1.30× as fast with its arrays in L1, 1.15× in L2 and 0.89× in L3. In L3, memory is the limit");
    ASSERT_HAS(page, "0.89×, memory-bound</td>");
    ASSERT_HAS(page, ">2^8<");
}

static const char *const NAMES[][2] = {{"UTF-8", "Xeon® 6"},
                                       {"UTF-16", "Ускоритель"},
                                       {"WINDOWS-1252", "Gerät Müller"},
                                       {"WINDOWS-1251", "Ускоритель"},
                                       {"KOI8-R", "Ускоритель"},
                                       {"WINDOWS-1250", "Urządzenie Łódź"},
                                       {"WINDOWS-1253", "Επιταχυντής"},
                                       {"SHIFT_JIS", "アクセラレータ"}};

static const json_t *compared_with(const char *table, const char *encoding)
{
    gsize length;
    const char *bytes = g_convert(table, -1, encoding, "UTF-8", NULL, &length, NULL);
    ck_assert(g_file_set_contents("a.csv", bytes, (gssize)length, NULL));
    const json_t *record = record_of(PISA(0, "sol", stored("db0b084/project"), "--cores", "2", "--ghz", "3",
                                          "--against", "a.csv", "--json"));
    ASSERT_HAS(warning_of(record, "not-compared"), "for 2 of the results");
    return json_array_get(field(result_at(record, 0), "against"), 0);
}

TEST_EACH(a_comparison_matches_any_case_and_reads_any_code_page, G_N_ELEMENTS(NAMES))
{
    const char *table = g_strdup_printf("name,kernel,size,ns per unit\n%s,OVER,256,2\n", NAMES[_i][1]);
    ck_assert_str_eq(field_text(compared_with(table, NAMES[_i][0]), "name"), NAMES[_i][1]);
}

TEST(microseconds_are_read_in_latin_1_and_in_greek)
{
    ck_assert_double_eq(field_number(compared_with("size,µs per unit\n256,2\n", "ISO-8859-1"), "ns_per_unit"),
                        2000);
    ck_assert_double_eq(field_number(compared_with("size,\u03bcs per unit\n256,2\n", "UTF-8"), "ns_per_unit"),
                        2000);
}
