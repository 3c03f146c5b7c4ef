/* Reading what people have: assembly in every dialect, dumps, pasted text and libraries. */
#include "mca/input/reader.h"
#include "proxies/catalog.h"
#include "base/support/warnings.h"
#include "tests/port_reports.h"

#define SPIN "imulq decq jne"

static const struct {
    const char *file, *syntax, *function, *mnemonics;
} LISTINGS[] = {
    {"explorer.s", "Intel",
     "long ns::spin<2>(long const*, std::vector<int, std::allocator<int> >&) [clone .isra.0]", SPIN},
    {"nasm.asm", "NASM", "spin", "imulq subq jne"},
    {"masm.asm", "MASM", "long spin(long)", "imulq subq jne"},
    {"gdb.txt", "gdb", "spin", SPIN},
    {"lldb.txt", "lldb", "spin", SPIN},
    {"perf.txt", "perf annotate", "spin(long)", "testb je " SPIN},
    {"perf-view.txt", "perf's view", "spin", SPIN},
    {"objdump.txt", "objdump", "spin", SPIN},
};

TEST_EACH(each_kind_of_listing_is_named_and_read, G_N_ELEMENTS(LISTINGS))
{
    NEEDS_LLVM;
    const json_t *result = MODELLED(
        "skylake", in_tree(g_strconcat("tests/listings/", LISTINGS[_i].file, NULL)), "--function", "spin");
    ASSERT_HAS(field_text(result, "ports.syntax"), LISTINGS[_i].syntax);
    ck_assert_str_eq(field_text(region_at(result, 0), "function"), LISTINGS[_i].function);
    ck_assert_str_eq(mnemonics_of(region_at(result, 0)), LISTINGS[_i].mnemonics);
    ASSERT_BETWEEN(field_number(region_at(result, 0), "cycles"), 3, 3.3);
    ck_assert_str_eq(warning_of(result, "undefined-name"), "");
}

/* The instructions of the first region, and any warning. */
static const char *const TEXTS[][3] = {
    {"top:\n add rax, [rdi]\n ; div rbx\n dec rsi\n jnz top\n", "addq decq jne"},
    {"add rax, rbx ; div rbx\n", "addq", "semicolon"},
    {"add rax, rbx ; add the next one\n", "addq"},
    {"addq %rbx, %rax; divq %rbx\n", "addq divq"},
    {".intel_syntax noprefix\nadd rax, rbx; div rbx\n", "addq divq"},
    {"top:\n mul rcx\n inc rax\n jnz top\n", "mulq incq jne"},
    {".LCPI0_0:\n .quad 0x4008000000000000\n .quad 0\ntriple:\n mulsd xmm0, qword ptr [rip + .LCPI0_0]\n "
     "ret\n",
     "mulsd retq"},
    {"f: lea t(%rip), %rax\n ret\nt: .byte 1, 2, 3, 4\n", "leaq retq"},
    {"f: .byte 0x48, 0x01, 0xd8\n ret\n .long 7\n", "addq retq"},
    {"#ifdef FAST\n addq %rbx, %rax\n#else\n divq %rbx\n#endif\n", "divq"},
    {"#define R %rbx\n// OSACA-BEGIN\n addq R, %rax\n// OSACA-END\n divq R\n", "addq"},
    {".data\n.macro twice r\n addq \\r, \\r\n addq \\r, \\r\n.endm\n.text\n twice %rax\n", "addq addq"},
    {"f: incq %rax\n.pushsection .fixup,\"ax\"\n divq %rbx\n.popsection\n ret\n", "incq retq"},
    {".globl f\nf: .byte 0xf3, 0x0f, 0x1e, 0xfa\nf$1: imulq %rax, %rax\n ret\n", "endbr64 imulq retq"},
    {"f: incq %rax\n .byte 0xf3, 0xc3\ng: imulq %rsi, %rax\n incq %rax\n ret\n", "imulq incq retq"},
    {"  402020:\t48 0f af c0 \timul %rax,%rax\n  402024:\te9 f7 ff ff ff \tjmpq 402020 <f>\n", "imulq jmp"},
    {".code\nf PROC\nifdef X\n lfence\nendif\n ret\nf ENDP\n", "retq"},
    {"Percent\n  0:   imul %rcx,%rax\n 12   dec %rsi\n  7   \xe2\x86\x91 jne 0\n", SPIN},
    {"Percent\n  0:   48 0f af c1  imul %rcx,%rax\n 90.00  48 ff ce  dec %rsi\n 10.00  75 f7  jne 0\n", SPIN},
    {"Dump of assembler code for function f:\n 0x1000 <-16>:\timul %rcx,%rax\n 0x1004 <-12>:\tdec %rsi\n"
     " 0x1007 <-9>:\tjne 0x1000 <f-16>\n",
     SPIN},
    {"mov rax, rxb\n", "movq", "undefined-name"},
    {".intel_syntax noprefix\naddl [rip+x], 1\nmovsbl eax, [rdi]\n", "addl movsbl"},
    {".section __TEXT,__text,regular,pure_instructions\n_spin:\nLBB0_1: imulq %rcx, %rax\n decq %rsi\n jne "
     "LBB0_1\n",
     SPIN},
    {"hot: movl $111, %ebx\n.byte 0x64, 0x67, 0x90\n imulq %rdx, %rax\n decq %rsi\n jnz hot\n"
     " movl $222, %ebx\n.byte 0x64, 0x67, 0x90\n",
     SPIN},
    {"fill: movq $0, (%rdi)\n movq $0, 8(%rdi)\n decq %rcx\n jnz fill\n"
     "# OSACA-BEGIN\nhot: imulq %rdx, %rax\n decq %rsi\n jnz hot\n# OSACA-END\n",
     SPIN},
    {"```asm\n\x1b[33m1:\x1b[m\xc2\xa0imulq\xc2\xa0%rdx, %rax\n decq %rsi\n jnz 1b\n```\n", SPIN},
    {"   10:\t48 01 d8 \tadd %rbx,%rax\n\timul %rcx,%rax\n   13:\t75 fb \tjne 10 <f>\n", "addq imulq jne"},
};

TEST_EACH(nothing_is_misread_in_silence, G_N_ELEMENTS(TEXTS))
{
    NEEDS_LLVM;
    const json_t *result = MODELLED("skylake", save("a.s", TEXTS[_i][0]));
    ck_assert_str_eq(mnemonics_of(region_at(result, 0)), TEXTS[_i][1]);
    ck_assert_str_eq(field_text(json_array_get(field(result, "warnings"), 0), "code"),
                     TEXTS[_i][2] ? TEXTS[_i][2] : "");
}

static const char *const REFUSED[][2] = {
    {"f:\n ldr x0, [x1]\n add x0, x0, #1\n ret\n", "ARM (AArch64)"},
    {"f:\n addi a0, a0, 1\n ret\n", "RISC-V"},
    {"f:\n pushl %ebp\n movl 8(%esp), %eax\n ret\n", "32-bit x86"},
    {"define i32 @f(i32 %0) {\n  ret i32 %0\n}\n", "LLVM IR"},
    {"GROUP ( libm.so.6 )\n", "linker script"},
    {"addq %rbx, %rax\naddq %rbx, %rax\nmul rcx\n", "a.s:3: 'mul rcx' is in Intel syntax"},
    {"add rax, rbx\nadd rax, rbx\nadd %rbx, %rax\n", "a.s:3: 'add %rbx, %rax' is in AT&T syntax"},
    {"#define A 1\n\nvfoo %ymm0\n", "a.s:3:"},
};

TEST_EACH(what_cannot_be_read_is_called_what_it_is, G_N_ELEMENTS(REFUSED))
{
    NEEDS_LLVM;
    ASSERT_HAS(PISA(2, "mca", save("a.s", REFUSED[_i][0]))->err->str, REFUSED[_i][1]);
}

TEST(nasms_dollar_begins_a_hexadecimal_number)
{
    NEEDS_LLVM;
    const json_t *result = MODELLED("skylake", save("a.s", "add rax, $1f\n"), "--syntax", "nasm");
    ck_assert_str_eq(field_text(json_array_get(field(region_at(result, 0), "instructions"), 0), "text"),
                     "addq $31, %rax");
}

TEST(options_choose_the_syntax_the_macros_and_the_function)
{
    NEEDS_LLVM;
    save("a.s", "inc rax ; inc rbx\n");
    ck_assert_str_eq(field_text(MODELLED("skylake", "a.s", "--syntax", "nasm"), "ports.syntax"),
                     "NASM syntax");
    ASSERT_HAS(PISA(2, "mca", "a.s", "--syntax", "att")->err->str, "is in Intel syntax");
    ASSERT_HAS(PISA(2, "mca", "a.s", "--syntax", "gas")->err->str, "att, intel");
    save("a.S", "#ifdef FAST\n addq %rbx, %rax\n#else\n divq %rbx\n#endif\n");
    ck_assert_str_eq(mnemonics_of(region_at(MODELLED("skylake", "a.S", "--", "-DFAST"), 0)), "addq");
    ck_assert_str_eq(
        mnemonics_of(region_at(MODELLED("skylake", save("a.s", "f.isra.0: ret\n"), "--function", "f"), 0)),
        "retq");
    save("two.s", "first:\n lea rax, [rdi+rsi]\n ret\nsecond:\n mov rax, rdi\n imul rax, rsi\n ret\n");
    ck_assert_uint_eq(json_array_size(field(MODELLED("skylake", "two.s"), "ports.builds.input.loops")), 2);
    ck_assert_str_eq(mnemonics_of(region_at(MODELLED("skylake", "two.s", "--function", "second"), 0)),
                     "movq imulq retq");
}

TEST(standard_input_and_a_nul_in_a_comment_are_read)
{
    NEEDS_LLVM;
    GString *text = g_string_new("# ");
    g_string_append_len(text, "\0\n", 2);
    for (int i = 0; i < 9; i++)
        g_string_append(text, "incq %rax\n");
    g_file_set_contents("a.s", text->str, (gssize)text->len, NULL);
    child *piped = child_new(in_build("pisa"), "mca", "-", NULL);
    piped->input = "a.s";
    ck_assert(child_run(piped, NULL) && child_succeeded(piped));
    ASSERT_HAS(piped->out->str, "9 instructions");
}

TEST(nasms_macros_are_left_to_nasm)
{
    NEEDS_LLVM;
    NEEDS_PROGRAM("nasm");
    const json_t *result =
        MODELLED("skylake", save("a.asm", "%define ACC rax\n%macro step 1\n imul ACC, %1\n%endmacro\n"
                                          "section .text\nalign 16\nf:\n%rep 2\n step rcx\n%endrep\n ret\n"));
    ck_assert_str_eq(mnemonics_of(region_at(result, 0)), "imulq imulq retq");
    result = MODELLED("skylake", save("a.asm", "global f\nf: vpxor ymm0, ymm1\n and rbx, 1<<2+1\n"));
    ck_assert_str_eq(field_text(json_array_get(field(region_at(result, 0), "instructions"), 1), "text"),
                     "andq $8, %rbx");
    result = MODELLED("skylake", save("a.asm", "%define N 1_000\nf: inc rbx\n; LLVM-MCA-BEGIN hot\n.l: add "
                                               "rax, N\n jnz .l\n; LLVM-MCA-END\n ret\n"));
    ck_assert_str_eq(field_text(region_at(result, 0), "function"), "hot");
    ck_assert_str_eq(mnemonics_of(region_at(result, 0)), "addq jne");
}

/* A loop of arithmetic, drawn by the seed, with a constant and a call. */
static const char *save_function(guint32 seed)
{
    static const char *const STEPS[] = {"s += p[i] * %d.5;", "h = h * %d + q[i];", "h ^= h >> %d;",
                                        "q[i + %d] += h;", "s = s * %d.25 + (double)q[i];"};
    GRand *random = g_rand_new_with_seed(seed);
    GString *text = g_string_new("namespace ns { double done(double, long);\n"
                                 "double work(const double *p, long *q, long n) { double s = 0; long h = 1;\n"
                                 "for (long i = 0; i < n; i++) {\n");
    for (int i = 0; i < 6; i++) {
        GString *step = g_string_new(STEPS[g_rand_int_range(random, 0, G_N_ELEMENTS(STEPS))]);
        g_string_replace(step, "%d", g_strdup_printf("%d", g_rand_int_range(random, 3, 60)), 0);
        g_string_append_printf(text, "%s\n", step->str);
    }
    return save("f.cpp", g_strconcat(text->str, "}\nreturn done(s, h) + 1; } }\n", NULL));
}

static const char *replaced(const char *text, const char *pattern, const char *by)
{
    return g_regex_replace(g_regex_new(pattern, G_REGEX_MULTILINE, 0, NULL), text, -1, 0, by, 0, NULL);
}

#define OUTPUT(...) (RUN(0, __VA_ARGS__)->out->str)
#define COMPILED(...) OUTPUT("clang++", "-O1", "-fPIC", "-S", "-o", "-", "f.cpp", __VA_ARGS__)

static GPtrArray *printed_in_every_dialect(void)
{
    GPtrArray *texts = strings_new();
    const char *intel = COMPILED("-masm=intel");
    const char *bare = replaced(replaced(intel, "^\\t\\.(?!quad).*\\n", ""), "\\h*#.*", "");
    const char *plain = replaced(replaced(bare, "^\\.LCPI.*\\n\\t\\.quad.*\\n", ""), "@PLT|^\\.Lfunc.*", "");
    strings_add(texts, COMPILED("-g"));
    strings_add(texts, intel);
    strings_add(texts, replaced(replaced(bare, "_ZN2ns4work\\w+", "ns::work(double const*, long*, long)"),
                                "_ZN2ns4done\\w+", "ns::done(double, long)"));
    strings_addf(texts, "section .text\n%s", replaced(replaced(plain, " ptr", ""), "rip \\+", "rel"));
    strings_addf(texts, "_TEXT SEGMENT\n%s",
                 replaced(replaced(plain, "^(_Z\\w+):", "\\1 PROC"), "\\.LBB0_(\\d+)", "$LN\\1@work"));
    strings_add(texts, OUTPUT("objdump", "-drSlC", "--visualize-jumps", "f.o"));
    strings_add(texts, OUTPUT("objdump", "-dw", "-Mintel", "--no-show-raw-insn", "f.so"));
    strings_add(texts, OUTPUT("objdump", "-d", "--prefix-addresses", "f.so"));
    if (g_find_program_in_path("llvm-objdump"))
        strings_add(texts, OUTPUT("llvm-objdump", "-dr", "--x86-asm-syntax=intel", "f.o"));
    if (g_find_program_in_path("gdb"))
        strings_add(texts, OUTPUT("gdb", "-nx", "-batch", "-ex", "disassemble /rs ns::work", "f.so"));
    return texts;
}

SLOW_TEST_EACH(one_function_in_every_dialect_has_one_answer, 3)
{
    NEEDS_LLVM;
    NEEDS_PROGRAM("clang++");
    RUN(0, "clang++", "-O1", "-fPIC", "-gdwarf-4", "-c", save_function((guint32)_i));
    RUN(0, "cc", "-shared", "f.o", "-o", "f.so");
    const json_t *expected = region_at(MODELLED("skylake", "f.o", "--function", "work"), 0);
    ck_assert_str_eq(field_text(expected, "kind"), "loop");
    EACH (char, text, printed_in_every_dialect()) {
        const json_t *found = region_at(MODELLED("skylake", save("f.txt", text), "--function", "work"), 0);
        ck_assert_str_eq(mnemonics_of(found), mnemonics_of(expected));
        ck_assert(json_equal(field(found, "pressure"), field(expected, "pressure")));
        ck_assert_double_eq(field_number(found, "cycles"), field_number(expected, "cycles"));
    }
    const char *systems[] = {"--target=x86_64-apple-macos", "--target=x86_64-windows-msvc"};
    for (size_t i = 0; i < G_N_ELEMENTS(systems); i++) { /* these allot registers in their own ways */
        const char *text = OUTPUT("clang++", "-O1", "-g", "-S", "-o", "-", systems[i], "f.cpp");
        const json_t *result = MODELLED("skylake", save("f.s", text));
        ck_assert_str_eq(field_text(region_at(result, 0), "kind"), "loop");
        ASSERT_HAS(field_text(region_at(result, 0), "function"), "work");
    }
}

/* What the reader makes of copies of a listing must grow as they do. Its time is for a benchmark. */
TEST_EACH(ten_times_the_text_gives_ten_times_the_assembly, G_N_ELEMENTS(LISTINGS))
{
    const char *one = load(in_tree(g_strconcat("tests/listings/", LISTINGS[_i].file, NULL)));
    const reader_options options = {"f", .catalog = catalog_load(strings_new(), NULL),
                                    .warnings = VALUES_NEW(warning)};
    GString *text = g_string_new(NULL);
    unsigned lines[2];
    for (unsigned copies = 1; copies <= 200; copies++) {
        g_string_append(text, one);
        if (copies == 20 || copies == 200)
            lines[copies / 200] = assembly_read(text->str, &options, NULL)->lines->len;
    }
    ASSERT_BETWEEN((double)lines[1] / lines[0], 9.5, 10.5);
}

static const char LIBRARY[] =
    "static __attribute__((noinline)) long hidden(long h, long n) { while (n--) h = h * h + 1; return h; }\n"
    "long entry(long h, long n) { return hidden(h + 1, n); }\n"
    "static void add_plain(int *p) { p[0] += p[8]; }\n"
    "typedef int wide __attribute__((vector_size(32)));\n"
    "__attribute__((target(\"avx2\"))) static void add_avx2(int *p) { *(wide *)p += *(wide *)(p + 8); }\n"
    "int has_avx2;\nstatic void *choose(void) { return has_avx2 ? (void *)add_avx2 : (void *)add_plain; }\n"
    "void add(int *p) __attribute__((ifunc(\"choose\")));\n";

TEST(libraries_are_read_stripped_or_archived)
{
    NEEDS_LLVM;
    RUN(0, "cc", "-O2", "-g", "-fPIC", "-c", save("lib.c", LIBRARY));
    RUN(0, "cc", "-c", save("other.c", "int other(void) { return 1; }\n"));
    RUN(0, "ar", "rcs", "lib.a", "other.o", "lib.o");
    ck_assert_str_eq(
        field_text(region_at(MODELLED("skylake", "lib.a", "--function", "entry"), 0), "function"), "hidden");

    RUN(0, "cc", "-shared", "lib.o", "-o", "lib.so");
    RUN(0, "objcopy", "--only-keep-debug", "lib.so", "lib.debug");
    RUN(0, "objcopy", "--strip-all", "lib.so");
    const json_t *stripped = MODELLED("skylake", "lib.so", "--function", "entry");
    ck_assert_str_eq(field_text(region_at(stripped, 0), "kind"), "loop");
    ASSERT_HAS(warning_of(stripped, "jumps-into"), "sub_");

    RUN(0, "objcopy", "--add-gnu-debuglink=lib.debug", "lib.so");
    ck_assert_str_eq(field_text(region_at(MODELLED("skylake", "lib.so", "--function", "hidden"), 0), "kind"),
                     "loop");
    ASSERT_HAS(warning_of(MODELLED("skylake", "lib.so", "--function", "add"), "ifunc"), "This is add_avx2");
    ASSERT_HAS(warning_of(MODELLED("nehalem", "lib.so", "--function", "add"), "ifunc"), "This is add_plain");
}

TEST(a_jump_into_the_middle_of_another_function_is_followed)
{
    NEEDS_LLVM;
    RUN(0, "cc", "-shared", "-o", "x.so",
        save("x.s", ".globl entry, worker\nentry: movq %rdx, %rax\n jmp 1f\nworker: movl $1, %eax\n"
                    "1: imulq %rdi, %rax\n decq %rsi\n jnz 1b\n ret\n.section .note.GNU-stack\n"));
    const json_t *result = MODELLED("skylake", "x.so", "--function", "entry");
    ck_assert_str_eq(mnemonics_of(region_at(result, 0)), SPIN);
    ASSERT_HAS(warning_of(result, "jumps-into"), "worker");
}
