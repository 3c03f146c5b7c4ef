/* Stored records of schema 1, in tests/records, must render in every format for good. */
#include "reports/comparison.h"
#include "reports/format.h"
#include "reports/record.h"
#include "tests/harness.h"
#include <unistd.h>

/* Each record, with a figure that its reports must show. */
static const struct {
    const char *name, *figure, *format;
} RECORDS[] = {
    {"project", "speedup.proxy.value", "%.2f×"},
    {"refused", "mismatch.index", "out[0][%.0f]"},
    {"mca", "ports.builds.proxy.cycles_per_unit"},
    {"validate", "error_percent.proxy.value", "%+.1f"},
    {"bench", "ns_per_unit.ifma tuned"},
    {"explore", "speedup.cautious.value", "%.2f×"},
    {"slower", "speedup.proxy.value", "%.2f×"},
    {"isa", "forms.cautious.latency", "%.2f"},
    {"sol", "sol_ns_per_unit.proxy"},
};

static const char *stored(const char *name)
{
    return in_tree(g_strdup_printf("tests/records/%s.json", name));
}

static const char *figure_of(int index)
{
    const double value =
        field_number(result_at(record_load(stored(RECORDS[index].name), NULL), 0), RECORDS[index].figure);
    return RECORDS[index].format ? g_strdup_printf(RECORDS[index].format, value) : format_figure(value);
}

static const char *rendered(const char *path, const char *format)
{
    return PISA(0, "report", path, "--format", format)->out->str;
}

TEST_EACH(every_format_renders_a_stored_record, G_N_ELEMENTS(RECORDS))
{
    const char *path = stored(RECORDS[_i].name), *figure = figure_of(_i);
    ASSERT_HAS(rendered(path, "text"), figure);
    ASSERT_HAS(rendered(path, "html"), figure);
    ASSERT_LACKS(rendered(path, "html"), "nan");
    ASSERT_HAS(g_strcompress(rendered(path, "markdown")), figure);
    ASSERT_HAS(rendered(path, "csv"), field_text(result_at(record_load(path, NULL), 0), "kernel"));
    ck_assert(json_equal(record_of(PISA(0, "report", path, "--json")), record_load(path, NULL)));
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

static const char *altered(const char *name, const char *from, const char *to)
{
    GString *text = g_string_new(load(stored("project")));
    ck_assert_uint_gt(g_string_replace(text, from, to, 0), 0);
    return save(name, text->str);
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
    ASSERT_HAS(PISA(2, "report", save("a.json", g_strndup(load(stored("project")), 900)))->err->str,
               "a.json:1: damaged");
    ASSERT_HAS(PISA(2, "report", altered("a.json", "\"size\":256", "\"size\":\"x\""))->err->str, "'size'");
    ck_assert_str_eq(rendered(altered("a.json", "\"seed\"", "\"later\":[1],\"seed\""), "text"),
                     rendered(stored("project"), "text"));
}

TEST(only_like_results_share_a_row)
{
    const char *text =
        PISA(0, "report", stored("project"), altered("after.json", "\"size\":256", "\"size\":512"))->out->str;
    ASSERT_HAS(text, "2 results are not compared");
    ASSERT_HAS(text, "after");
}

TEST(sol_scales_by_cores_and_clock)
{
    const json_t *result =
        result_at(record_of(PISA(0, "sol", stored("project"), "--cores", "100", "--ghz", "2",
                                 "--measured-ghz", "4", "--efficiency", "0.5", "--json", "--against",
                                 save("a.csv", "name,size,ns_per_call\nchip,256,1024\n"))),
                  0);
    const double bound = field_number(result, "ns_per_unit.proxy") / 100 * 2 / 0.5;
    ck_assert_double_eq_tol(field_number(result, "sol_ns_per_unit.proxy") / bound, 1, 1e-6);
    ck_assert_double_eq_tol(field_number(result, "sol_gigabytes_per_second.proxy") * bound, 12,
                            1e-4); /* bytes a pixel */
    ck_assert_double_eq(field_number(json_array_get(field(result, "against"), 0), "ns_per_unit"), 2);
    ASSERT_HAS(PISA(2, "sol", stored("project"))->err->str, "--cores");
    ASSERT_HAS(PISA(2, "sol", stored("refused"), "--preset", "epyc-9965")->err->str,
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

TEST(a_sweep_is_told_by_cache_level_and_memory_is_no_loss)
{
    json_t *record = record_load(stored("project"), NULL), *results = json_array();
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
    ASSERT_HAS(page, "1.30× as fast with its arrays in L1 and 1.15× in L2. In L3, memory is the limit");
    ASSERT_LACKS(page, "0.89×</td>");
    ASSERT_HAS(page, ">2^8<");
}

TEST(a_comparison_matches_any_case_and_doubts_a_code_page)
{
    const json_t *result = result_at(record_load(stored("project"), NULL), 0);
    save("a.csv",
         g_strdup_printf("name,kernel,size,ns per unit\n\xd3\xf1\xea\xee\xf0\xe8\xf2\xe5\xeb\xfc,%s,%lld,2\n",
                         g_ascii_strup(field_text(result, "kernel"), -1), field_integer(result, "size")));
    const json_t *record = record_of(
        PISA(0, "sol", stored("project"), "--cores", "2", "--ghz", "3", "--against", "a.csv", "--json"));
    ck_assert_uint_eq(json_array_size(field(result_at(record, 0), "against")), 1);
    ASSERT_HAS(warning_of(record, "code-page"), "UTF-8");
}
