/* Results are replayed at the places that run least, and garbage still changes no work. */
#include "base/support/min_cut.h"
#include "tests/harness.h"
#include <math.h>

#define HIGH "--isa", in_tree("tests/cases/high.yaml")

enum { VERTICES = 8 };

static double cost_of_parting(const GArray *edges, unsigned with_source)
{
    double cost = 0;
    EACH_VALUE (cut_edge, edge, edges)
        cost += (with_source >> edge->from & 1) && !(with_source >> edge->to & 1) ? edge->cost : 0;
    return cost;
}

TEST(a_cut_is_the_cheapest_of_all)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int round = 0; round < 500; round++) {
        g_autoptr(GArray) edges = VALUES_NEW(cut_edge);
        for (int i = g_rand_int_range(random, 0, 24); i > 0; i--)
            g_array_append_val(
                edges, ((cut_edge){g_rand_int(random) % VERTICES, g_rand_int(random) % VERTICES,
                                   g_rand_int(random) % 4 ? g_rand_int_range(random, 1, 9) : HUGE_VAL}));
        double least = HUGE_VAL, marked = 0;
        for (unsigned others = 0; others < 1U << (VERTICES - 2); others++)
            least = fmin(least, cost_of_parting(edges, others << 2 | 1U << CUT_SOURCE));
        ck_assert(min_cut(edges, VERTICES) == least);
        EACH_VALUE (cut_edge, edge, edges)
            marked += edge->is_cut ? edge->cost : 0;
        ck_assert(isinf(least) || marked == least);
    }
}

static const json_t *project_body(const char *body)
{
    return result_at(RECORD(0, "project", HIGH, save_kernel("pisa/high.h", body, "")), 0);
}

#define HASH "uint64_t x = d->in[0][0] | 1;\nfor (int i = 0; i < 1000; i++) x = mulhi(x, -3) + 12345;\n"

TEST(a_long_chain_that_is_tested_once_is_replayed_once)
{
    const json_t *result = project_body(HASH "d->out[0][0] = d->in[0][x & 63];");
    ck_assert_double_eq(field_number(result, "replay.runs"), 1);
    ck_assert_double_eq(field_number(result, "replay.uses"), 1000);
    ck_assert_str_eq(field_text(result, "replay.source_line"), "k.c:8");
    ck_assert_double_lt(field_number(result, "bounds.replay_at_stake"),
                        0.01 * field_number(result, "bounds.upper"));
}

TEST_ALONE(replay_is_also_put_into_the_baseline)
{
    const json_t *result =
        project_body("for (size_t i = 0; i < d->n; i++) d->out[0][i] = d->in[0][mulhi(d->in[0][i], d->n)];");
    ck_assert_double_gt(field_number(result, "ns_per_unit.marked"), 0);
    ck_assert_double_gt(field_number(result, "ns_per_unit.marked_doubled_replay"),
                        field_number(result, "ns_per_unit.marked"));
}

TEST(a_register_that_does_not_repeat_is_left_for_the_sites)
{
    const json_t *result = project_body(
        HASH "const uint64_t now = __builtin_ia32_rdtsc() << 8;\n"
             "for (volatile int i = 0; i < 1; i++) __asm__(\"xor %1, %0\" : \"+r\"(x) : \"r\"(now));\n"
             "static volatile uint64_t kept; kept = x;\nd->out[0][0] = d->in[0][kept & 63];");
    ck_assert_str_eq(field_text(result, "values"), "replayed");
    ck_assert(field(result, "speedup.band"));
}

static const char *const PRINTED[][2] = {
    {"printf(\"%d\\n\", n);", "garbage"},
    {"printf(\"%lx\\n\", kept[3]);", "replayed"},
    {"fwrite(kept + 2, 8, 1, stdout);", "garbage"},
    {"fwrite(kept + 2, 8, 2, stdout);", "replayed"},
    {"printf(\"%.8s\\n\", (char *)(kept + 3));", "replayed"},
    {"printf(\"%d%d%d%d%d%d%.8s\\n\", n, n, n, n, n, n, (char *)(kept + 3));", "replayed"},
};

SLOW_TEST_EACH(a_library_reads_only_what_its_arguments_reach, G_N_ELEMENTS(PRINTED))
{
    save("app.c",
         g_strdup_printf(
             "#include <pisa/high.h>\n#include <stdio.h>\nuint64_t all[4096], *kept = all + 2048;\n"
             "__attribute__((noipa)) void work(int n) { kept[3] = mulhi(n + 0x4142434445464748, -1);\n"
             "__asm__ volatile(\"\" ::: \"memory\"); }\n"
             "__attribute__((noipa)) void wipe(long a, long b, long c, long e, long f, long g) {}\n"
             "int main(int n, char **v) { work(n); wipe(0, 0, 0, 0, 0, 0); %s }\n",
             PRINTED[_i][0]));
    ck_assert_str_eq(field_text(result_at(RECORD(0, "project", HIGH, "app.c"), 0), "values"), PRINTED[_i][1]);
}

/* ---- Where none is needed ---- */

/* Each would abort on garbage, which is soon 0. */
static const char *const ONE_WAY[] = {
    "if (x == 0) abort();",
    "if (x < 5) abort();",
    "if (__builtin_expect(x > 5, 0)) __asm__ volatile(\"nop\"); else abort();",
    "if (__builtin_sub_overflow(x, 5, &d->out[0][1])) abort();",
};

TEST_EACH(a_branch_that_goes_one_way_is_forced, G_N_ELEMENTS(ONE_WAY))
{
    const json_t *result =
        project_body(g_strdup_printf("uint64_t x = d->in[0][0] | 1ul << 63;\n"
                                     "for (int i = 0; i < 100; i++) { x = mulhi(x, -2ul << 32); %s }\n"
                                     "d->out[0][0] = x;",
                                     ONE_WAY[_i]));
    ck_assert_str_eq(field_text(result, "values"), "garbage");
    ck_assert_double_ge(field_number(result, "forced_branches"), 1);
}

TEST(a_branch_that_once_goes_the_other_way_is_not_forced)
{
    const json_t *result = project_body("for (uint64_t i = 0; i < 100; i++)\n"
                                        "if (mulhi(i, -1) == 50) d->out[0][i] = d->in[0][i];");
    ck_assert_str_eq(field_text(result, "values"), "replayed");
    ck_assert(!field(result, "forced_branches"));
}

static const char *const LOOK_UPS[][2] = {
    {"table[mulhi(d->in[0][i], -3) & 255]", "garbage"},
    {"table[mulhi(d->in[0][i], -3) >> 56]", "garbage"},
    {"table[mulhi(d->in[0][i], 100) & 255]", "replayed"}, /* its end may lie outside the object */
    {"table[mulhi(d->in[0][i], 256)]", "replayed"},       /* nothing bounds the garbage */
    {"table[mulhi(d->in[0][i], -3) & 8191]", "replayed"}, /* fewer lines would miss less */
    {"(table + i)[mulhi(d->in[0][i], -3) & 255]", "replayed"},
    {"table[table[mulhi(d->in[0][i], -3) & 255]]", "replayed"},
};

TEST_EACH(garbage_indexes_only_a_small_table_that_it_cannot_leave, G_N_ELEMENTS(LOOK_UPS))
{
    const json_t *result = project_body(g_strdup_printf(
        "static volatile uint32_t table[1 << 16];\nfor (size_t i = 0; i < d->n; i++) d->out[0][i] = %s;",
        LOOK_UPS[_i][0]));
    ck_assert_str_eq(field_text(result, "values"), LOOK_UPS[_i][1]);
}

static const char *const WRITES[] = {"fwrite(state, 8, 64, stdout)", "write(1, state, sizeof state)"};

TEST_EACH(a_buffer_that_is_written_out_is_restored_once, G_N_ELEMENTS(WRITES))
{
    save("app.c",
         g_strdup_printf("#include <pisa/high.h>\n#include <stdio.h>\n#include <unistd.h>\n"
                         "volatile int length = 64;\nuint64_t state[64];\nint main(void) {\n"
                         "for (int round = 0; round < 500; round++) for (int i = 0; i < length; i++)\n"
                         "state[i] = mulhi(state[i] + i + 77, -3);\nreturn !%s; }\n",
                         WRITES[_i]));
    const json_t *result = result_at(RECORD(0, "project", HIGH, "app.c"), 0);
    ck_assert_double_eq(field_number(result, "replay.runs"), 1);
    ck_assert_double_eq(field_number(result, "replay.uses"), 500 * 64);
}

/* ---- Random kernels ---- */

static void add_statement(GString *text, GRand *random, bool steers)
{
    static const char *const MOVES[] = {"A = mulhi(B | 1ul << 63, C) + 77;",
                                        "A = mulhi(A, -7) ^ B;",
                                        "A += B * 3;",
                                        "A = B < C ? A ^ 5 : A;",
                                        "cells[N] = B;",
                                        "A ^= cells[N];",
                                        "((uint8_t *)cells)[N] = B;",
                                        "A = turn(B);",
                                        "memcpy(cells, cells + 4, four);"};
    static const char *const STEERS[] = {"if (A >> 9 & 1) NOTE(N);", "A += NOTE(table[B >> 7 & 7]);",
                                         "for (int j = A >> 11 & 3; j > 0; j--) NOTE(j);",
                                         "if (cells[N] & 64) NOTE(9);", "if (A == 12345) NOTE(10);"};
    const char *form = steers ? STEERS[g_rand_int(random) % G_N_ELEMENTS(STEERS)]
                              : MOVES[g_rand_int(random) % G_N_ELEMENTS(MOVES)];
    const char names[] = {(char)('a' + g_rand_int(random) % 4), (char)('a' + g_rand_int(random) % 4),
                          (char)('a' + g_rand_int(random) % 4)};
    for (const char *at = form; *at; at++)
        if (*at >= 'A' && *at <= 'C')
            g_string_append_c(text, names[*at - 'A']);
        else if (*at == 'N' && at[1] != 'O')
            g_string_append_c(text, (char)('0' + g_rand_int(random) % 8));
        else
            g_string_append_c(text, *at);
    g_string_append_c(text, '\n');
}

static GString *random_body(GRand *random)
{
    GString *body =
        g_string_new("uint64_t a = 1, b = 0x9e3779b97f4a7c15, c = 3, d = -5, cells[8] = {0}, path = 0;\n"
                     "for (int outer = 0; outer < 12; outer++) {\nfor (int i = 0; i < 20; i++) {\n"
                     "a = mulhi(a | 1ul << 63, b) + 99;\n");
    for (int i = 0; i < 8; i++)
        add_statement(body, random, false);
    g_string_append(body, "}\nif (a >> 9 & 1) NOTE(11);\n");
    for (int i = 0; i < 5; i++)
        add_statement(body, random, i % 2 == 0);
    return g_string_append(body, "}\nreturn path;\n");
}

/* NOTE sums up the path without any data from the sites. Each call aborts unless that is the true one. */
SLOW_TEST_EACH(random_kernels_take_their_true_path, 4)
{
    NEEDS_PROGRAM(COMPILERS[_i % 2]);
    GRand *random = g_rand_new_with_seed((unsigned)_i + 1);
    GString *text = g_string_new(
        "#include <pisa/high.h>\n#include <pisa/kernel.h>\n#include <string.h>\n"
        "#define NOTE(n) ({ __asm__ volatile(\"\"); path = path * 31 + (n) + 1; })\n"
        "static volatile uint64_t table[8] = {3, 1, 4, 15, 9, 2, 6, 5}, four = 32;\n"
        "static __attribute__((noinline)) uint64_t turn(uint64_t x) { return x << 9 | x >> 55; }\n");
    for (int k = 0; k < 12; k++) {
        GString *body = random_body(random);
        g_string_append_printf(text, "static uint64_t real%d(void) {\n%s}\n", k, body->str);
        g_string_replace(body, "mulhi(", "PLAIN(", 0);
        g_string_append_printf(
            text,
            "#define PLAIN(x, y) (uint64_t)((unsigned __int128)(x) * (uint64_t)(y) >> 64)\n"
            "static uint64_t plain%d(void) {\n%s}\nstatic void k%d(pisa_data *p) { static uint64_t known;\n"
            "known = known ? known : plain%d(); if (real%d() != known) abort(); p->out[0][0] = 1; }\n"
            "PISA_KERNEL(k%d, .inputs = 1, .outputs = 1);\n",
            k, body->str, k, k, k, k);
    }
    const json_t *record = RECORD(0, "project", HIGH, "--cc", COMPILERS[_i % 2], save("k.c", text->str), "--",
                                  _i < 2 ? "-O2" : "-O1", "-fno-tree-vectorize");
    unsigned cheap = 0; /* in some, the sites' results happen to steer nothing */
    EACH_JSON (result, field(record, "results"))
        cheap += field_number(result, "replay.runs") < field_number(result, "replay.uses") / 2;
    ck_assert_uint_ge(cheap, 6);
}
