#include "pisa/tree/wrapped.h"
#include "base/support/text.h"

child *wrapped_compiler(const wrapped *w)
{
    child *compiler = child_new(w->compiler, NULL);
    for (unsigned i = SETTINGS; i < w->settings->len; i++)
        child_add(compiler, wrapped_setting(w, i), NULL);
    return compiler;
}

void wrapped_add_headers(const wrapped *w, child *compiler)
{
    child_add(compiler, "-I", wrapped_setting(w, SETTING_HEADERS), "-I", wrapped_setting(w, SETTING_INCLUDE),
              NULL);
}

void wrapped_add_lines(const wrapped *w, GPtrArray *flags)
{
    strings_add(flags, "-g1");
    strings_add(flags, wrapped_setting(w, SETTING_PREFIX_MAP));
}

void wrapped_take(const wrapped *w, const child *tool)
{
    g_string_append(w->outcome->out, tool->out->str);
    g_string_append(w->outcome->err, tool->err->str);
    if (!child_succeeded(tool))
        w->outcome->status = tool->end == CHILD_EXITED ? tool->code : 1;
}

bool wrapped_run(const wrapped *w, child *tool, GError **error)
{
    if (!child_run(tool, error))
        return false;
    wrapped_take(w, tool);
    return true;
}
