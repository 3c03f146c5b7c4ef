/* A wrong match cannot pass. With --values replayed, every match is replaced by its emulation, and the
 * program must print what it does today. */
#include "tests/harness.h"

enum { FUNCTIONS = 300, REGISTERS = 6, WORDS = 24 };

static const char *const NAMES[REGISTERS][3] = {{"%rax", "%eax", "%al"}, {"%rcx", "%ecx", "%cl"},
                                                {"%rdx", "%edx", "%dl"}, {"%rsi", "%esi", "%sil"},
                                                {"%r8", "%r8d", "%r8b"}, {"%r9", "%r9d", "%r9b"}};

/* A, B and C are registers, with l for 32 bits and b for 8; U, V and W are vectors; M is memory; I and J add
 * up to 64, and K is below 32. Flags are read only where the line before has set them. */
static const char *const SEQUENCES[] = {
    "mov A,B; shl I,B; shr J,A; or B,A",
    "mov A,B; mov A,C; shr J,C; shl I,B; or B,C",
    "mov M,A; mov M,B; shl I,A; shr J,B; or A,B",
    "mov A,B; shl I,B; shr I,A; or B,A",
    "mov Al,Bl; shl I,B; shr J,A; or B,A",
    "mov A,B; shl I,B; shr J,A; or B,A\nsetz Cb",
    "not A; and B,A",
    "not A; and A,B",
    "not A; and M,A",
    "mov M,A; not A; mov A,C; and C,B",
    "not Al; and B,A",
    "not A; and A,A",
    "imul Al,Bl; add Cl,Bl",
    "imul Ml,Bl; add Bl,Cl",
    "imul Al,Bl; add Cl,Bl\nadc A,C",
    "imul Al,Al; add Al,Al",
    "imul Al,Bl; add C,B",
    "imul Al,Bl; add Ml,Bl",
    "pxor U,V; pslld K,V",
    "pxor M,V; movdqa V,W; pslld K,W",
    "movdqa U,W; pxor V,W; pslld K,W; por W,U",
};

static const char *const OTHERS[] = {
    "mov A,B",
    "mov Al,Bl",
    "mov Ab,Bb",
    "add A,B",
    "xor Al,Bl",
    "lea 3(A,B),C",
    "mov A,M",
    "mov M,A",
    "xchg A,B",
    "add A,M",
    "cmp A,B\ncmovb C,A",
    "movq A,U",
    "movq U,A",
    "paddd U,V",
    "movdqa U,M",
    "movdqa U,V",
    "movss U,V",
    "mul A",
    "rol %cl,A",
    "push A\npop B",
    "test $1,Ab\njz 1f\ninc B\n1:",
    "call nothing",
    "cmp A,B\nnot C\nand A,C\nsetb Bb",
    "stc\nnot A\nand B,A\nadc C,B",
};

static int below(GRand *random, size_t count)
{
    return g_rand_int_range(random, 0, (int)count);
}

static GPtrArray *instance_of(GRand *random, const char *pattern)
{
    const int bits = 1 + below(random, 63), word = 2 * below(random, WORDS / 2);
    int numbers[G_MAXINT8 + 1] = {0}; /* by letter */
    for (int i = 0; i < 3; i++)
        numbers['A' + i] = numbers['U' + i] = below(random, REGISTERS);
    g_autoptr(GString) text = g_string_new(NULL);
    for (const char *at = pattern; *at; at++) {
        const int width = at[1] == 'l' ? 1 : at[1] == 'b' ? 2 : 0;
        if (strchr("ABC", *at))
            g_string_append(text, NAMES[numbers[*at & G_MAXINT8]][width]);
        else if (strchr("UVW", *at))
            g_string_append_printf(text, "%%xmm%d", numbers[*at & G_MAXINT8]);
        else if (strchr("IJK", *at))
            g_string_append_printf(text, "$%d", *at == 'I' ? bits : *at == 'J' ? 64 - bits : bits % 32);
        else if (*at == 'M')
            g_string_append_printf(text, "%d(%%rdi)", 8 * word);
        else
            g_string_append_c(text, *at);
        at += strchr("ABCM", *at) && width > 0;
    }
    return strings_split(text->str, ";");
}

/* Two sequences are shuffled into each other, among other instructions. */
static void add_stretch(GString *code, GRand *random)
{
    g_autoptr(GPtrArray) first = instance_of(random, SEQUENCES[below(random, G_N_ELEMENTS(SEQUENCES))]);
    g_autoptr(GPtrArray) second = instance_of(random, SEQUENCES[below(random, G_N_ELEMENTS(SEQUENCES))]);
    while (first->len + second->len > 0) {
        g_autoptr(GPtrArray) other = instance_of(random, OTHERS[below(random, G_N_ELEMENTS(OTHERS))]);
        GPtrArray *from = below(random, 5) == 0                              ? other
                          : first->len && (!second->len || below(random, 4)) ? first
                                                                             : second;
        g_string_append_printf(code, "%s\n", (char *)from->pdata[0]);
        g_ptr_array_remove_index(from, 0);
    }
}

/* Half are loops. In half, the other registers are all in use, so that stand-ins must borrow. */
static void add_function(GString *code, GRand *random, int number)
{
    const bool loops = number & 1, is_crowded = number & 2;
    g_string_append_printf(code, ".globl f%d\n.type f%d, @function\nf%d:\n", number, number, number);
    for (int i = 0; i < REGISTERS; i++)
        g_string_append_printf(code, "mov %d(%%rdi), %s\nmovdqa %d(%%rdi), %%xmm%d\n", 8 * i, NAMES[i][0],
                               16 * i + 96, i);
    if (is_crowded)
        g_string_append(code, ".irp r, 10, 11\nmov \\r(%rdi), %r\\r\n.endr\n");
    g_string_append(code, "pushq $3\n9:\n");
    for (int i = below(random, 3); i >= 0; i--)
        add_stretch(code, random);
    g_string_append(code, loops ? "subq $1, (%rsp)\njnz 9b\nadd $8, %rsp\n" : "add $8, %rsp\n");
    if (is_crowded)
        g_string_append(code, ".irp r, r10, r11, rax, rcx, rdx, rsi, r8, r9\nadd %\\r, 88(%rdi)\n.endr\n");
    for (int i = 0; i < REGISTERS; i++)
        if (below(random, 3) == 0)
            g_string_append_printf(code, "mov %s, %d(%%rdi)\nmovdqa %%xmm%d, %d(%%rdi)\n", NAMES[i][0], 8 * i,
                                   i, 16 * i + 96);
    g_string_append_printf(code, "xor %%eax, %%eax\nret\n.size f%d, . - f%d\n", number, number);
}

static void save_main(void)
{
    g_autoptr(GString) text = g_string_new(
        "#include <stdio.h>\nstatic _Alignas(16) unsigned long s[24], sum = 1;\n"
        "static void try(void (*f)(unsigned long *)) {\n"
        "for (int i = 0; i < 24; i++) s[i] = sum = sum * 6364136223846793005 + 1;\n"
        "f(s);\nfor (int i = 0; i < 24; i++) sum = (sum ^ s[i] ^ s[i] >> 32) * 0x100000001b3; }\n"
        "int main(void) {\n");
    for (int i = 0; i < FUNCTIONS; i++)
        g_string_append_printf(text, "void f%d(unsigned long *); try(f%d); try(f%d);\n", i, i, i);
    save("main.c", g_strconcat(text->str, "printf(\"%lx\\n\", sum); }\n", NULL));
}

/* It leaves out llvm-mca, which is slow on so much code. */
static const json_t *project_replayed(const char *cc, const char *file)
{
    save_main();
    const json_t *result =
        result_at(RECORD(0, "project", "--cc", cc, "--isa", in_tree("tests/cases/fused.yaml"), "--values",
                         "replayed", "--llvm-mca", "false", "--build",
                         text_intern("$CC -O2 main.c %s -o app", file), "--run", "./app"),
                  0);
    ck_assert_str_eq(field_text(result, "values"), "replayed");
    ck_assert_str_eq(field_text(result, "status"), "ok");
    return result;
}

SLOW_TEST_EACH(random_assembly_prints_the_same_with_its_matches_emulated, 4)
{
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)_i);
    g_autoptr(GString) code = g_string_new(".text\nnothing: ret\n");
    for (int i = 0; i < FUNCTIONS; i++)
        add_function(code, random, i);
    g_string_append(code, ".section .note.GNU-stack, \"\", @progbits\n");
    const json_t *result = project_replayed(COMPILERS[_i % 2], save("random.s", code->str));
    ck_assert_double_gt(field_number(result, "sites.turnq"), 5);
    ck_assert_double_gt(field_number(result, "sites.clearq"), 5);
    ck_assert_double_gt(field_number(result, "sites.maddl"), 5);
    ck_assert_double_gt(field_number(result, "sites.pxorshift"), 5);
    ck_assert_uint_gt(json_array_size(field(result, "near_misses")), 0);
}

static const char *expression(GRand *random, int depth)
{
    if (depth == 0)
        return below(random, 2) ? text_intern("s[%d]", below(random, WORDS))
                                : text_intern("v%d", below(random, 3));
    const char *a = expression(random, depth - 1), *b = expression(random, below(random, (size_t)depth));
    const char *c = expression(random, 0);
    const char *const FORMS[] = {text_intern("(~%s & %s)", a, b),
                                 text_intern("(0UL + ((unsigned)%s * (unsigned)%s + (unsigned)%s))", a, b, c),
                                 text_intern("(%s < %s ? %s : 7)", a, b, c),
                                 text_intern("(%s + %s)", a, b),
                                 text_intern("(%s ^ %s >> 7)", a, b),
                                 text_intern("(s[%s %% 24] ^ %s)", a, b)};
    return FORMS[below(random, G_N_ELEMENTS(FORMS))];
}

SLOW_TEST_EACH(random_c_prints_the_same_with_its_matches_emulated, 2)
{
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)_i);
    g_autoptr(GString) code = g_string_new(NULL);
    for (int i = 0; i < FUNCTIONS; i++) {
        g_string_append_printf(
            code, "void f%d(unsigned long *s) {\nunsigned long v0 = s[0], v1 = s[1], v2 = s[2];\n", i);
        for (int k = 0; k < 4; k++) {
            const char *from = expression(random, 3);
            g_string_append_printf(code, "%s = %s;\n", expression(random, 0), from);
        }
        g_string_append(code, "s[0] ^= v0, s[1] ^= v1; }\n");
    }
    const json_t *result = project_replayed(COMPILERS[_i], save("random.c", code->str));
    ck_assert_double_gt(field_number(result, "sites.clearq"), 20);
    ck_assert_double_gt(field_number(result, "sites.maddl"), 20);
}
