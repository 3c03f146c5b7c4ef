#include "mca/model/roles.h"
#include "base/support/text.h"
#include "base/x86/models/samples.h"

#define ROLE(kind) (1U << (kind))

static const role_set VECTOR_ROLES = ROLE(SAMPLE_ROLES) - ROLE(SAMPLE_VECTOR_ADD);

char *roles_input(void)
{
    GString *text = g_string_new(NULL);
    for (x86_sample kind = 0; kind < SAMPLES; kind++)
        g_string_append_printf(text, "# LLVM-MCA-BEGIN sample%u\n%s\n# LLVM-MCA-END\n", (unsigned)kind,
                               x86_sample_text(kind));
    return g_string_free(text, FALSE);
}

static double latency_of(const mca_answer *answer, x86_sample kind)
{
    const GArray *lines = ((region_figures *)answer->regions->pdata[kind])->lines;
    return lines->len ? g_array_index(lines, line_figures, 0).latency : 0;
}

model_traits *roles_read(const mca_answer *answer)
{
    model_traits *traits = g_new0(model_traits, 1);
    traits->roles = g_array_set_size(VALUES_NEW(role_set), answer->resources->len);
    if (answer->regions->len != SAMPLES)
        return traits;
    for (x86_sample kind = 0; kind < SAMPLE_ROLES; kind++)
        EACH_VALUE (resource_use, use, ((region_figures *)answer->regions->pdata[kind])->uses)
            if (use->cycles > 0)
                g_array_index(traits->roles, role_set, use->resource) |= ROLE(kind);
    for (unsigned i = 0; i < answer->resources->len; i++) {
        role_set *roles = &g_array_index(traits->roles, role_set, i);
        if (strstr(answer->resources->pdata[i], "Div"))
            *roles = ROLE(SAMPLE_DIVIDE);
        else if (*roles != ROLE(SAMPLE_DIVIDE)) /* a division is spread over ports that do not divide */
            *roles &= ~ROLE(SAMPLE_DIVIDE);
        if (*roles & ROLE(SAMPLE_LOAD))
            *roles &= ~ROLE(SAMPLE_VECTOR_LOAD);
        if (*roles & ROLE(SAMPLE_STORE))
            *roles &= ~ROLE(SAMPLE_VECTOR_STORE);
    }
    traits->scalar_load = latency_of(answer, SAMPLE_ADD_FROM_MEMORY) - latency_of(answer, SAMPLE_ADD);
    traits->float_load =
        latency_of(answer, SAMPLE_FLOAT_ADD_FROM_MEMORY) - latency_of(answer, SAMPLE_FLOAT_ADD);
    traits->vector_load =
        latency_of(answer, SAMPLE_VECTOR_ADD_FROM_MEMORY) - latency_of(answer, SAMPLE_VECTOR_ADD);
    return traits;
}

void model_traits_free(model_traits *traits)
{
    g_array_unref(traits->roles);
    g_free(traits);
}

role_set roles_of(const model_traits *traits, unsigned resource)
{
    return resource < traits->roles->len ? g_array_index(traits->roles, role_set, resource) : 0;
}

role_set roles_narrowed(role_set roles, bool vector)
{
    const role_set kept = roles & (vector ? VECTOR_ROLES : ~VECTOR_ROLES);
    return kept ? kept : roles;
}

const char *roles_in_words(role_set roles)
{
    static const struct {
        const char *family, *work;
    } WORDS[SAMPLE_ROLES] = {
        [SAMPLE_ADD] = {"integer ", "adds"},
        [SAMPLE_SHIFT] = {"integer ", "shifts"},
        [SAMPLE_MULTIPLY] = {"integer ", "multiplies"},
        [SAMPLE_DIVIDE] = {"", "division"},
        [SAMPLE_JUMP] = {"", "jumps"},
        [SAMPLE_LOAD] = {"", "loads"},
        [SAMPLE_STORE] = {"", "stores"},
        [SAMPLE_VECTOR_ADD] = {"vector ", "adds"},
        [SAMPLE_VECTOR_SHIFT] = {"vector ", "shifts"},
        [SAMPLE_SHUFFLE] = {"vector ", "shuffles"},
        [SAMPLE_VECTOR_MULTIPLY] = {"vector ", "multiplies"},
        [SAMPLE_VECTOR_LOAD] = {"vector ", "loads"},
        [SAMPLE_VECTOR_STORE] = {"vector ", "stores"},
        [SAMPLE_FLOAT_ADD] = {"floating-point ", "adds"},
        [SAMPLE_FLOAT_MULTIPLY] = {"floating-point ", "multiplies"},
    };
    g_autoptr(GPtrArray) families = strings_new();
    for (x86_sample kind = 0; kind < SAMPLE_ROLES;) {
        const char *family = WORDS[kind].family;
        g_autoptr(GPtrArray) work = strings_new();
        for (; kind < SAMPLE_ROLES && g_str_equal(WORDS[kind].family, family); kind++)
            if (roles & ROLE(kind))
                strings_add(work, WORDS[kind].work);
        if (work->len > 0)
            strings_addf(families, "%s%s", family, strings_in_words(work));
    }
    return strings_join(families, "; ");
}

const char *roles_in_brief(role_set roles)
{
    const role_set moves =
        ROLE(SAMPLE_LOAD) | ROLE(SAMPLE_STORE) | ROLE(SAMPLE_VECTOR_LOAD) | ROLE(SAMPLE_VECTOR_STORE);
    if (!(roles & (ROLE(SAMPLE_ADD) | ROLE(SAMPLE_VECTOR_ADD))))
        return roles_in_words(roles);
    return text_intern("%s arithmetic%s%s", roles & ROLE(SAMPLE_ADD) ? "integer" : "vector",
                       roles & moves ? "; " : "", roles_in_words(roles & moves));
}
