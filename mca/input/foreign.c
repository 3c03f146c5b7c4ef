#include "mca/input/foreign.h"
#include "base/support/pattern.h"
#include "base/support/text.h"

const char *foreign_binary(const GString *bytes)
{
    static const char *const MAGIC[][2] = {
        {"\xcf\xfa\xed\xfe", "a Mach-O file, for macOS"},
        {"\xca\xfe\xba\xbe", "a Mach-O file, for macOS"},
        {"MZ", "a Windows program"},
        {"\x64\x86", "a Windows object file"},
    };
    if (strlen(bytes->str) == bytes->len)
        return NULL;
    if (g_str_has_prefix(bytes->str, "BC\xc0\xde"))
        return "this is LLVM bitcode, not machine code. Compile it with clang -S, or build without -flto.";
    for (size_t i = 0; i < G_N_ELEMENTS(MAGIC); i++)
        if (g_str_has_prefix(bytes->str, MAGIC[i][0]))
            return text_intern("this is %s, and pisa opens only ELF. Give it the text from llvm-objdump -d.",
                               MAGIC[i][1]);
    return NULL;
}

const char *foreign_32_bit(const char *text)
{
    const bool declared = pattern_matches(
        "(?i)file format \\S*i386|^\\h*+(\\.code(16|32)|\\[?bits\\h+(16|32)|\\.model\\h+flat)\\b", text);
    const bool narrow_stack = pattern_matches(
        "(?i)^[^#;\\n]*?(\\(%e[sb]p\\b|\\[e[sb]p\\b|\\b(push|pop)l?\\h+%?e([abcd]x|[sd]i|bp)\\b)", text);
    const bool wide = pattern_matches("(?i)\\br([abcd]x|[sd]i|[sbi]p|[89]|1[0-5])\\b", text);
    return (declared || narrow_stack) && !wide
               ? "this is 32-bit x86 code, and pisa reads only x86-64. Compile it with -m64."
               : NULL;
}

const char *foreign_text(const char *text)
{
#define OTHER_CPU(name) "this is " name " code, and pisa reads only x86-64. Compile it for that."
    static const char *const SIGNS[][2] = {
        {"^(target (triple|datalayout) = |define .*@.*\\{$|\\h++%[\\w.]++ = (load|add|phi|getelementptr) )",
         "this is LLVM IR, not assembly. Compile it first, with clang -S or llc."},
        {"^\\h*+(GROUP|INPUT) ?\\(",
         "this is a linker script, which only names libraries. Give one of the files that it names."},
        {"file format \\S*(aarch64|arm64)|^\\h*+\\.arch\\h+armv[89]|\\b(ld|st)(r|p|ur|1[bhwd]?)\\h+\\{? "
         "?[xwqdsvz]\\d|"
         "\\b(add|sub|mul|mov|cmp|eor)s?\\h+[xw]\\d\\d?, ?([xw#]|sp)|\\bv\\d\\d?\\.(2d|4s|8h|16b)\\b",
         OTHER_CPU("ARM (AArch64)")},
        {"file format \\S*arm|\\bbx\\h+lr\\b|\\b(ldr|str)[bhd]?\\h+r\\d|\\b(add|sub|mul|mov)s?\\h+r[0-7], "
         "?[r#]",
         OTHER_CPU("32-bit ARM")},
        {"file format \\S*riscv|\\b(addiw?|[ls][dw]|add|mul)\\h+([ast]\\d|sp|ra), ?([ast]\\d|sp|-?\\d+\\()",
         OTHER_CPU("RISC-V")},
        {"file format \\S*powerpc|^\\h++(blr|mflr\\h+r?\\d+)$", OTHER_CPU("POWER")},
        {"^<(?!L\\d++>).*>:$",
         "this dump has no addresses, so its jumps cannot be followed. Make it without --no-addresses."},
        {"^TEXT .*\\(SB\\)",
         "this is Go's own assembly. Build it, and give pisa the program with --function."},
        {"^\\h*+(static |void |int |unsigned ).*\\) ?\\{",
         "this looks like C. Save it in a file whose name ends in .c."},
    };
#undef OTHER_CPU
    for (size_t i = 0; i < G_N_ELEMENTS(SIGNS); i++)
        if (pattern_matches(SIGNS[i][0], text))
            return SIGNS[i][1];
    const bool long_enough = pattern_matches("^(\\h++[a-z][\\w.]*+\\h++[^\\n]*+\\n){4}", text);
    if (long_enough && !pattern_matches("(?i)\\b([re]([abcd]x|[sd]i|[sb]p)|[xyz]mm\\d++)\\b", text))
        return "this does not look like x86-64 code, which is all that pisa reads. Compile it for that.";
    return NULL;
}
