#include "base/x86/host/target.h"
#include "base/support/text.h"
#include "base/x86/host/cpu.h"

bool x86_includes_avx512(const GPtrArray *features)
{
    EACH (char, feature, features)
        if (g_str_has_prefix(feature, "avx512"))
            return true;
    return false;
}

/* Without AVX-512 in the extensions, the compiler must not slip the proposal's AVX-512 form in. */
static void choose_width(bool avx512, GPtrArray *flags)
{
    strings_add(flags, avx512 ? "-mprefer-vector-width=512" : "-mno-avx512f");
}

void x86_host_flags(bool avx512, bool has_avx10, GPtrArray *flags)
{
    g_autoptr(GPtrArray) disabled = cpu_disabled();
    if (has_avx10 && (!avx512 || disabled->len > 0)) {
        strings_add(flags, "-march=x86-64");
        strings_add(flags, "-mtune=native");
        g_autoptr(GPtrArray) known = cpu_known_features();
        EACH (char, feature, known)
            if (cpu_has(feature) && (avx512 || !g_str_has_prefix(feature, "avx512")))
                strings_addf(flags, "-m%s", feature);
    } else {
        strings_add(flags, X86_NATIVE_FLAG);
        EACH (char, feature, disabled)
            strings_addf(flags, "-mno-%s", feature);
    }
    choose_width(avx512, flags);
}

void x86_modelled_flags(bool avx512, const GPtrArray *features, GPtrArray *flags)
{
    strings_add(flags, avx512 ? "-march=icelake-server" : "-march=haswell");
    EACH (char, feature, features)
        strings_addf(flags, "-m%s", feature);
    choose_width(avx512, flags);
}

const char *x86_jump_padding_flag(bool clang)
{
    const char *core = cpu_identify().core;
    if (!core || !g_str_has_prefix(core, "Skylake"))
        return NULL;
    return clang ? "-mbranches-within-32B-boundaries" : "-Wa,-mbranches-within-32B-boundaries";
}
