/* The JSON of the parts of a record. */
#pragma once
#include "pisa/results/outcome.h"
#include "reports/record.h"

json_t *estimate_json(estimate e);
json_t *range_json(double low, double high);
json_t *band_json(const band *ends); /* NULL unless it is known */
json_t *speedup_json(const speedup *s);
json_t *hardware_json(const assumption *taken);
json_t *assumption_json(const assumption *taken);
json_t *ports_json(const port_report *report);
json_t *model_json(const port_report *report); /* only the names of the tool and the model */
json_t *result_json(const result *r);

/* One more build, to a result that has times. */
void result_json_add_samples(json_t *object, const char *label, const GArray *samples);

/* Sets the key only if there is a text. */
void set_text_if_any(json_t *object, const char *key, const char *text);

/* In a record, `baseline` is the faster of the two sequences. */
const char *baseline_name(entrant which);

/* The entry of the record's `results` that was made from that one of the outcome's. */
json_t *entry_of(const struct stored_record *record, const outcome *found, const result *r);

/* found_code_json.c */
void result_json_add_found_code(json_t *object, const result *r);
json_t *costs_json(const GArray *costs);
