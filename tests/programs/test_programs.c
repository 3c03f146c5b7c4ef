/* Existing code: whole programs, further sources, C++, and the headers in anyone's own build. */
#include "tests/harness.h"

static const char *save_program(const char *extra)
{
    save("mix.c",
         "#include <pisa/mqx256.h>\n"
         "long long mix(long long x) { __m256i h, l; _mm256_mul_epi64(&h, &l, _mm256_set1_epi64x(x), "
         "_mm256_set1_epi64x(FACTOR)); return h[0] ^ l[0]; }\n");
    return save("app.c", g_strdup_printf("%s#include <math.h>\n#include <stdio.h>\n#include <stdlib.h>\n"
                                         "#include <unistd.h>\nlong long mix(long long);\n"
                                         "int main(int argc, char **argv) {\n"
                                         "    long long x = 1;\n"
                                         "    for (int i = atoi(argv[1]); i > 0; i--) x = mix(x + i);\n"
                                         "    printf(\"%%llx %%g\\n\", x, sqrt(argc));\n    %s\n}\n",
                                         strstr(extra, "PISA_") ? "#include <pisa/mqx256.h>\n" : "", extra));
}

#define PROJECT_PROGRAM(status, ...)                                                                         \
    result_at(RECORD(status, "project", "--args", "2000", __VA_ARGS__, "--", "-DFACTOR=0x7123456789abcdef",  \
                     "-lm"),                                                                                 \
              0)

TEST(a_program_with_its_own_main_is_projected)
{
    NEEDS_CPU("avx2");
    save_program("printf(\"time %d\\n\", getpid());");
    ASSERT_HAS(field_text(PROJECT_PROGRAM(1, "app.c", "mix.c"), "message"), "line 2 of the output");
    const json_t *result = PROJECT_PROGRAM(0, "app.c", "mix.c", "--ignore-lines", "^time");
    ck_assert(field(result, "speedup") && field_is(result, "unit", "run"));
    ck_assert_int_eq(field_integer(result, "sites.vpmulq"), 1);
}

static const char *const BAD_PROGRAMS[][3] = {
    {"return PISA_BUILD;", "wrong-result", "exit status"},
    {"printf(\"%d\", getpid());", "wrong-result", "does not repeat"},
    {"abort();", "crash", "Abort"},
    {"for (;;) puts(\"a line that is printed for ever\");", "skipped", "limit"},
};

SLOW_TEST_EACH(a_bad_program_is_refused, G_N_ELEMENTS(BAD_PROGRAMS))
{
    NEEDS_CPU("avx2");
    const json_t *result = PROJECT_PROGRAM(_i == 3 ? 2 : 1, save_program(BAD_PROGRAMS[_i][0]), "mix.c");
    ck_assert_str_eq(field_text(result, "status"), BAD_PROGRAMS[_i][1]);
    ASSERT_HAS(field_text(result, "message"), BAD_PROGRAMS[_i][2]);
}

SLOW_TEST_EACH(a_cxx_kernel_with_a_second_source_is_projected, 2)
{
    NEEDS_CPU("avx2");
    NEEDS_PROGRAM("g++");
    NEEDS_PROGRAM(COMPILERS[_i]);
    save("inc/high.h",
         "#include <pisa/mqx256.h>\ntemplate <int N> __attribute__((noinline)) __m256i high(__m256i a)\n"
         "{ __m256i h, l; _mm256_mul_epi64(&h, &l, a, a); return h + N; }\n");
    save("other.cpp", "#include <high.h>\n__m256i other(__m256i a) { return high<1>(a); }\n");
    save("k.cpp", "#include <high.h>\n#include <pisa/kernel.h>\n#include <vector>\n__m256i other(__m256i);\n"
                  "static void k(pisa_data *d) { std::vector<int> v(d->n); *(__m256i *)d->out[0] = "
                  "other(high<1>(*(__m256i *)d->in[0])); }\n"
                  "PISA_KERNEL(k, .inputs = 1, .outputs = 1, .unit = \"word\");\n");
    const json_t *result =
        result_at(RECORD(0, "project", "--cc", COMPILERS[_i], "k.cpp", "--", "-I", "inc", "other.cpp"), 0);
    ck_assert_int_eq(field_integer(result, "sites.vpmulq"), 1);
}

SLOW_TEST_EACH(the_headers_compile_cleanly_anywhere, 4)
{
    NEEDS_PROGRAM(COMPILERS[_i % 2]);
    NEEDS_PROGRAM(_i < 2 ? "cc" : "g++");
    save("app.c", "#include <pisa/kernel.h>\n#include <pisa/mod128.h>\n#include <pisa/mqx.h>\n#include "
                  "<pisa/mqx256.h>\n"
                  "#include <pisa/real_bits.h>\nstatic void k(pisa_data *d) { __m512i h, l = "
                  "_mm512_load_si512(d->in[0]); __mmask8 c;\n"
                  "_mm512_mul_epi64(&h, &l, l, l); h = _mm512_rol_epi32(_mm512_rol_epi32(h, 1), 2);\n"
                  "_mm512_store_si512(d->out[0], _mm512_adc_epi64(h, l, 0, &c)); }\nPISA_KERNEL(k, .inputs = "
                  "1, .outputs = 1);\n");
    const char *modes[] = {"-DPISA_MODE=emulate", "-DUNSET", "-DPISA_MODE=proxy", "-DPISA_MODE=cautious"};
    const char *levels[] = {"-O0", "-O3"};
    for (int i = 0; i < 8; i++)
        RUN(0, COMPILERS[_i % 2], "-x", _i < 2 ? "c" : "c++", "-march=icelake-server", "-Wall", "-Wextra",
            "-Wshadow", "-Wconversion", "-Werror", modes[i % 4], levels[i / 4],
            i >= 4 && i % 2 == 0 ? "-flto" : "-g", "-shared", "-fPIC", "-I", in_build("include"), "app.c");
}

TEST(mod128_is_linked_only_where_it_is_included_and_trusted_like_any_library)
{
    NEEDS_PLAIN_BUILD;
    const char *call = "d->out[0][0] = (uint64_t)*mod128_strerror((int)(d->in[0][0] % 2));";
    save_kernel(NULL, g_strconcat("const char *mod128_strerror(int);", call, NULL), "");
    ASSERT_HAS(PISA(2, "project", "k.c")->err->str, "mod128_strerror");
    ck_assert(field_flag(result_at(RECORD(0, "project", save_kernel("pisa/mod128.h", call, "")), 0),
                         "fresh_inputs"));
}
