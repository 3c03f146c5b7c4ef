#include "pisa/engine/trial.h"
#include "pisa/toolchain/compiler.h"
#include "base/support/text.h"

static void trial_free(trial *t)
{
    result_unref(t->result);
    findings_free(t->findings);
    g_free(t);
}

GPtrArray *trial_list_new(void)
{
    return LIST_NEW(trial_free);
}

static result *result_for(const program *p, const char *kernel)
{
    const GPtrArray *functions = p->tools->options->functions;
    result *r = result_new(functions->len ? strings_join(functions, " and ") : kernel, p->path);
    r->functions = functions->len ? strings_copy(functions) : NULL;
    r->own_build = p->own_build;
    warnings_extend(r->warnings, p->warnings);
    r->unit = "element";
    r->features = strings_copy(p->features);
    r->extensions = strings_new();
    EACH (description, extension, p->extensions)
        strings_add(r->extensions, extension->name);
    r->flags = strings_copy(p->flags);
    compiler_target_flags(p, !p->missing, r->flags);
    strings_extend(r->flags, p->user_flags);
    return r;
}

trial *trial_add(GPtrArray *trials, const engine_options *options, const build *emulation, const char *kernel)
{
    trial *t = g_new(trial, 1);
    *t = (trial){
        .options = options,
        .emulation = emulation,
        .kernel = text_keep(kernel),
        .effort = 1,
        .result = result_for(emulation->program, kernel),
        .findings = findings_new(),
    };
    g_ptr_array_add(trials, t);
    return t;
}

void trial_refuse_unfair(const trial *t, const char *line, const char *why)
{
    result *r = t->result;
    if (!trial_alive(t) || r->unfair)
        return;
    r->unfair = text_intern("%s: in %s, %s", line ? line : r->file, t->kernel, why);
    if (t->measures_error)
        return;
    r->source_line = line;
    result_refuse(r, RESULT_UNFAIR, STATUS_KERNEL, "%s", r->unfair);
}

bool trial_alive(const trial *t)
{
    return result_alive(t->result);
}

contender contender_of(entrant which, const build *b)
{
    contender c = {which, entrant_name(which), b, ENTRY_RUN};
    if (which == ENTRANT_REFERENCE)
        c.entry = ENTRY_REFERENCE;
    else if (which == ENTRANT_OWN_BASELINE)
        c.entry = ENTRY_BASELINE;
    return c;
}

static void contender_free(contender *c)
{
    g_clear_pointer(&c->samples, g_array_unref);
    g_clear_pointer(&c->doubled, g_array_unref);
    g_clear_pointer(&c->unreplayed, g_array_unref);
    g_clear_pointer(&c->shares, g_array_unref);
    g_free(c);
}

GPtrArray *contenders_new(void)
{
    return LIST_NEW(contender_free);
}

contender *contenders_add(GPtrArray *list, entrant which, const build *b)
{
    contender *c = g_new(contender, 1);
    *c = contender_of(which, b);
    g_ptr_array_add(list, c);
    return c;
}
