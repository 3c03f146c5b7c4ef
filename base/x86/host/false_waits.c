#include "base/x86/host/false_waits.h"
#include "base/support/pattern.h"
#include "base/support/text.h"
#include "base/x86/registers.h"

#define COUNTS_BITS "popcnt popcntl popcntq"
#define COUNTS_ZEROS "lzcnt lzcntl lzcntq tzcnt tzcntl tzcntq"

/* These follow the FalseDeps tunings in LLVM's X86.td. */
const char *x86_false_waits(const char *core)
{
    static const char *const BY_CORE[][2] = {
        {",Sandy Bridge,Ivy Bridge,Skylake,Skylake-X,Silvermont,Goldmont,Gracemont,Sierra Forest,Grand "
         "Ridge,",
         COUNTS_BITS},
        {",Haswell,Broadwell,", COUNTS_BITS " " COUNTS_ZEROS},
        {",Alder Lake,Raptor Lake,Meteor Lake,Arrow Lake,Lunar Lake,Sapphire Rapids,Emerald Rapids,Granite "
         "Rapids,Panther Lake,Wildcat Lake,Nova Lake,Diamond Rapids,Clearwater Forest,",
         "vpmullq vpermd vpermq vpermps vpermpd vrangeps vrangepd vrangess vrangesd vgetmantps vgetmantpd "
         "vgetmantss vgetmantsd vgetmantsh vfmulcph vfmulcsh vfcmulcph vfcmulcsh"},
    };
    for (size_t i = 0; core && i < G_N_ELEMENTS(BY_CORE); i++)
        if (strstr(BY_CORE[i][0], text_intern(",%s,", core)))
            return BY_CORE[i][1];
    return "";
}

static bool names_register(const char *operands, int number)
{
    for (const char *at = operands; (at = strchr(at, '%')); at++) {
        g_autofree char *name = g_strndup(at, 1 + text_identifier_length(at + 1));
        if (x86_register_parse(name, NULL) == number)
            return true;
    }
    return false;
}

const char *x86_wait_breaker(const char *instruction, const char *mnemonics)
{
    enum { MNEMONIC = 1, SOURCES, DESTINATION, MASKING, FIRST_HIGH_VECTOR = X86_FIRST_VECTOR + 16 };
    g_auto(GStrv) parts = pattern_groups("^\\h*+(\\w++)\\h(.*),\\h*+(%\\w++)\\h*+(\\{.*)?$", instruction);
    if (!parts || !text_among(parts[MNEMONIC], mnemonics) ||
        (*parts[MASKING] && !strstr(parts[MASKING], "{z}")))
        return NULL;
    unsigned bits;
    const int number = x86_register_parse(parts[DESTINATION], &bits);
    if (number == X86_NO_REGISTER || bits < 32 || REGISTER(number) & X86_MASKS ||
        names_register(parts[SOURCES], number))
        return NULL;
    if (REGISTER(number) &
        X86_SCALARS) { /* only where the flags are about to be written may xor change them */
        const char *name = x86_register_name(number, 32);
        return text_among(parts[MNEMONIC], COUNTS_BITS " " COUNTS_ZEROS)
                   ? text_intern("xorl %s, %s", name, name)
                   : text_intern("movl $0, %s", name);
    }
    const char *name = x86_register_name(number, 128);
    if (*parts[MNEMONIC] != 'v')
        return text_intern("pxor %s, %s", name, name);
    return text_intern("%s %s, %s, %s", number >= FIRST_HIGH_VECTOR ? "vpxord" : "vpxor", name, name, name);
}
