/* Port pressure: from kernels, assembly in its many forms, and ELF files. */
#include "tests/port_reports.h"

#define MCA(status, ...) record_of(PISA(status, "mca", "--json", "--mcpu", "icelake-server", __VA_ARGS__))

static const char DOT[] =
    "#include <immintrin.h>\n"
    "void other(int *p, int n) { while (n--) p[n] = p[n] * 3 + n; }\n"
    "void dot(__m256i *a, long n) { for (long i = 0; i < n; i++)\n"
    "  a[i] = _mm256_add_epi64(_mm256_mul_epu32(a[i], a[i + 1]), _mm256_set1_epi64x(77)); }\n";

static const json_t *loop_of(const json_t *record, const char *build, size_t index)
{
    const json_t *loop =
        json_array_get(field(field(field(result_at(record, 0), "ports.builds"), build), "loops"), index);
    ck_assert_ptr_nonnull(loop);
    return loop;
}

static const json_t *row_of(const json_t *loop, size_t index)
{
    return json_array_get(field(loop, "instructions"), index);
}

TEST_EACH(figures_are_llvm_mcas_own_and_each_site_shows_once, 4)
{
    NEEDS_PROGRAM(COMPILERS[_i % 2]);
    NEEDS(llvm_mca(_i / 2), "llvm-mca");
    const json_t *record = MCA(0, "--cc", COMPILERS[_i % 2], "--llvm-mca", llvm_mca(_i / 2), "-o", "out",
                               in_tree("tests/cases/add256.c"));
    ASSERT_HAS(load("out/ports.txt"), "vpadcq");
    const char *builds[] = {"baseline", "proxy", "cautious"};
    for (size_t b = 0; b < G_N_ELEMENTS(builds); b++) {
        const json_t *loop = loop_of(record, builds[b], 0);
        const char *input = g_strdup_printf("out/listings/1-add256-256-%s.mca.s", builds[b]);
        const char *own = RUN(0, llvm_mca(_i / 2), "-mcpu=icelake-server", input)->out->str;
        ck_assert_double_eq_tol(field_number(loop, "cycles") * 100,
                                g_ascii_strtod(strstr(own, "Total Cycles:") + 13, NULL), 1e-3);
        const char *totals = strchr(strstr(own, "per iteration:\n") + 15, '\n');
        const GPtrArray *figures = strings_split(g_strndup(totals, strcspn(totals + 1, "\n") + 1), " \n");
        ck_assert_double_eq_tol(field_number(loop, "pressure.ICXPort0"),
                                g_ascii_strtod(figures->pdata[2], NULL), 0.006);
        if (cpu_has("avx512dq")) { /* counts come from a run */
            ck_assert_double_eq(field_number(loop, "iterations"), 32);
            ck_assert_double_eq_tol(field_number(loop, "cycles_per_unit"), field_number(loop, "cycles") / 8,
                                    1e-6);
        }

        unsigned sites = 0;
        EACH_JSON (row, field(loop, "instructions")) {
            if (!field(row, "proxy"))
                continue;
            sites++;
            const GPtrArray *shown = strings_split(field_text(row, "text"), " ,{}");
            const GPtrArray *run = strings_split(field_text(row, "proxy"), " ,{}");
            ck_assert_str_eq(shown->pdata[0], "vpadcq");
            for (unsigned i = 1; i <= 4; i++)
                ck_assert_str_eq(shown->pdata[i], run->pdata[i]);
        }
        ck_assert_uint_eq(sites, b == 0 ? 0 : 4);
    }
}

static const struct {
    const char *cc, *flag, *dump, *dump_flag;
} FORMS[] = {
    {"gcc", "-g"},
    {"gcc", "-masm=intel"},
    {"clang", "-g"},
    {"clang", "-masm=intel"},
    {"gcc", "-g", "objdump", "-Matt"},
    {"gcc", "-g", "objdump", "-Mintel"},
    {"clang", "-g", "objdump", "--no-show-raw-insn"},
    {"gcc", "-g", "llvm-objdump", "-r"},
};

SLOW_TEST_EACH(every_form_of_a_function_gives_the_objects_figures, G_N_ELEMENTS(FORMS))
{
    NEEDS_LLVM;
    NEEDS_PROGRAM(FORMS[_i].cc);
    NEEDS_PROGRAM(FORMS[_i].dump ? FORMS[_i].dump : "as");
    RUN(0, FORMS[_i].cc, "-O2", "-mavx2", FORMS[_i].flag, "-c", save("dot.c", DOT));
    if (FORMS[_i].dump)
        save("dot.s", RUN(0, FORMS[_i].dump, "-d", FORMS[_i].dump_flag, "dot.o")->out->str);
    else
        RUN(0, FORMS[_i].cc, "-O2", "-mavx2", FORMS[_i].flag, "-S", "dot.c");
    const json_t *expected = loop_of(MCA(0, "dot.o", "--function", "dot"), "input", 0);
    const json_t *found = loop_of(MCA(0, "dot.s", "--function", "dot"), "input", 0);
    ck_assert_str_eq(field_text(found, "kind"), "loop");
    ck_assert_double_eq(field_number(found, "cycles"), field_number(expected, "cycles"));
    ck_assert(json_equal(field(found, "pressure"), field(expected, "pressure")));
}

TEST_EACH(hand_written_proposals_regions_and_bottlenecks, 2)
{
    NEEDS(llvm_mca(_i), "llvm-mca");
    const json_t *record = MCA(0, "--llvm-mca", llvm_mca(_i), "--timeline",
                               save("a.s", "# LLVM-MCA-BEGIN add\n"
                                           "vpadcq %zmm1, %zmm2, %zmm4 {%k2} {%k5}\n"
                                           ".byte 0x48, 0x01, 0xd8\n"
                                           "# LLVM-MCA-END\n# LLVM-MCA-BEGIN chain\n"
                                           "imulq %rax, %rbx\naddq %rbx, %rax\nincq %rcx\n"
                                           "# LLVM-MCA-END\n# LLVM-MCA-BEGIN port\n"
                                           "imulq $3, %rax, %rbx\nimulq $3, %rax, %rcx\n# LLVM-MCA-END\n"));
    const json_t *add = loop_of(record, "input", 0);
    ck_assert_str_eq(field_text(row_of(add, 0), "text"), "vpadcq %zmm1, %zmm2, %zmm4 {%k2} {%k5}");
    ck_assert_str_eq(field_text(row_of(add, 0), "proxy"), "vpaddq %zmm1, %zmm2, %zmm4 {%k2} {z}");
    ck_assert_str_eq(field_text(row_of(add, 1), "text"), "addq %rbx, %rax");
    ck_assert_uint_eq(json_array_size(field(row_of(add, 0), "timeline")), 2);
    ck_assert_str_eq(field_joined(loop_of(record, "input", 1), "bottleneck.chain", " "), "imulq addq");
    ck_assert_str_eq(field_text(loop_of(record, "input", 2), "bottleneck.name"), "Port1");
}

TEST(nested_loops_calls_and_spills_are_found)
{
    NEEDS_LLVM;
    const json_t *record = MCA(0, save("a.s", "  mov $9, %ecx\nouter: call helper\n  mov %rax, 8(%rsp)\n"
                                              "inner: add 8(%rsp), %rbx\n  dec %edx\n  jnz inner\n"
                                              "  dec %ecx\n  jnz outer\nback: ret\n.Lcold: jmp back\n"));
    ck_assert_uint_eq(json_array_size(field(result_at(record, 0), "ports.builds.input.loops")), 2);
    ck_assert_uint_eq(json_array_size(field(loop_of(record, "input", 0), "instructions")), 3);
    ck_assert_int_eq(field_integer(loop_of(record, "input", 0), "spills.reloads"), 1);
    ck_assert_int_eq(field_integer(loop_of(record, "input", 1), "spills.stores"), 1);
    ASSERT_HAS(warning_of(result_at(record, 0), "call"), "helper");
}

TEST_EACH(bad_input_is_named, 2)
{
    NEEDS(llvm_mca(_i), "llvm-mca");
#define SAID(...) PISA(2, "mca", "--llvm-mca", llvm_mca(_i), __VA_ARGS__)->err->str
    ASSERT_HAS(SAID(save("a.s", "nop\n\nvfoo %ymm0\n")), "a.s:3:");
    ASSERT_HAS(SAID(save("a.s", "nop\nvpadcq %zmm0, %zmm1\n")), "a.s:2:");
    ASSERT_HAS(SAID(save("a.s", "# nothing\n")), "no instructions");
    save("a.s", "vpaddq %zmm0, %zmm1, %zmm2\n");
    ASSERT_HAS(SAID("a.s", "--mcpu", "haswell"), "icelake-server");
    ASSERT_HAS(SAID("a.s", "--mcpu", "sandybridge"), "lacks");
    ASSERT_HAS(SAID("a.s", "--mcpu", "icelake-sever"), "'icelake-server'");

    RUN(0, "cc", "-O2", "-mavx2", "-c", save("dot.c", DOT));
    ASSERT_HAS(SAID("dot.o", "--function", "dto"), "dot");
    GString *bytes = bytes_load("dot.o", 1 << 20, NULL);
    g_file_set_contents("cut.o", bytes->str, (gssize)bytes->len - 100, NULL);
    ASSERT_HAS(SAID("cut.o"), "truncated");
    bytes->str[18] = (char)183;
    g_file_set_contents("arm.o", bytes->str, (gssize)bytes->len, NULL);
    ASSERT_HAS(SAID("arm.o"), "another machine");
    RUN(0, "cc", "-s", "-o", "app", save("app.c", "int main(void) { return 0; }\n"));
    ASSERT_HAS(SAID("app", "--function", "main"), "stripped");
}

TEST(a_broken_llvm_mca_costs_only_the_summary)
{
    NEEDS_LLVM;
    save("crashing",
         g_strdup_printf("#!/bin/sh\ncase \"$*\" in *--json*) kill -SEGV $$;; esac\nexec %s \"$@\"\n",
                         llvm_mca(1)));
    RUN(0, "chmod", "+x", "crashing");
    const char *k = save_kernel(NULL, "d->out[0][0] = 1;", ""), *tools[] = {"./crashing", "./absent"};
    for (int i = 0; i < 2; i++) {
        const json_t *result = result_at(RECORD(0, "project", "--llvm-mca", tools[i], k), 0);
        ck_assert(field(result, "speedup") && !field(result, "ports"));
        ASSERT_HAS(warning_of(result, "no-ports"), "--llvm-mca");
        PISA(3, "mca", "--llvm-mca", tools[i], "--time", "0.01", k);
    }
}

SLOW_TEST(listings_fit_a_hundred_columns)
{
    NEEDS_LLVM;
    const GPtrArray *lines = text_lines(
        PISA(0, "mca", "--time", "0.01", "--kernel", "mul_paper", in_tree("kernels/blas.c"))->out->str);
    ck_assert_uint_gt(lines->len, 100);
    EACH (char, line, lines)
        ck_assert_int_le(g_utf8_strlen(line, -1), 100);
}
