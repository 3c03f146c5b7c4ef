#include "tests/harness.h"

const char *const COMPILERS[2] = {"gcc", "clang"};

static char *tree;

const char *in_tree(const char *relative)
{
    return g_build_filename(tree, relative, NULL);
}

const char *in_build(const char *relative)
{
    return g_build_filename(g_path_get_dirname(own_executable()), relative, NULL);
}

const char *save(const char *name, const char *text)
{
    ck_assert(file_write(name, text, NULL));
    return name;
}

const char *load(const char *path)
{
    char *text = NULL;
    ck_assert_msg(g_file_get_contents(path, &text, NULL, NULL), "cannot read %s", path);
    return text;
}

child *run_argv(int status, const char *const *argv)
{
    child *process = child_new(argv[0], NULL);
    while (*++argv)
        child_add(process, *argv, NULL);
    ck_assert(child_run(process, NULL));
    const char *message = strstr(process->out->str, "\"message\"");
    ck_assert_msg(process->end == CHILD_EXITED && process->code == status,
                  "%.300s %s, not %d: %.1200s %.600s", strings_join(process->argv, " "),
                  child_describe(process), status, process->err->str, message ? message : process->out->str);
    return process;
}

json_t *record_of(const child *process)
{
    json_t *record = json_loads(process->out->str, 0, NULL);
    ck_assert_msg(record, "not JSON: %.500s", process->out->str);
    return record;
}

json_t *result_at(const json_t *record, size_t index)
{
    json_t *result = json_array_get(field(record, "results"), index);
    ck_assert_ptr_nonnull(result);
    return result;
}

const char *warning_of(const json_t *result, const char *code)
{
    EACH_JSON (warning, field(result, "warnings"))
        if (field_is(warning, "code", code))
            return field_text(warning, "message");
    return "";
}

GArray *samples_of(const double *values, unsigned count)
{
    return g_array_append_vals(VALUES_NEW(double), values, count);
}

const char *save_kernel(const char *header, const char *body, const char *fields)
{
    return save("k.c", g_strdup_printf("#include <pisa/kernel.h>\n#include <%s>\n#include <stdio.h>\n"
                                       "#include <stdlib.h>\nstatic void k(pisa_data *d) {\n%s\n}\n"
                                       "PISA_KERNEL(k, .inputs = 2, .outputs = 1, %s);\n",
                                       header ? header : "string.h", body, fields));
}

/* The tests leak by design. pisa and its runner, which they start, are checked for leaks. */
const char *__asan_default_options(void);
const char *__asan_default_options(void)
{
    return "detect_leaks=0";
}

int main(void)
{
    setvbuf(stdout, NULL, _IOLBF, 0);
    tree = g_get_current_dir();
    if (!scratch_open(NULL))
        return 1;
    const char *leftovers[] = {"CC", "MAKEFLAGS", "MAKELEVEL", "MOD128_BACKEND"};
    for (size_t i = 0; i < G_N_ELEMENTS(leftovers); i++)
        g_unsetenv(leftovers[i]);
    g_setenv("XDG_CACHE_HOME", scratch_path("cache"),
             TRUE); /* all tests share what pisa measures of the CPU */
    const bool passed = run_tests();
    scratch_close();
    return !passed;
}
