#include "pisa/results/bench_table.h"
#include "pisa/serialiser/values.h"
#include "pisa/serialiser/serialise.h"

static void add_rows(json_t *object, const GArray *rows)
{
    json_object_clear(field(object, "ns_per_unit"));
    EACH_VALUE (bench_row, row, rows) {
        result_json_add_samples(object, row->label, row->samples);
        record_describe_build(object, row->label, (build_traits){row->form != NULL, true, row->all_threads});
        json_t *entry = append_to(object, "rows", json_object());
        set_text(entry, "label", row->label);
        set_text(entry, "backend", row->backend);
        set_text(entry, "algorithm", row->algorithm);
        set_field(entry, "projected", json_boolean(row->form));
        set_text(entry, "form", row->form);
        set_field(entry, "ratio", estimate_json(row->ratio));
        if (row->high > 0)
            set_field(entry, "band", range_json(row->low, row->high));
    }
}

stored_record *serialise_tables(const outcome *found, const GArray *tables)
{
    stored_record *record = serialise(found);
    EACH_VALUE (bench_table, each, tables)
        add_rows(entry_of(record, found, each->result), each->rows);
    return record;
}
