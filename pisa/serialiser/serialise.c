#include "pisa/serialiser/serialise.h"
#include "pisa/results/finding.h"
#include "pisa/serialiser/values.h"
#include "reports/record.h"
#include <math.h>

static json_t *host_json(const outcome *found)
{
    const cpu_facts *host = &found->host;
    json_t *object = json_object();
    set_text(object, "cpu", host->name);
    set_text(object, "core", host->core);
    set_text_if_any(object, "core_kind", host->core_kind);
    set_integer(object, "cpus", host->cpus);
    set_field(object, "virtual", json_boolean(host->virtual_machine));
    set_text_if_any(object, "system", host->system);
    set_field(object, "features", new_strings(host->features));
    json_t *caches = set_field(object, "cache_bytes", json_object());
    set_integer(caches, "L1", host->cache_bytes[0]);
    set_integer(caches, "L2", host->cache_bytes[1]);
    set_integer(caches, "L3", host->cache_bytes[2]);
    set_field(object, "disabled", new_strings(host->disabled));
    if (found->slurm.job)
        set_field(object, "slurm",
                  json_pack("{ssss?ss?}", "job", found->slurm.job, "partition", found->slurm.partition,
                            "node", found->slurm.node));
    double ghz = found->ghz;
    EACH (result, r, found->results)
        ghz = isnan(r->ghz) ? ghz : r->ghz;
    if (!isnan(ghz))
        set_number(object, "ghz", ghz);
    return object;
}

stored_record *serialise(const outcome *found)
{
    json_t *record = json_object();
    set_integer(record, "schema", RECORD_SCHEMA);
    set_text(record, "command", found->command);
    set_text(record, "headline", "estimate");
    set_integer(record, "seed", found->seed);
    set_text(record, "date", found->date);
    set_field(record, "arguments", new_strings(found->arguments));
    set_field(record, "host", host_json(found));
    json_t *tools = set_field(record, "tools", json_object());
    set_text(tools, "pisa", PISA_VERSION);
    set_text_if_any(tools, "compiler", found->compiler);
    set_text_if_any(tools, "llvm_mca", found->llvm_mca);

    set_field(record, "results", json_array());
    EACH (result, r, found->results)
        append_to(record, "results", result_json(r));
    record_add_warnings(record, found->warnings);
    if (found->model)
        set_field(record, "model", model_json(found->model));
    return record_store(record);
}

stored_record *serialise_findings(const outcome *found, const GArray *findings)
{
    stored_record *record = serialise(found);
    EACH_VALUE (finding, each, findings) {
        json_t *object = append_to(record->json, "findings", json_object());
        set_text(object, "name", each->name);
        set_text(object, "found", each->found);
        set_text(object, "remedy", each->remedy);
    }
    return record;
}
