/* Other people's machines, by imitation: their CPUs, compilers and libraries. */
#include "base/support/pattern.h"
#include "pisa/studies/doctor.h"
#include "proxies/catalog.h"
#include "proxies/checking/effects.h"
#include "proxies/hardware/waits.h"
#include "base/support/system/processors.h"
#include "tests/port_reports.h"
#include "base/x86/host/false_waits.h"
#include "base/x86/host/hybrid.h"

static const char *script(const char *name, const char *body)
{
    RUN(0, "chmod", "+x", save(name, g_strconcat("#!/bin/bash\n", body, "\n", NULL)));
    return g_strconcat("./", name, NULL);
}

static const char *save_scalar_kernel(void)
{
    return save_kernel("pisa/high.h",
                       "for (size_t i = 0; i < d->n; i++) d->out[0][i] = mulhi(d->in[0][i], 77);", "");
}
#define WITH_HIGH "--isa", in_tree("tests/cases/high.yaml")

/* ---- False dependencies ---- */

static const char *const BREAKERS[][2] = {
    {"vpmullq %zmm1, %zmm2, %zmm3", "vpxor %xmm3, %xmm3, %xmm3"},
    {"vpmullq (%rax,%rbx), %zmm2, %zmm19 {%k1} {z}", "vpxord %xmm19, %xmm19, %xmm19"},
    {"vpmullq %zmm1, %zmm2, %zmm3{%k1}"},
    {"vpmullq %zmm1, %zmm3, %zmm3"},
    {"vpaddq %zmm1, %zmm2, %zmm3"},
    {"popcntq %rax, %r9", "xorl %r9d, %r9d"},
    {"popcntq 8(%r9), %r9"},
};

TEST_EACH(a_destination_is_zeroed_only_if_its_value_is_not_needed, G_N_ELEMENTS(BREAKERS))
{
    ck_assert_pstr_eq(x86_wait_breaker(BREAKERS[_i][0], "vpmullq popcntq"), BREAKERS[_i][1]);
}

SLOW_TEST_EACH(mqxs_multiply_does_not_wait_on_sapphire_rapids, 2)
{
    NEEDS_LLVM;
    NEEDS_PROGRAM(COMPILERS[_i]);
    const char *k = save_kernel(
        "pisa/mqx.h",
        "__m512i a = _mm512_load_si512(d->in[0]), b = _mm512_load_si512(d->in[0] + 8), h, l;\n"
        "_mm512_mul_epi64(&h, &l, a, b);\n"
        "_mm512_store_si512(d->out[0], h ^ l); _mm512_store_si512(d->out[0] + 8, (a & l) + (b | l));",
        "");
    RECORD(0, "project", k, "--cc", COMPILERS[_i], "-o", "out", "--", "-mtune=sapphirerapids");
    ck_assert(g_regex_match_simple("vpxord? %xmm(\\d+), %xmm\\1, %xmm\\1\\nvpmullq .*, %zmm\\1\\n",
                                   load("out/listings/1-k-1024-proxy.mca.s"), 0, 0));
}

/* A CPU on which a loop that keeps writing one register takes nine times as long, unless `cure` is in it. */
static bool imitate_cpu(gauge *g, void *cure, G_GNUC_UNUSED GError **error)
{
    EACH (gauge_loop, loop, g->loops) {
        GPtrArray *different = strings_new(), *lines = text_lines(loop->body);
        EACH (char, line, lines)
            strings_add_once(different, line);
        loop->cycles = different->len <= 2 && !strstr(loop->body, cure) ? 900 : 100;
    }
    return true;
}

TEST_EACH(a_measured_wait_is_mended_or_refused, 2)
{
    GPtrArray *extensions = g_ptr_array_new();
    description *extension =
        description_parse("f",
                          "extension: e\ninstructions:\n- {mnemonic: m, intrinsic: 'uint64_t f(uint64_t a)', "
                          "lane: 'result = a;', proxy: 'rorxq $3, $a, $result'}\n",
                          NULL);
    g_ptr_array_add(extensions, extension);
    ck_assert(effects_decode(extensions, "cc", true, NULL));
    ck_assert(waits_find(gauge_new(), extensions, "cc", imitate_cpu, _i ? "nothing helps" : "movl $0", NULL));
    const instruction *proposed = extension->instructions->pdata[0];
    ASSERT_HAS(proposed->waits->mnemonics, "rorxq");
    ck_assert_int_eq(proposed->waits->unmended != NULL, _i);
}

/* ---- Cores ---- */

/* The Intel rows and Strix Point's follow the cpuid dumps that InstLatx64 publishes. */
static const struct {
    core_answers answers;
    const char *kind;
} CORES[] = {
    {{1 << 15, 0x40000001, .has_third_cache = true}, "performance"}, /* Alder Lake */
    {{1 << 15, 0x20000001, .has_third_cache = true}, "efficiency"},
    {{0, 0x20000001, .has_third_cache = true}, NULL},               /* Alder Lake-N has no other kind */
    {{1 << 15, 0x20000003, .has_third_cache = true}, "efficiency"}, /* Arrow Lake-H */
    {{1 << 15, 0x20000002}, "low-power"},
    {{.amd_topology = 1 << 30, .amd_identity = 0, .has_third_cache = true}, "performance"}, /* Strix Point */
    {{.amd_topology = 1 << 30, .amd_identity = 1 << 28, .has_third_cache = true}, "efficiency"},
    {{.amd_topology = 1 << 30, .amd_identity = 2 << 28}, "low-power"},
};

TEST_EACH(a_core_is_known_by_what_cpuid_says, G_N_ELEMENTS(CORES))
{
    ck_assert_pstr_eq(hybrid_kind_name(hybrid_kind(CORES[_i].answers)), CORES[_i].kind);
}

static core_kind four_of_each_kind(size_t cpu)
{
    return (const core_kind[]){CORES_PERFORMANCE, CORES_EFFICIENCY, CORES_LOW_POWER}[cpu / 4];
}

TEST_EACH(a_hybrid_cpu_is_timed_on_one_kind_of_core, 3)
{
    const size_t first = 4 * (size_t)_i + 1;
    cpu_set_t cpus;
    CPU_ZERO(&cpus);
    for (size_t cpu = first; cpu < 12; cpu++)
        CPU_SET(cpu, &cpus);
    hybrid_choose(&cpus, four_of_each_kind);
    ck_assert_int_eq(CPU_COUNT(&cpus), 3);
    ck_assert(CPU_ISSET(first, &cpus));
}

TEST(a_model_of_the_performance_core_only_stands_in_for_the_others)
{
    ck_assert_str_eq(hybrid_core_name("Alder Lake", CORES_PERFORMANCE), "Alder Lake");
    ck_assert_str_eq(hybrid_core_name("Alder Lake", CORES_EFFICIENCY), "Alder Lake's efficiency core");
}

TEST(only_the_cpus_that_may_be_used_are_counted)
{
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET((size_t)sched_getcpu(), &one);
    ck_assert_int_eq(sched_setaffinity(0, sizeof one, &one), 0);
    ck_assert_int_eq(field_integer(record_of(PISA(0, "validate", "--list", "--json")), "host.cpus"), 1);
    ck_assert_uint_eq(processors_in_quota("150000 100000\n"), 2);
    ck_assert_uint_eq(processors_in_quota("max 100000\n"), 0);
}

SLOW_TEST(a_scalar_extension_is_audited_without_avx)
{
    NEEDS_PROGRAM("qemu-x86_64");
    g_setenv("PISA_LAUNCHER", "qemu-x86_64 -cpu Nehalem", TRUE);
    g_setenv("PISA_DISABLE", "avx,bmi,bmi2,adx,lzcnt,movbe", TRUE);
    const json_t *result =
        result_at(RECORD(0, "project", save_scalar_kernel(), WITH_HIGH, "--values", "replayed"), 0);
    ck_assert_str_eq(field_text(result, "values"), "replayed");
}

/* ---- CPU models ---- */

static const struct {
    const char *cpu, *core, *model;
} HOSTS[] = {
    {"Haswell,family=6,model=198", "Arrow Lake", "arrowlake-s"},
    {"Haswell,family=6,model=189", "Lunar Lake", "lunarlake"},
    {"Haswell,family=6,model=175", "Sierra Forest", "sierraforest"},
    {"Haswell,family=6,model=134", "", "tremont"}, /* known only to LLVM */
    {"EPYC,family=26,model=80", "Zen 6", "znver"},
};

SLOW_TEST_EACH(a_new_cpu_gets_its_own_name_and_model, G_N_ELEMENTS(HOSTS))
{
    NEEDS_PROGRAM("qemu-x86_64");
    NEEDS_PROGRAM("llvm-mca-22");
    const char *tool =
        g_strdup_printf("qemu-x86_64 -cpu %s %s", HOSTS[_i].cpu, g_find_program_in_path("llvm-mca-22"));
    const json_t *record = record_of(RUN(0, "qemu-x86_64", "-cpu", HOSTS[_i].cpu, in_build("pisa"), "mca",
                                         "--json", "--llvm-mca", tool, save("a.s", "incq %rax\n")));
    ck_assert_str_eq(field_text(record, "host.core"), HOSTS[_i].core);
    ASSERT_HAS(field_text(result_at(record, 0), "ports.cpu"), HOSTS[_i].model);
}

/* ---- Compilers and libraries ---- */

TEST(the_compiler_may_be_a_command_with_arguments)
{
    const char *launcher = script("launch", "echo >>\"$(dirname \"$0\")/calls\"; exec \"$@\"");
    g_setenv("CC", g_strconcat(launcher, " cc -DANSWER=42", NULL), TRUE);
    RECORD(0, "project", save_kernel(NULL, "d->out[0][0] = ANSWER;", ""));
    ck_assert(g_file_test("calls", G_FILE_TEST_EXISTS));
    ASSERT_HAS(PISA(3, "project", "k.c", "--cc", "absent cc")->err->str, "'absent cc'");
}

SLOW_TEST(a_projects_own_build_gets_that_command_too)
{
    script("launch", "exec \"$@\"");
    g_mkdir_with_parents("tree", 0700);
    save("tree/a.c",
         "#include <pisa/high.h>\n#include <stdio.h>\nint main(int n, char **v) { uint64_t x = 0;\n"
         "for (int i = 0; i < 999; i++) x += mulhi(-i * n, ANSWER);\nprintf(\"%lu\\n\", x); }\n");
    const json_t *record = RECORD(0, "project", "--cc", "./launch cc -DANSWER=42", WITH_HIGH, "--source",
                                  "tree", "--build", "$CC --version && $CC -O2 a.c -o a", "--run", "./a");
    ck_assert(field(result_at(record, 0), "speedup"));
}

static const char ADD_256[] =
    "__m256i c = _mm256_setzero_si256();\nfor (size_t i = 0; i < d->n; i += 4)\n"
    "  *(__m256i *)(d->out[0] + i) = _mm256_adc_epi64(*(__m256i *)(d->in[0] + i), c, c, &c);";

SLOW_TEST(an_avx2_baseline_holds_no_avx512_on_a_host_with_avx10)
{
    NEEDS_CPU("avx2");
    NEEDS_PROGRAM("clang-19");
    NEEDS_LLVM;
    const char *cc =
        script("cc", "a=(); for w; do a+=(\"$w\"); [ \"$w\" = -march=native ] && a+=(-mavx10.1-512); done\n"
                     "exec clang-19 \"${a[@]}\"");
    const json_t *result = result_at(
        RECORD(0, "project", save_kernel("pisa/mqx256.h", ADD_256, ""), "--cc", cc, "-o", "out"), 0);
    ck_assert_str_eq(field_text(result, "status"), "ok");
    ASSERT_LACKS(load("out/listings/1-k-1024-baseline.mca.s"), "vpternlog");
    ASSERT_LACKS(load("out/listings/1-k-1024-baseline.mca.s"), "%k");
}

/* What SIMDe 0.7.2 lacks, and what 0.8.2 defines again. */
static const char *const SIMDE_VERSIONS[] = {
    "#undef _mm512_ternarylogic_epi64\n#undef _mm512_mullo_epi64\n#undef _mm512_unpacklo_epi64\n#undef "
    "_mm512_sllv_epi64\n",
    "#ifndef __mmask64\ntypedef uint64_t __mmask64;\n#endif\n",
};

SLOW_TEST_EACH(other_versions_of_simde_check_a_kernel, 4)
{
    NEEDS_PROGRAM(COMPILERS[_i % 2]);
    g_setenv("PISA_DISABLE", "avx512f", TRUE);
    g_mkdir_with_parents("other/simde/x86", 0700);
    save("other/simde/x86/avx512.h",
         g_strconcat("#include_next <simde/x86/avx512.h>\n", SIMDE_VERSIONS[_i / 2], NULL));
    const json_t *record = RECORD(0, "project", "--cc", COMPILERS[_i % 2], in_tree("tests/cases/add256.c"),
                                  "--", "-isystem", "other");
    ck_assert_str_eq(field_text(result_at(record, 0), "status"), "static");
}

TEST(a_system_with_zydis_3_is_told_so)
{
    g_mkdir_with_parents("old/Zydis", 0700);
    save("old/Zydis/Zydis.h", "typedef int ZydisAddressWidth;\n");
    g_setenv("CC", "cc -Iold", TRUE);
    ASSERT_HAS(RUN(1, in_tree("scripts/packages"), "check", "build")->err->str, "libzydis-dev");
}

SLOW_TEST_ALONE(the_doctor_checks_the_method)
{
    const char *found = "";
    const json_t *record = RECORD(0, "doctor", "--cc", "cc");
    EACH_JSON (finding, field(record, "findings"))
        found = field_is(finding, "name", "method") ? field_text(finding, "found") : found;
    GStrv figures = pattern_groups("on (\\d+) cases .* is ([\\d.]+)%, and the band held in (\\d+)", found);
    ck_assert_msg(figures, "%s", found);
    ck_assert_int_ge(g_ascii_strtoll(figures[1], NULL, 10), 2);
    ck_assert_double_lt(g_ascii_strtod(figures[2], NULL), 15);
}

TEST(the_doctors_verdict_follows_the_errors)
{
    static const struct {
        error_summary errors;
        const char *verdict;
    } HOSTS_JUDGED[] = {{{.cases = 10, .inside_band = 8, .median_error = 4.9}, "trust it here:"},
                        {{.cases = 10, .inside_band = 8, .median_error = 5.1}, "trust its bands here, but"},
                        {{.cases = 10, .inside_band = 10, .median_error = 15.1}, "do not trust"},
                        {{.cases = 10, .inside_band = 7, .median_error = 0.1}, "do not trust"}};
    for (size_t i = 0; i < G_N_ELEMENTS(HOSTS_JUDGED); i++) {
        const finding judged = doctor_judge_method(&HOSTS_JUDGED[i].errors);
        ck_assert_msg(g_str_has_prefix(judged.found, HOSTS_JUDGED[i].verdict), "%s", judged.found);
        ck_assert_int_eq(judged.remedy == NULL, i == 0);
    }
}
