/* The audit finds exactly the kernels whose work depends on garbage. */
#include "tests/harness.h"

/* Whether the result has a steer of that kind, at a line that holds the text. */
static bool steers_at(const json_t *result, const char *kind, const char *text)
{
    const GPtrArray *lines = text_lines(load(field_text(result, "file")));
    EACH_JSON (steer, field(result, "steers")) {
        const char *colon = strrchr(field_text(steer, "source_line"), ':');
        const guint64 line = colon ? g_ascii_strtoull(colon + 1, NULL, 10) : 0;
        if (field_is(steer, "kind", kind) && line > 0 && line <= lines->len &&
            strstr(lines->pdata[line - 1], text))
            return true;
    }
    return false;
}

static void expect_steers(const char *file, const char *compiler, size_t kernels)
{
    const json_t *record = RECORD(1, "project", "--values", "garbage", "--cc", compiler, in_tree(file));
    ck_assert_uint_eq(json_array_size(field(record, "results")), kernels);
    EACH_JSON (result, field(record, "results")) {
        const char *name = field_text(result, "kernel"), *kind = g_strndup(name, strcspn(name, "_"));
        if (g_str_equal(kind, "clean")) {
            ck_assert_msg(field_is(result, "values", "garbage") && field(result, "speedup"), "%s: %s", name,
                          field_text(result, "message"));
            continue;
        }
        ck_assert_msg(field_is(result, "status", "control-flow") && steers_at(result, kind, name), "%s: %s",
                      name, field_text(result, "message"));
        ck_assert(field(result, "source_line") && !field(result, "speedup"));
    }
}

TEST(each_kind_of_steering_is_found_at_its_line)
{
    expect_steers("tests/cases/steers.c", "gcc", 36);
}

SLOW_TEST(clang_steers_alike)
{
    NEEDS_PROGRAM("clang");
    expect_steers("tests/cases/steers.c", "clang", 36);
}

SLOW_TEST_EACH(masks_and_vectors_steer_too, 2)
{
    NEEDS_CPU("avx512dq");
    NEEDS_PROGRAM(COMPILERS[_i]);
    expect_steers("tests/cases/steers512.c", COMPILERS[_i], 7);
}

TEST(the_timed_code_itself_is_checked)
{
    const char *kernel = save_kernel(
        "pisa/high.h", "d->out[0][0] = mulhi(d->in[0][0], 77) + (PISA_BUILD == PISA_BUILD_proxy);", "");
    const json_t *record = RECORD(1, "project", "--isa", in_tree("tests/cases/high.yaml"), kernel);
    ck_assert_str_eq(field_text(result_at(record, 0), "status"), "wrong-result");
}

static const json_t *record_for(int status, const char *command, const char *source)
{
    save("high.yaml", load(in_tree("tests/cases/high.yaml")));
    return RECORD(
        status, command,
        save("k.c", g_strconcat("#include <pisa/high.h>\n#include <pisa/kernel.h>\n#include <pthread.h>\n"
                                "#include <stdlib.h>\n",
                                source, NULL)));
}

#define WORKER                                                                                               \
    "static void *work(void *p) { pisa_data *d = p; d->out[0][0] = mulhi(d->in[0][0], 77); return p; }\n"

TEST(a_kernel_on_threads_is_refused)
{
    const json_t *record =
        record_for(1, "project",
                   WORKER "static void k(pisa_data *d) { pthread_t t; pthread_create(&t, 0, work, d); "
                          "pthread_join(t, 0); }\nPISA_KERNEL(k, .inputs = 1, .outputs = 1);\n");
    ASSERT_HAS(field_text(result_at(record, 0), "message"), "several threads");
}

TEST(code_behind_a_pointer_tells_builds_apart)
{
    const json_t *record = record_for(
        0, "explore",
        WORKER "static void *(*volatile hidden)(void *) = work;\n"
               "static void k(pisa_data *d) { hidden(d); }\nPISA_KERNEL(k, .inputs = 1, .outputs = 1);\n");
    EACH_JSON (result, field(record, "results"))
        ck_assert(field(result, "speedup") && !field(result, "same_code_as"));
}

/* The own baseline would abort on a sum that a proxy had left in `out`. */
TEST(state_random_numbers_and_accumulators_are_no_fault)
{
    const json_t *record =
        record_for(0, "project",
                   "static uint64_t calls;\nstatic void start(pisa_data *d) { d->in[0][0] = rand() * "
                   "1000003ul; d->out[0][0] = 0; }\n"
                   "static void k(pisa_data *d) { d->out[0][0] += mulhi(d->in[0][0], 1ul << 20); "
                   "d->out[0][1] = calls++; }\n"
                   "static void own(pisa_data *d) { if (d->out[0][0] >> 40) abort(); k(d); }\n"
                   "PISA_KERNEL(k, .inputs = 1, .outputs = 1, .prepare = start, .baseline = own);\n");
    ck_assert(field(result_at(record, 0), "speedup"));
}

TEST(a_kernel_without_sites_is_warned_of)
{
    const json_t *result =
        result_at(RECORD(0, "project", save_kernel(NULL, "d->out[0][0] = d->in[0][0];", "")), 0);
    ASSERT_HAS(warning_of(result, "no-sites"), "no proposed instruction");
}
