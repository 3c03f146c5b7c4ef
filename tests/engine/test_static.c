/* Hosts without AVX-512, by PISA_DISABLE and under qemu. */
#include "tests/harness.h"

SLOW_TEST_EACH(kernels_are_checked_and_modelled_without_avx512, 2)
{
    NEEDS_PROGRAM(COMPILERS[_i]);
    g_setenv("PISA_DISABLE", "avx512f", TRUE);
    const json_t *record =
        RECORD(1, "project", "--cc", COMPILERS[_i], "--size", "256", in_tree("tests/cases/add256.c"),
               in_tree("tests/cases/addmod_high_word.c"), in_tree("kernels/ntt.c"), "--", "-DPAPER_ONLY");
    const json_t *add = result_at(record, 0);
    ck_assert_str_eq(field_text(add, "status"), "static");
    ck_assert(!field(add, "speedup") && !field(add, "ns_per_unit.proxy"));
    ck_assert_int_eq(field_integer(add, "sites.vpadcq"), 4);
    ck_assert(field(add, "ports.builds.proxy.loops"));
    ck_assert_str_eq(field_text(result_at(record, 1), "status"), "wrong-result");
    ck_assert_str_eq(field_text(result_at(record, 2), "status"), "static");
    ASSERT_HAS(PISA(0, "report", save("r.json", json_dumps(record, 0)))->out->str, "Not timed");
}

SLOW_TEST(the_256_bit_mqx_is_timed_without_avx512)
{
    NEEDS_CPU("avx2");
    g_setenv("PISA_DISABLE", "avx512f", TRUE);
    EACH_JSON (result,
               field(RECORD(0, "project", "--size", "256", in_tree("kernels/ntt.c"), "--", "-DLANES_AVX2"),
                     "results"))
        ck_assert(field(result, "speedup") && field_integer(result, "sites.vpmulq") > 0);
}

SLOW_TEST(the_static_paths_programs_run_on_a_haswell)
{
    NEEDS_PROGRAM("qemu-x86_64");
    /* The proof means something only if AVX-512 does fail there. */
    RUN(0, "cc", save("wide.c", "int main(void) { __asm__(\"vpaddq %zmm0, %zmm0, %zmm0\"); }\n"), "-o",
        "wide");
    g_autoptr(child) wide = child_new("qemu-x86_64", "-cpu", "Haswell", "./wide", NULL);
    ck_assert(child_run(wide, NULL) && !child_succeeded(wide));
    g_setenv("PISA_LAUNCHER", "qemu-x86_64 -cpu Haswell", TRUE);
    g_setenv("PISA_DISABLE", "avx512f", TRUE);
    ck_assert_str_eq(
        field_text(result_at(RECORD(0, "project", in_tree("tests/cases/add256.c")), 0), "status"), "static");
}

TEST(filled_gaps_equal_the_real_intrinsics)
{
    NEEDS_CPU("avx512vbmi2");
    save("gaps.c", "#include <immintrin.h>\n#include <stdio.h>\n#include <stdlib.h>\n"
                   "#define V(x) { __m512i v = x; for (int i = 0; i < 8; i++) printf(\"%llx \", v[i]); }\n"
                   "#define C(t, p) printf(\"%x \", _mm512_mask_cmp_##t##_mask(k, a, b, p));\n"
                   "#define ALL(t) C(t, 0) C(t, 1) C(t, 2) C(t, 3) C(t, 4) C(t, 5) C(t, 6) C(t, 7)\n"
                   "int main(void) { for (int r = 0; r < 50; r++) { __m512i a, b; int k = rand() & 255;\n"
                   "for (int i = 0; i < 8; i++) { a[i] = rand() * 0x9e3779b97f4a7c15; b[i] = rand() % 3 ? "
                   "rand() * 0xd1342543de82ef95 : a[i]; }\n"
                   "ALL(epu64) ALL(epi64) ALL(epu32) ALL(epi32) V(_mm512_madd52lo_epu64(b, a, b)) "
                   "V(_mm512_madd52hi_epu64(b, a, b))\n"
                   "V(_mm512_mask_shuffle_epi32(b, k, a, 0x9c)) V(_mm512_shuffle_i64x2(a, b, 0x72)) "
                   "V(_mm512_srai_epi64(a, 9))\n"
                   "V(_mm512_alignr_epi64(a, b, 3)) V(_mm512_shrdi_epi64(a, b, 5)) V(_mm512_shldi_epi64(a, "
                   "b, 5)) V(_mm512_movm_epi64(k))\n"
                   "V(_mm512_permutex_epi64(a, 0x4b)) V(_mm512_lzcnt_epi64(a ^ b))\n"
                   "printf(\"%llx\\n\", _mm512_reduce_add_epi64(a)); } }\n");
    RUN(0, "cc", "-O1", "-march=native", "gaps.c", "-o", "real");
    RUN(0, "cc", "-O1", "-I", in_build("include"), "-include", "pisa/detail/portable.h", "gaps.c", "-o",
        "plain");
    ck_assert(g_string_equal(RUN(0, "./real")->out, RUN(0, "./plain")->out));
}
