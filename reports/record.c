#include "reports/record.h"
#include "base/support/text.h"

struct stored_record *record_store(json_t *record)
{
    return record ? g_memdup2(&(struct stored_record){record}, sizeof(struct stored_record)) : NULL;
}

char *record_dump(const json_t *record)
{
    g_autofree char *text = json_dumps(record, JSON_INDENT(1) | JSON_REAL_PRECISION(8));
    return g_strconcat(text, "\n", NULL);
}

void record_add_warnings(json_t *owner, const GArray *warnings)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    EACH_VALUE (warning, w, warnings) {
        if (!g_hash_table_add(seen, (void *)warning_sentence(w)))
            continue;
        json_t *entry = append_to(owner, "warnings", json_object());
        set_text(entry, "code", warning_code(w->kind));
        set_text(entry, "message", warning_sentence(w));
        json_t *facts = set_field(entry, "facts", json_object());
        for (const fact *each = w->facts; each->name; each++)
            set_field(facts, each->name, each->text ? new_text(each->text) : new_number(each->number));
    }
}

void record_describe_build(json_t *result, const char *name, build_traits traits)
{
    json_t *all =
        field(result, "builds") ? field(result, "builds") : set_field(result, "builds", json_object());
    set_field(all, name,
              json_pack("{sbsbsb}", "projected", traits.projected, "scales", traits.scales, "all_threads",
                        traits.all_threads));
}

/* The first key of a result that holds the wrong kind of value, or NULL. */
static const char *damaged_key(const json_t *result)
{
    static const struct {
        const char *key;
        json_type type;
    } KEYS[] = {{"kernel", JSON_STRING},        {"unit", JSON_STRING},    {"size", JSON_INTEGER},
                {"features", JSON_ARRAY},       {"sites", JSON_OBJECT},   {"ports", JSON_OBJECT},
                {"ns_per_unit", JSON_OBJECT},   {"speedup", JSON_OBJECT}, {"warnings", JSON_ARRAY},
                {"error_percent", JSON_OBJECT}, {"values", JSON_STRING},  {"steers", JSON_ARRAY}};
    if (!json_is_string(field(result, "status")))
        return "status";
    for (size_t i = 0; i < G_N_ELEMENTS(KEYS); i++)
        if (field(result, KEYS[i].key) && json_typeof(field(result, KEYS[i].key)) != KEYS[i].type)
            return KEYS[i].key;
    const char *name;
    json_t *time;
    json_object_foreach (field(result, "ns_per_unit"), name, time)
        if (!json_is_null(time) && json_number_value(time) <= 0 &&
            text_among(name, "baseline own_baseline proxy cautious real"))
            return "ns_per_unit";
    if (field(result, "speedup") &&
        !(field_is(result, "status", "ok") && field_number(result, "speedup.proxy.value") > 0 &&
          field_number(result, "speedup.cautious.value") > 0))
        return "speedup";
    if ((field(result, "speedup.estimate") &&
         !(field_number(result, "speedup.estimate.value") > 0 && field(result, "speedup.band"))) ||
        (field(result, "speedup.band") &&
         !(field_number(result, "speedup.band.low") > 0 && field_number(result, "speedup.band.high") > 0)))
        return "speedup";
    return NULL;
}

static const char *missing_key(const json_t *record)
{
    if (field_integer(record, "schema") < 1)
        return "schema";
    if (!json_is_string(field(record, "command")))
        return "command";
    return json_is_array(field(record, "results")) ? NULL : "results";
}

static bool check_record(const char *path, const json_t *record, GError **error)
{
    if (field_integer(record, "schema") > RECORD_SCHEMA)
        return FAIL(error, STATUS_INPUT,
                    "%s: its schema is %lld, and this pisa reads up to %d. Use a newer pisa.", path,
                    field_integer(record, "schema"), RECORD_SCHEMA);
    const char *missing = missing_key(record);
    if (missing)
        return FAIL(error, STATUS_INPUT,
                    "%s: not a result record: it has no valid '%s'. Give a file that --json or -o "
                    "wrote.",
                    path, missing);
    EACH_JSON (result, field(record, "results"))
        if (damaged_key(result))
            return FAIL(error, STATUS_INPUT, "%s: damaged: result %zu has a bad '%s'. Run the command again.",
                        path, result_index + 1, damaged_key(result));
    EACH_JSON (run, field(record, "runs"))
        if (!check_record(path, run, error))
            return false;
    return true;
}

json_t *record_parse(const char *path, const char *text, GError **error)
{
    json_error_t problem;
    g_autoptr(json_t) record = json_loads(text, JSON_REJECT_DUPLICATES, &problem);
    if (!record)
        error_set(error, STATUS_INPUT,
                  "%s:%d: damaged, or not JSON: %s. Give a file that --json or -o wrote.", path, problem.line,
                  problem.text);
    return record && check_record(path, record, error) ? g_steal_pointer(&record) : NULL;
}
