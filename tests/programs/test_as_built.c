/* A program's own commands make every build of it. Each row is one way to compile and link. */
#include "base/support/text.h"
#include "tests/programs/fourfold.h"

typedef struct {
    const char *tools; /* that it needs; the first is the compiler */
    const char *build;
    const char *main, *other;
} way;

#define OBJECTS "$CC -O2 -c main.c digest.c other.c && "
#define LIBRARY "$CC -O2 -fPIC -shared digest.c other.c -o libdigest.so"
#define WITH_LIBRARY " && $CC -O2 main.c -L. -ldigest -Wl,-rpath,'$ORIGIN' -o app"
#define DEAD_CODE                                                                                            \
    "#include <pisa/mine.h>\nint missing(void);\nuint64_t dead(uint64_t x) { return mix(x, missing()); }\n"
#define DROPS_IT "$CC -O2 -ffunction-sections main.c digest.c other.c -Wl,--gc-sections -o app"
#define OPTIMISED                                                                                            \
    "$CC -O2 -flto -c main.c digest.c && ar rcs libd.a digest.o && $CC -O2 -flto main.o libd.a -o app"
#define PRECOMPILED                                                                                          \
    "echo '#include <pisa/mine.h>' > all.h && $CC -O2 -x c-header all.h -o all.h.gch && "                    \
    "$CC -O2 -Werror -Winvalid-pch -include all.h main.c digest.c -o app"

static const way WAYS[] = {
    {"gcc", DROPS_IT, .other = DEAD_CODE},
    {"clang ld.lld", DROPS_IT " -fuse-ld=lld", .other = DEAD_CODE},
    {"gcc", OPTIMISED},
    {"clang ld.lld", "$CC -O2 -flto main.c digest.c -fuse-ld=lld -o app"},
    {"clang ld.lld", "$CC -O2 -flto=thin main.c digest.c -fuse-ld=lld -o app"},
    {"gcc", "$CC -O2 -static main.c digest.c -o app"},
    {"gcc", "$CC -O2 -no-pie -fno-pie -std=c89 -Wl,-s,-z,now main.c digest.c -o app"},
    {"gcc ld.gold", "$CC -O2 -fuse-ld=gold main.c digest.c -o app"},
    {"gcc", PRECOMPILED},
    {"clang", PRECOMPILED},
    {"clang",
     "F='-O2 -Werror -DX -fno-strict-aliasing'; $CC $F -c main.c digest.c && $CC $F main.o digest.o -o app"},
    {"gcc", "$CC -O2 -fprofile-generate main.c digest.c -o app && ./app && "
            "$CC -O2 -fprofile-use -Werror=missing-profile main.c digest.c -o app"},
    {"gcc", "$CC -O2 -masm=intel main.c digest.c other.c -o app",
     .other = "int one(void) { int x; __asm__(\"mov %0, 1\" : \"=r\"(x)); return x; }\n"},
    {"gcc", "mkdir in && cp digest.c in/made.c && cd in && $CC -O2 -I\"$OLDPWD\" ../main.c made.c -o ../app "
            "&& rm -r ../in"},
    {"gcc", OBJECTS "ar rcs libd.a digest.o && LIBRARY_PATH=. $CC main.o -Wl,-ld -o app"},
    {"gcc", LIBRARY " && mkdir in && mv libdigest.so in && $CC -O2 main.c -o app",
     "#include <dlfcn.h>\n#include <unistd.h>\nint main(void) { if (chdir(\"in\")) return 1;\n"
     "__typeof__(digest) *f = dlsym(dlopen(\"./libdigest.so\", 1), \"digest\"); SHOW(f(1, 20000)); }\n"},
    {"gcc", "cp digest.c digest.gen && $CC -O2 main.c -x c digest.gen -o app"},
    {"gcc", "echo nop > seed.s && $CC -O2 -c main.c seed.s digest.c && $CC main.o digest.o seed.o -o app"},
    {"gcc", "mkdir in && cd in && echo 1 > data && $CC -O2 ../main.c ../digest.c ../other.c -o ../app",
     .other = "__asm__(\".pushsection .rodata\\n.incbin \\\"data\\\"\\n.popsection\");\n"},
    {"gcc", OBJECTS "objcopy --redefine-sym digest=renamed digest.o && $CC main.o digest.o -o app",
     "uint64_t renamed(uint64_t, long);\nint main(void) { SHOW(renamed(1, 20000)); }\n"},
    {"gcc", OBJECTS "ld -r digest.o other.o -o both.o && $CC main.o both.o -o app"},
    {"gcc",
     OBJECTS "ar rcsT thin.a digest.o && $CC main.o -Wl,--whole-archive,thin.a,--no-whole-archive -o made && "
             "rm *.o thin.a && strip made -o app"},
    {"gcc",
     "echo 'V1 { global: digest; local: *; };' > map && " LIBRARY " -Wl,--version-script=map" WITH_LIBRARY},
    {"gcc", LIBRARY WITH_LIBRARY,
     "extern long rounds;\nstatic long own;\n"
     "__attribute__((constructor)) static void later(void) { own = rounds; }\n"
     "int main(void) { SHOW(digest(1, own)); return !own; }\n",
     "long rounds;\n__attribute__((constructor)) static void first(void) { rounds = 20000; }\n"},
    {"gcc", LIBRARY " && $CC -O2 main.c -o app",
     "#include <dlfcn.h>\nint main(void) { __typeof__(digest) *f = dlsym(dlopen(\"./libdigest.so\", 1), "
     "\"digest\");\n"
     "SHOW(f(1, 20000)); }\n"},
};

static const json_t *project_way(const way *w, const char *option)
{
    g_autoptr(GPtrArray) tools = strings_split(w->tools, " ");
    save_fourfold(w->main ? w->main : PLAIN_MAIN, w->other ? w->other : "");
    return result_at(RECORD(0, "project", "--cc", tools->pdata[0], "--build", w->build, "--run", "./app",
                            "--function", "digest", option),
                     0);
}

SLOW_TEST_EACH(each_way_to_build_gives_the_figure, G_N_ELEMENTS(WAYS))
{
    EACH (char, tool, strings_split(WAYS[_i].tools, " "))
        NEEDS_PROGRAM(tool);
    assert_fourfold(project_way(&WAYS[_i], "--values=replayed"));
}

TEST(calls_between_a_projects_libraries_are_audited_and_need_no_replay)
{
    const way w = {
        "cc", LIBRARY WITH_LIBRARY,
        "uint64_t turn(uint64_t);\nint main(void) { SHOW(digest(turn(digest(1, 9000)), 9000)); }\n",
        "uint64_t turn(uint64_t x) { return x << 3 | x >> 61; }\n"};
    const json_t *result = project_way(&w, "--seed=1");
    ck_assert_str_eq(field_text(result, "values"), "garbage");
    assert_fourfold(result);
}

static unsigned compilations_of(const char *build)
{
    save("log/lines", "");
    RECORD(0, "project", "--cc", "./counting", "--writable", "log", "--build", build, "--run", "./app");
    return strings_split(load("log/lines"), "\n")->len;
}

/* The project's own link is all that optimises again. */
SLOW_TEST_EACH(a_second_answer_compiles_nothing, 2)
{
    g_setenv("XDG_CACHE_HOME", g_canonicalize_filename("../cache", NULL), TRUE);
    save_fourfold(PLAIN_MAIN, "");
    RUN(0, "chmod", "+x",
        save("counting",
             g_strdup_printf("#!/bin/sh\ncase \" $* \" in *\" -E \"*) ;; *\".c \"*|*-save-temps*) echo x >> "
                             "%s/log/lines;; esac\nexec cc \"$@\"\n",
                             g_get_current_dir())));
    const char *build = _i ? "$CC -O2 -flto main.c digest.c -o app" : OBJECTS "$CC *.o -o app";
    compilations_of(build);
    ck_assert_uint_eq(compilations_of(build), 0);
}

TEST(a_function_that_only_a_projected_build_inlines_is_named)
{
    save_fourfold(
        "#include <pisa/mine.h>\n#if PISA_HAS_MINE_MIX\n__attribute__((always_inline)) inline\n#else\n"
        "__attribute__((noinline))\n#endif\nstatic uint64_t once(uint64_t x) { return mix(x, x); }\n"
        "int main(int n, char **v) { SHOW(once(n)); }\n",
        "");
    ASSERT_HAS(PISA(2, "project", "main.c", "--function", "once")->err->str, "has inlined 'once' everywhere");
}

TEST(the_runtime_needs_next_to_nothing_of_the_program)
{
    const char *needed = RUN(0, "nm", "-u", "-j", in_build("lib/pisa/runtime.o"))->out->str;
    EACH (char, name, strings_split(needed, "\n"))
        ck_assert_msg(text_among(name,
                                 "_GLOBAL_OFFSET_TABLE_ pisa.link fork dlsym __cxa_atexit __register_atfork "
                                 "getenv open fdopen"),
                      "%s", name);
    ASSERT_LACKS(RUN(0, "nm", "-g", "--defined-only", in_build("lib/pisa/runtime.o"))->out->str, " T ");
}
