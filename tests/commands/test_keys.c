/* Every key of a released record, in tests/records, is still written by the command that wrote it. */
#include "tests/harness.h"

/* These are there or not according to the host, the timing or the model's version. */
static const char VARYING[] = "core warnings baselines_swapped chain smallest cycles same_code_as "
                              "measured_cycles_per_unit model_differs";

/* Which further stand-ins are timed depends on the host's parts. docs/record.md lets each be absent. */
static const char FURTHER_STAND_IN[] = "whole_";

static void add_paths(GPtrArray *paths, const char *path, json_t *value)
{
    const char *key;
    json_t *inner;
    EACH_JSON (item, value)
        add_paths(paths, path, item);
    json_object_foreach (value, key, inner) {
        if (text_among(key, VARYING) || g_str_has_prefix(key, FURTHER_STAND_IN))
            continue;
        const char *longer = g_strconcat(path, ".", key, NULL);
        strings_add_once(paths, longer);
        if (!g_str_equal(key, "pressure"))
            add_paths(paths, longer, inner);
    }
}

static GPtrArray *paths_of(json_t *record)
{
    GPtrArray *paths = strings_new();
    add_paths(paths, "", record);
    return paths;
}

static const char *const RECORDS[] = {
    "db0b084/project", "db0b084/refused", "db0b084/mca", "db0b084/validate", "db0b084/bench",
    "db0b084/explore", "db0b084/slower",  "db0b084/isa", "e0512b9/map",      "e0512b9/isa"};

SLOW_TEST_EACH(a_released_records_keys_are_all_still_written, G_N_ELEMENTS(RECORDS))
{
    NEEDS_CPU("avx512vbmi2");
    NEEDS_PROGRAM("llvm-mca");
    json_t *released =
        json_load_file(in_tree(g_strdup_printf("tests/records/%s.json", RECORDS[_i])), 0, NULL);
    PISA(0, "init");
    child *again = child_new(in_build("pisa"), NULL);
    EACH (char, word, field_strings(released, "arguments")) {
        const char *in_checkout = in_tree(word);
        child_add(again,
                  strchr(word, '/') && g_file_test(in_checkout, G_FILE_TEST_EXISTS) ? in_checkout : word,
                  NULL);
    }
    /* The released refusal of a steered kernel now has to be asked for. */
    child_add(again, "--json", "--time=0.01", strstr(RECORDS[_i], "refused") ? "--values=garbage" : NULL,
              NULL);
    ck_assert(child_run(again, NULL));
    const GPtrArray *written = paths_of(record_of(again));
    EACH (char, path, paths_of(released))
        ck_assert_msg(strings_have(written, path), "%s lacks %s", RECORDS[_i], path);
}
