/* A program runs under pisa as it does natively, or gets no figure. Each row is one thing that programs do.
 */
#include "base/binary/demangle.h"
#include "base/binary/image.h"
#include "base/support/text.h"
#include "tests/programs/fourfold.h"

typedef struct {
    const char *main, *flags, *run;
    const char *function; /* NULL to time it whole */
} habit;

#define LONG "400000"
#define THREADS                                                                                              \
    "#include <pthread.h>\nstatic void *work(void *x) { return (void *)digest((uint64_t)x, " LONG "); }\n"
#define FORKS "#include <sys/wait.h>\n#include <unistd.h>\n"
#define CXX "-x c++"

/* Each fails unless it finds what it expects. */
static const habit HABITS[] = {
    {"static uint64_t x;\n__attribute__((constructor)) static void before(void) { x = digest(1, " LONG
     "); }\n"
     "int main(void) { SHOW(x); }\n"},
    {"__attribute__((destructor)) static void after(void) { SHOW(digest(1, " LONG
     ")); }\nint main(void) {}\n"},
    {THREADS "int main(void) { pthread_t t[2]; void *x; for (long i = 0; i < 2; i++) { pthread_create(t + i, "
             "0, work, "
             "(void *)i); pthread_join(t[i], &x); SHOW(x); } }\n"},
    {THREADS "int main(void) { pthread_t t; void *x; pthread_create(&t, 0, work, 0); SHOW(digest(9, 5000));\n"
             "pthread_join(t, &x); SHOW(x); }\n",
     "-static", .function = "digest"},
    {"int main(void) { uint64_t x = 0;\n#pragma omp parallel for reduction(+ : x) num_threads(2)\n"
     "for (int i = 0; i < 4; i++) x += digest(i, 20000);\nSHOW(x); }\n",
     "-fopenmp", .function = "digest"},
    {FORKS "int main(void) { int p[2]; uint64_t x = 0; if (pipe(p)) return 1;\n"
           "if (!fork()) { x = digest(1, 4 * " LONG "); _exit(write(p[1], &x, 8) != 8); }\n"
           "if (read(p[0], &x, 8) != 8) return 1;\nwait(0); SHOW(x); }\n"},
    {"int main(void) { volatile char large[24 << 20]; large[0] = 1; SHOW(digest(large[0], 20000)); }\n",
     .run = "ulimit -S -s 65536 && ./app", .function = "digest"},
    {"#include <sys/stat.h>\nint main(int n, char **v) { struct stat s; long a = 0, b = 0, i; fstat(0, &s);\n"
     "FILE *f = fopen(v[1], \"r\"); while (scanf(\"%ld\", &i) == 1) a += i;\n"
     "if (!S_ISFIFO(s.st_mode) || a != 45000150000 || fscanf(f, \"%ld\", &b) != 1) return 1;\nSHOW(digest(a, "
     "b)); }\n",
     .run = "bash -c 'seq 300000 | ./app <(echo 20000)'", .function = "digest"},
    {"#include <string.h>\n#include <unistd.h>\nint main(void) { char own[999] = {0};\n"
     "if (readlink(\"/proc/self/exe\", own, 998) < 0 || strcmp(strrchr(own, '/'), \"/app\") || access(own, "
     "X_OK)) return 1;\n"
     "SHOW(digest(1, 20000)); return !!getenv(\"PISA_LEDGER\"); }\n",
     .function = "digest"},
    {"#include <threads.h>\nstatic int work(void *x) { return SHOW(digest(1, 20000)); }\n"
     "int main(void) { thrd_t t; thrd_create(&t, work, 0); thrd_join(t, 0); }\n",
     .function = "digest"},
    {FORKS "int main(void) { if (!fork()) SHOW(digest(1, 4 * " LONG ")); }\n", .run = "./app | cat"},
    {"int main(void) { char c; if (!fread(&c, 1, 1, stdin)) return 1; SHOW(digest(c, 20000)); return "
     "fseek(stdout, 0, 0); }\n",
     .run = "env -i ./app </dev/zero >out", .function = "digest"},
    {"#include <xmmintrin.h>\nint main(void) { SHOW(digest(1, 20000)); return !(_mm_getcsr() & 0x8000); }\n",
     "-ffast-math", .function = "digest"},
    {"#include <string.h>\nstatic char heap[1 << 20], *next = heap;\n"
     "void *malloc(size_t n) { return (next += n / 16 * 16 + 16) - n / 16 * 16 - 16; }\nvoid free(void *p) "
     "{}\n"
     "void *calloc(size_t n, size_t each) { return malloc(n * each); }\n"
     "int main(void) { char *s = strdup(\"x\"); SHOW(digest(*s, 20000)); return s < heap || s > next; }\n",
     "-fno-builtin", .function = "digest"},
    {"#include <signal.h>\nstatic void caught(int n) {}\nint main(void) { struct sigaction was; int any = "
     "0;\n"
     "for (int n = 1; n < 32; n++) any |= !sigaction(n, 0, &was) && was.sa_handler != SIG_DFL && "
     "was.sa_handler != SIG_IGN;\n"
     "signal(SIGTRAP, caught); raise(SIGTRAP); SHOW(digest(1, 20000)); return any || !getenv(\"LD_DEBUG\") "
     "&& "
     "fileno(fopen(\"main.c\", \"r\")) != 3; }\n",
     .function = "digest"},
    {"__attribute__((target_clones(\"default\", \"avx2\"))) int seed(int x) { return x + 1; }\n"
     "int main(int n, char **v) { SHOW(digest(seed(n), 20000)); }\n",
     .function = "digest"},
    {"__attribute__((noipa)) uint64_t pass(long a, long b, long c, long d, long e, long f, long rounds) {\n"
     "return digest(a + f, rounds); }\nint main(void) { SHOW(pass(1, 2, 3, 4, 5, 6, 20000)); }\n",
     .function = "pass"},
    {"int main(void) { uint64_t x = 1; for (int i = 0; i < 5000; i++) x = digest(x, 12); SHOW(x); }\n",
     .function = "digest"},
    {"__attribute__((noinline)) uint64_t handle(uint64_t x, int i) { x = digest(x, 50000); if (i == 2) throw "
     "i; return x; }\n"
     "int main() { uint64_t x = 1; int caught = 0;\n"
     "for (int i = 0; i < 4; i++) try { x = handle(x, i); } catch (int) { caught++; }\nSHOW(x); return "
     "caught != 1; }\n",
     CXX, .function = "handle"},
    {"#include <time.h>\nstatic long now(void) { struct timespec t; clock_gettime(CLOCK_MONOTONIC, &t);\n"
     "return t.tv_sec * 1000000000 + t.tv_nsec; }\n__attribute__((noinline)) uint64_t measure(uint64_t x) {\n"
     "for (long end = now() + 500000; now() < end;) x = digest(x, 2000);\nreturn x; }\n"
     "int main(void) { volatile uint64_t x = measure(1); puts(\"done\"); }\n",
     .function = "measure"},
};

static const json_t *project_habit(int status, const habit *h)
{
    save_fourfold(h->main, "");
    const char *flags = h->flags ? h->flags : "";
    const char *build = g_strdup_printf("$CC -O2 -c digest.c && %s -O2 digest.o %s main.c -o app",
                                        g_str_has_prefix(flags, CXX) ? "$CXX" : "$CC", flags);
    return result_at(RECORD(status, "project", "--cc", "gcc", "--build", build, "--run",
                            h->run ? h->run : "./app", h->function ? "--function" : "--seed",
                            h->function ? h->function : "1"),
                     0);
}

TEST_WITH(SLOW | ALONE, each_habit_gives_the_figure, G_N_ELEMENTS(HABITS))
{
    NEEDS_PROGRAM("g++");
    assert_fourfold(project_habit(0, &HABITS[_i]));
}

static const struct {
    habit habit;
    int status;
    const char *said;
} REFUSED[] = {
    /* These ask for the base of %gs, which only pisa's builds set. */
    {{"#include <unistd.h>\nstatic int forked(void) { long gs = 0; syscall(158, 0x1004, &gs); return gs != "
      "0; }\n"
      "int main(void) { SHOW(digest(forked(), 20000) + forked()); }\n"},
     1,
     "does not behave as the native build does: line 1 of the output"},
    {{"#include <unistd.h>\nint main(void) { long gs = 0; syscall(158, 0x1004, &gs); usleep(gs ? 30000 : "
      "0);\n"
      "SHOW(digest(1, 20000)); }\n"},
     1,
     "does not behave as the native build does: at best"},
    {{"#include <sys/stat.h>\n#include <unistd.h>\nint main(void) { struct stat s; long gs = 0; syscall(158, "
      "0x1004, &gs);\n"
      "fstat(1, &s); SHOW(digest(1, 20000));\n"
      "return S_ISCHR(s.st_mode) && gs ? 7 : 0; }\n"},
     1,
     "a timed run of its"},
    {{"#include <unistd.h>\nint main(int n, char **v) { if (n == 1) execl(\"/proc/self/exe\", \"app\", "
      "\"again\", NULL);\n"
      "SHOW(digest(1, 20000)); }\n"},
     2,
     "starts its own executable again"},
    {{"#include <thread>\nint main() { std::thread([] { SHOW(digest(1, 20000)); }).join(); }\n",
      CXX " $(echo '{ local: *; };' > map) -Wl,--version-script=map"},
     1,
     "a thread that pisa did not see start"},
    {{"#include <setjmp.h>\nstatic jmp_buf out;\n__attribute__((noinline)) void leave(void) { SHOW(digest(1, "
      "9)); longjmp(out, 1); }\n"
      "int main(void) { if (!setjmp(out)) leave(); }\n",
      .function = "leave"},
     2,
     "does not return"},
    {{"int main(void) { SHOW(digest(1, 280000000)); }\n"}, 2, "limit of 512 MiB"},
};

SLOW_TEST_EACH(what_cannot_be_projected_is_refused_with_its_cause, G_N_ELEMENTS(REFUSED))
{
    NEEDS_PROGRAM("gcc");
    const json_t *result = project_habit(REFUSED[_i].status, &REFUSED[_i].habit);
    ASSERT_HAS(field_text(result, "message"), REFUSED[_i].said);
    ck_assert(!field(result, "speedup"));
}

/* The chain of `digest` takes 16 cycles or 4 a round, and the other loop 12. */
SLOW_TEST_ALONE(other_work_counts_in_full)
{
    const habit h = {"int main(void) { uint64_t x = digest(1, " LONG "), y = 3;\n"
                     "for (long i = 0; i < 4 * " LONG
                     "; i++) y *= y;\nvolatile uint64_t kept = x + y; puts(\"\"); }\n"};
    ASSERT_BETWEEN(field_number(project_habit(0, &h), "speedup.estimate.value"), 1.6, 1.9);
}

static const habit NO_SHARE[] = {
    {THREADS "int main(void) { pthread_t t; pthread_create(&t, 0, work, 0); pthread_join(t, 0); }\n",
     .function = "digest"},
    {"__attribute__((noipa)) uint64_t once(void) { return digest(1, 2000); }\n"
     "int main(void) { SHOW(digest(1, 20000)); SHOW(once()); }\n",
     .function = "once"},
};

SLOW_TEST_EACH(a_function_says_nothing_of_the_run_among_threads_or_beside_other_uses, G_N_ELEMENTS(NO_SHARE))
{
    const json_t *result = project_habit(0, &NO_SHARE[_i]);
    ck_assert(field(result, "speedup") && !field(result, "program_speedup"));
    ck_assert_int_eq(*warning_of(result, "uses-elsewhere") != 0, _i == 1);
}

TEST(what_main_returns_is_replayed)
{
    save_fourfold("int main(int n, char **v) { return digest(n, 2000) % 2 == 0; }\n", "");
    ck_assert_str_eq(field_text(result_at(RECORD(0, "project", "main.c", "digest.c"), 0), "values"),
                     "replayed");
}

static const char *const INPUTS[] = {"$0 $1 <rounds", "cat rounds | $0 $1"};

TEST_EACH(a_program_of_files_reads_pisas_own_input, G_N_ELEMENTS(INPUTS))
{
    save_fourfold("int main(void) { long n; if (scanf(\"%ld\", &n) != 1) return 1; SHOW(digest(1, n)); }\n",
                  "");
    save("rounds", "20000\n");
    const char *options = "project --json --time 0.01 main.c digest.c --function digest";
    assert_fourfold(result_at(record_of(RUN(0, "sh", "-c", INPUTS[_i], in_build("pisa"), options)), 0));
}

TEST(a_pipe_that_the_program_does_not_read_is_left_alone)
{
    save_fourfold(PLAIN_MAIN, "");
    const char *script = "echo next | { $0 project --time 0.01 main.c digest.c >/dev/null && cat; }";
    ck_assert_str_eq(RUN(0, "sh", "-c", script, in_build("pisa"))->out->str, "next\n");
}

static const struct {
    const char *symbol, *name;
    bool matches;
} NAMES[] = {
    {"hash(unsigned long)", "hash", true},
    {"ns::table<int>::hash(char) const", "hash", true},
    {"int ns::hash<std::pair<int, int> >(int)", "ns::hash", true},
    {"ns::hash(int)", "hash(int)", true},
    {"(anonymous namespace)::hash[abi:cxx11]()", "hash", true},
    {"box::operator<(box const&)", "operator<", true},
    {"std::map<int, std::hash<int> >::find(int)", "hash", false},
    {"std::hash<int>::operator()(int) const", "hash", false},
    {"std::hash<int> make<int>(int)", "hash", false},
    {"use(ns::hash<int>)", "hash", false},
    {"hash(int)::{lambda()#1}::operator()() const", "hash", false},
};

TEST_EACH(a_name_matches_a_function_and_nothing_else_in_its_symbol, G_N_ELEMENTS(NAMES))
{
    ck_assert_int_eq(symbol_is_named(NAMES[_i].symbol, NAMES[_i].name), NAMES[_i].matches);
}

TEST(an_object_may_have_more_sections_than_its_header_can_count)
{
    GString *text = g_string_new(NULL);
    for (unsigned i = 0; i < 66000; i++)
        g_string_append_printf(
            text, ".section .text.f%u,\"ax\"\n.type f%u,@function\nf%u: mov $%u, %%eax\nret\n.size f%u,6\n",
            i, i, i, i, i);
    RUN(0, "cc", "-c", save("many.s", text->str));
    const image *file = image_open("many.o", NULL);
    size_t available;
    const char *code = image_code_at(file, image_symbol(file, "f65999")->address, &available);
    ck_assert_uint_eq(x86_decode(code, available).constant, 65999);
    ASSERT_HAS(PISA(0, "mca", "many.o", "--function", "f65999")->out->str, "65999");
}
