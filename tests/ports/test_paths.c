/* What a port report says: one path at a time, and none of the model's faults. */
#include "tests/port_reports.h"
#include "base/x86/models/models.h"

TEST(one_arm_of_a_branch_is_modelled_and_named)
{
    NEEDS_LLVM;
    save("a.s", "top: testb $1, (%rdi)\n je 1f\n imulq %rcx, %rax\n imulq %rcx, %rax\n jmp 2f\n"
                "1: imulq %rdx, %rax\n imulq %rdx, %rax\n2: decq %rsi\n jnz top\n");
    const json_t *loop = region_at(MODELLED("skylake", "a.s"), 0);
    ASSERT_BETWEEN(field_number(loop, "cycles"), 6, 6.1);
    ck_assert_int_eq(field_integer(loop, "path.instructions_off_path"), 2);
    ASSERT_HAS(PISA(0, "mca", "a.s")->out->str, "(not taken)");
}

TEST(a_jump_table_gives_a_loop_through_one_case)
{
    NEEDS_LLVM;
    save("a.s", ".Ltop: movzbl (%rdi), %eax\n jmp *.Ltab(,%rax,8)\n.La: imulq %rcx, %rdx\n jmp .Ltop\n"
                ".Lb: addq %rcx, %rdx\n jmp .Ltop\n.Lc: ret\n.section .rodata\n.Ltab: .quad .La, .Lb, .Lc\n");
    const json_t *loop = region_at(MODELLED("skylake", "a.s"), 0);
    ck_assert_str_eq(mnemonics_of(loop), "movzbl jmpq imulq jmp");
    ck_assert(field_flag(loop, "path.through_jump_table"));
}

TEST(a_kernels_paths_follow_its_counts)
{
    NEEDS_LLVM;
    const char *k =
        save_kernel(NULL,
                    "uint64_t x = 1, n = d->n;\nfor (size_t i = 0; i < n; i++)\n"
                    "  if (i % 16) __asm__ volatile(\"bswap %0\" : \"+r\"(x));\n"
                    "  else __asm__ volatile(\"rol %0; rol %0; rol %0\" : \"+r\"(x));\nd->out[0][0] = x;",
                    "");
    const json_t *loops =
        field(result_at(RECORD(0, "mca", k, "--", "-O1"), 0), "ports.builds.baseline.loops");
    const json_t *usual = json_array_get(loops, 0), *rare = json_array_get(loops, 1);
    ck_assert_str_eq(field_text(usual, "path.chosen"), "counted");
    ASSERT_HAS(mnemonics_of(usual), "bswap");
    ASSERT_LACKS(mnemonics_of(usual), "rol");
    ASSERT_HAS(mnemonics_of(rare), "rol");
    ASSERT_BETWEEN(field_number(usual, "iterations") / field_number(rare, "iterations"), 14.5, 15.5);
}

TEST(the_function_that_perf_lists_first_leads)
{
    NEEDS_LLVM;
    save("a.txt",
         "Percent\n0000000000001130 <hot>:\n 60.00 0: imul %rcx,%rax\n 30.00    jne 0\n 10.00    ret\n"
         "0000000000001120 <minor>:\n100.00    ret\n");
    ck_assert_str_eq(field_text(region_at(MODELLED("skylake", "a.txt"), 0), "function"), "hot");
}

TEST(among_marked_regions_a_loop_leads)
{
    NEEDS_LLVM;
    save("a.s", "# LLVM-MCA-BEGIN setup\nxorl %eax, %eax\n# LLVM-MCA-END\n"
                "# LLVM-MCA-BEGIN hot\n1: decq %rsi\n jnz 1b\n# LLVM-MCA-END\n");
    ck_assert_str_eq(field_text(region_at(MODELLED("skylake", "a.s"), 0), "function"), "hot");
}

static const struct {
    const char *body;
    double cycles;
} CHAINS[] = {
    {"vaddpd (%rdi), %ymm0, %ymm0\n vaddpd 32(%rdi), %ymm0, %ymm0", 8},
    {"mulsd (%rdi), %xmm0", 4},
    {"imulq (%rdi), %rax", 3},
    {"addq (%rax), %rax", 6},
};

TEST_EACH(a_chain_is_as_long_as_its_latencies, G_N_ELEMENTS(CHAINS))
{
    NEEDS_LLVM;
    const json_t *loop = region_at(
        MODELLED("skylake", save("a.s", g_strdup_printf("1: %s\n decq %%rsi\n jnz 1b\n", CHAINS[_i].body))),
        0);
    ck_assert_double_eq(field_number(loop, "bottleneck.chain_cycles"), CHAINS[_i].cycles);
    ck_assert_double_le(CHAINS[_i].cycles, field_number(loop, "cycles"));
}

TEST(a_calls_warning_names_the_callee_and_the_figure)
{
    NEEDS_LLVM;
    const json_t *result =
        MODELLED("skylake", save("a.s", "top: call helper\n decq %r12\n jnz top\n ret\nhelper: ret\n"));
    ASSERT_HAS(warning_of(result, "call"), "calls helper");
    ASSERT_HAS(warning_of(result, "call"),
               g_strdup_printf("its %.3g cycles", field_number(region_at(result, 0), "cycles")));
}

TEST(a_cpu_is_refused_by_its_own_extensions)
{
    NEEDS_LLVM;
    save("a.s", "adcxq %rax, %rbx\n sha256rnds2 %xmm1, %xmm2\n gf2p8mulb %xmm3, %xmm4\n");
    ASSERT_HAS(PISA(2, "mca", "a.s", "--mcpu", "haswell")->err->str,
               "lacks adx (for adcxq), sha (for sha256rnds2) and gfni");
    MODELLED("icelake-server", "a.s");
    ASSERT_HAS(PISA(2, "mca", save("a.s", "tdpbssd %tmm1, %tmm2, %tmm0\n"), "--mcpu", "znver3")->err->str,
               "lacks amx");
    NEEDS_PROGRAM("llvm-mca-22");
    MODELLED("arrowlake", save("a.s", "{vex} vpdpbusd %ymm1, %ymm2, %ymm3\n"));
    ASSERT_HAS(PISA(2, "mca", save("a.s", "vpdpbusd %ymm1, %ymm2, %ymm3\n"), "--mcpu", "arrowlake")->err->str,
               "{vex}");
}

/* The compiler's own knowledge of each CPU is an independent check of the table. */
SLOW_TEST(the_table_of_cpus_agrees_with_clang)
{
    const char *clang = g_find_program_in_path("clang-22") ? "clang-22" : "clang";
    NEEDS_PROGRAM(clang);
    const GPtrArray *features = strings_split(
        "ssse3 popcnt avx avx2 fma f16c bmi bmi2 lzcnt movbe adx sha gfni vaes vpclmulqdq avxvnni avxifma "
        "avx512f avx512vl avx512dq "
        "avx512bw avx512ifma avx512vbmi avx512vbmi2 avx512vnni avx512bf16 avx512bitalg avx512vpopcntdq",
        " ");
    unsigned checked = 0;
    EACH (char, cpu,
          strings_split(
              "core2 nehalem sandybridge ivybridge haswell broadwell skylake skylake-avx512 cascadelake "
              "cooperlake icelake-client icelake-server tigerlake sapphirerapids graniterapids alderlake "
              "arrowlake lunarlake sierraforest tremont btver2 bdver4 znver1 znver2 znver3 znver4 znver5",
              " ")) {
        child *macros =
            child_new(clang, g_strconcat("-march=", cpu, NULL), "-dM", "-E", "-x", "c", "/dev/null", NULL);
        if (!child_run(macros, NULL) || !child_succeeded(macros))
            continue;
        checked++;
        EACH (char, feature, features)
            ck_assert_msg(
                !model_first_missing(cpu, feature) ==
                    !!strstr(macros->out->str, g_strdup_printf(" __%s__ ", g_ascii_strup(feature, -1))),
                "%s and %s", cpu, feature);
    }
    ck_assert_uint_ge(checked, 20);
}

TEST(a_placeholder_is_flagged)
{
    NEEDS_LLVM;
    const json_t *result = MODELLED("znver3", save("a.s", "1: fsin\n decq %rsi\n jnz 1b\n"));
    ASSERT_HAS(warning_of(result, "placeholder-latency"), "fsin");
    ck_assert_str_eq(field_text(region_at(result, 0), "bottleneck.kind"), "placeholder");
}

TEST(a_chain_survives_an_eliminated_move)
{
    NEEDS_LLVM;
    const json_t *result =
        MODELLED("znver3", save("a.s", "1: movzbl %cl, %eax\n xorq %rsi, %rax\n imulq %rdx, %rax\n"
                                       " movzbl (%rdi), %ecx\n movq %rax, %rsi\n testb %cl, %cl\n jne 1b\n"));
    ASSERT_BETWEEN(field_number(region_at(result, 0), "cycles"), 4, 5.1);
    ck_assert_str_eq(field_text(region_at(result, 0), "bottleneck.kind"), "dependency");
}

TEST(dependencies_that_the_model_gets_wrong_are_flagged)
{
    NEEDS_LLVM;
    ASSERT_HAS(warning_of(MODELLED("skylake", save("a.s", "1: fmul %st(1), %st\n decq %rsi\n jnz 1b\n")),
                          "model-fault"),
               "x87");
    ASSERT_HAS(warning_of(MODELLED("znver3", save("a.s", "1: addq %r9, (%rdi)\n adcq %rax, %r9\n jnz 1b\n")),
                          "model-fault"),
               "carry");
}

TEST(one_warning_lists_the_loops_that_a_fault_skews)
{
    NEEDS_LLVM;
    const char *source = save("a.s", ".irp f, one, two\n.globl \\f\n\\f:\n"
                                     ".irp r, 2, 3, 4, 5, 6, 7\n vpaddq %zmm0, %zmm1, %zmm\\r\n.endr\n"
                                     " jnz \\f\n ret\n.endr\n");
    const json_t *result = MODELLED("icelake-server", source);
    ck_assert_uint_eq(json_array_size(field(result, "warnings")), 1);
    ASSERT_HAS(warning_of(result, "model-corrected"), "loop of one");
    ASSERT_HAS(warning_of(result, "model-corrected"), "loop of two");
}

TEST(ice_lake_runs_no_wide_add_on_port_1)
{
    NEEDS_LLVM;
    const json_t *loop =
        region_at(MODELLED("icelake-server",
                           save("a.s", ".irp r, 2, 3, 4, 5, 6, 7\n vpaddq %zmm0, %zmm1, %zmm\\r\n.endr\n"
                                       "vmovdqa64 (%rdi), %zmm8\n")),
                  0);
    ck_assert(!field(loop, "pressure.ICXPort1"));
    ASSERT_BETWEEN(field_number(loop, "cycles"), 3, 3.2);
    ck_assert_str_eq(field_text(json_array_get(field(loop, "instructions"), 0), "text"),
                     "vpaddq %zmm0, %zmm1, %zmm2");
}

TEST(ports_are_explained_in_words)
{
    NEEDS_LLVM;
    const json_t *result =
        MODELLED("znver3", save("a.s", ".irp r, 0, 1, 2, 3, 4, 5\n vmovaps \\r*32(%rdi), %ymm\\r\n.endr\n"));
    ASSERT_HAS(field_text(region_at(result, 0), "bottleneck.work"), "loads");
    ASSERT_HAS(PISA(0, "mca", "--mcpu", "znver3", "a.s")->out->str, "vector loads and stores");
}
