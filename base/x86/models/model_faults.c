#include "base/x86/models/model_faults.h"
#include "base/support/pattern.h"
#include "base/support/text.h"

/* Each instruction that matches is modelled as its replacement, which has the right ports in that model and
 * reads and writes the same registers. The first row that matches counts. */
static const struct {
    const char *pattern, *replacement;
} CORRECTIONS[] = {
    {"^vpsub[bwdq] (%zmm\\d+), \\1, %zmm\\d+$", "\\0"}, /* an idiom for zero, which takes no port */
    {"^vp(?:add|sub)q (.*%zmm.*)$", "vpandq \\1"},
    {"^vp(?:add|sub)[bwd] (.*%zmm.*)$", "vpandd \\1"},
    {"^vpternlog([dq]) \\$\\w+, (.*%zmm\\d+ \\{%k\\d\\})( \\{z\\})?$", "vpand\\1 \\2"},
    /* Only a merging mask makes the replacement read its destination. Compilers take k7 last. */
    {"^vpternlog([dq]) \\$\\w+, (.*%zmm\\d+)$", "vpand\\1 \\2 {%k7}"},
    {"^v(?:mov(?:dq[au]\\d+|ntdqa|[au]p[sd])|pbroadcast[dq]|broadcast(?:s[sd]|[if]\\d\\dx\\d)) "
     "(.*\\)), %zmm(\\d+)$",
     "vmovq \\1, %xmm\\2"},
};

bool model_shuts_port_1(const char *prefix)
{
    return text_among(prefix, "SKX ICX SPR");
}

char *model_corrected_form(const char *prefix, const char *text, const x86_instruction *facts)
{
    if (facts->vector_bits != 512 || !text_among(prefix, "SKX ICX"))
        return NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(CORRECTIONS); i++)
        if (pattern_matches(CORRECTIONS[i].pattern, text)) {
            char *corrected = g_strdup(text);
            pattern_replace(&corrected, CORRECTIONS[i].pattern, CORRECTIONS[i].replacement);
            return corrected;
        }
    return NULL;
}

/* llvm-mca gives a call 100 cycles, which then clog its queue, and has only a placeholder for endbr64. */
char *model_plain_form(const char *text, const x86_instruction *facts)
{
    if (facts->landing)
        return g_strdup("nop");
    const char *operand = strchr(text, ' ');
    if (facts->flow == FLOW_CALL && g_str_has_prefix(text, "call") && operand)
        return g_strconcat(facts->direct ? "jmp" : "jmpq", operand, NULL);
    return NULL;
}

/* The models of Ice Lake and Sapphire Rapids were measured on client cores: see LLVM's issue 81504. */
bool model_has_second_multiplier(const char *cpu, const char *text, const x86_instruction *facts)
{
    return facts->vector_bits == 512 &&
           text_among(cpu, "icelake-server sapphirerapids emeraldrapids graniterapids graniterapids-d") &&
           pattern_matches("^v(fn?m|(add|sub|mul)p[sd]|pmul|pmaddwd|pmaddubsw)", text);
}
