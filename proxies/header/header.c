#include "proxies/header/header.h"
#include "proxies/header/code.h"
#include "base/support/pattern.h"
#include "base/support/text.h"
#include "base/x86/host/target.h"

char *header_feature_macro(const description *extension, const char *feature)
{
    return g_ascii_strup(text_intern("PISA_%s_%s", extension->name, feature), -1);
}

const char *header_has_macro(const description *extension, const char *feature)
{
    g_autofree char *macro = header_feature_macro(extension, feature);
    return text_intern("PISA_HAS_%s", macro + strlen("PISA_"));
}

static void emit_features(code *out)
{
    EMIT(out, "\n/* Switch a feature with -DPISA_<EXTENSION>_<FEATURE>=0 or 1. PISA_HAS_... is 1 in the "
              "builds that\n"
              " * have its instructions, for code that would use another algorithm without them. */\n");
    g_autoptr(GPtrArray) seen = strings_new();
    EACH (instruction, proposed, out->extension->instructions) {
        if (strings_have(seen, proposed->feature))
            continue;
        strings_add(seen, proposed->feature);
        g_autofree char *macro = header_feature_macro(out->extension, proposed->feature);
        EMIT(out, "#ifndef %s\n#define %s %d\n#endif\n", macro, macro, !proposed->optional);
        EMIT(out, "#define %s (%s && PISA_BUILD != PISA_BUILD_baseline)\n",
             header_has_macro(out->extension, proposed->feature), macro);
    }
}

static void emit_instruction(code *out, const instruction *proposed)
{
    g_autofree char *feature = header_feature_macro(out->extension, proposed->feature);
    EMIT(out, "\n/* ---- %s: %s, of feature %s ---- */\n\n", proposed->name, proposed->mnemonic,
         proposed->feature);
    code_sequences(out, proposed);
    code_emulation(out, proposed);
    EMIT(out, "\n#if PISA_BUILD == PISA_BUILD_emulate\n");
    code_define(out, proposed, "emulate");

    /* pisa validate changes one instruction, the target. The others are real where they can be. */
    g_autofree char *bystander =
        g_strdup_printf("(defined(PISA_VALIDATE) && !defined(PISA_TARGET_%s))", proposed->name);
    if (proposed->real.text) {
        EMIT(out, "\n#elif PISA_BUILD == PISA_BUILD_native || %s\n", bystander);
        code_native(out, proposed);
        EMIT(out, "\n#elif PISA_BUILD == PISA_BUILD_real\n");
        code_assembly(out, proposed, &proposed->real, true);
        EMIT(out, "\n#elif PISA_USES_BASELINES || !%s\n", feature);
    } else {
        EMIT(out,
             "\n#elif PISA_USES_BASELINES || PISA_BUILD == PISA_BUILD_real || !%s || \\\n    "
             "PISA_BUILD == PISA_BUILD_native || %s\n",
             feature, bystander);
    }
    code_baseline(out, proposed);
    if (code_can_mark(proposed)) {
        EMIT(out, "#if PISA_BUILD == PISA_BUILD_marked && %s && !%s\n", feature, bystander);
        code_marked(out, proposed);
        EMIT(out, "#endif\n");
    }
    if (proposed->shell.text) {
        EMIT(out, "\n#elif PISA_BUILD == PISA_BUILD_whole\n");
        code_assembly(out, proposed, &proposed->shell, true);
        EMIT(out, "\n#elif PISA_BUILD == PISA_BUILD_lean\n");
        code_assembly(out, proposed, &proposed->lean_shell, true);
    }
    if (proposed->proxy.text) {
        EMIT(out, "\n#elif PISA_BUILD == PISA_BUILD_proxy\n");
        code_assembly(out, proposed, &proposed->proxy, true);
        EMIT(out, "\n#else /* cautious */\n");
        code_assembly(out, proposed, instruction_cautious(proposed), true);
    } else {
        EMIT(out, "\n#else\n#error \"the stand-ins of %s have not been built\"\n", proposed->name);
    }
    EMIT(out, "#endif\n");
}

/* Every name in <immintrin.h> starts with an underscore. */
static bool needs_intrinsics(const description *extension)
{
    EACH (instruction, proposed, extension->instructions) {
        EACH (operand, item, proposed->operands)
            if (*item->type->name == '_')
                return true;
        const char *texts[] = {proposed->prototype.text, proposed->lane.text, proposed->emulate.text,
                               proposed->baseline.text, proposed->native.text};
        for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
            if (texts[i] && pattern_matches("\\b_(?!_(int128|builtin|asm|volatile))", texts[i]))
                return true;
    }
    return extension->requires->len > 0;
}

char *header_generate(const description *extension)
{
    code file = {.text = g_string_new(NULL), .extension = extension}, *out = &file;
    const char *name = extension->name;
    const char *target = strings_join(extension->requires, ",");
    EMIT(out,
         "/* The %s extension. pisa generates this file from the description: edit that instead.\n"
         " * Choose a build with -DPISA_MODE=emulate|baseline|proxy|cautious; the default is baseline.\n"
         " * Under proxy and cautious the results are garbage, and only the time means anything. */\n"
         "#if !defined(PISA_HEADER_%s) && !defined(__ASSEMBLER__)\n#define PISA_HEADER_%s\n%s#include "
         "<pisa/detail/extension.h>\n\n"
         "enum { pisa_extension_%s };\nPISA_MARK(%s)\n",
         name, name, name, needs_intrinsics(extension) ? "#include <pisa/detail/vectors.h>\n" : "", name,
         name);
    const char *needs = *target ? target : X86_LEAST_FEATURE;
    EMIT(out, "#define PISA_INTRINSIC_%s PISA_INLINE PISA_NEEDS(\"%s\")\n", name, needs);
    EMIT(out, "#define PISA_EMULATION_%s PISA_EMULATED PISA_NEEDS(\"%s\")\n", name, needs);
    EMIT(out, "#define PISA_EXPORT_%s PISA_EXPORT PISA_NEEDS(\"%s\")\n", name, needs);
    emit_features(out);
    EMIT(out, "\nPISA_GENERATED_BEGIN\n");
    EACH (instruction, proposed, extension->instructions)
        emit_instruction(out, proposed);
    EMIT(out, "\nPISA_GENERATED_END\n#endif\n");
    return g_string_free(file.text, FALSE);
}
