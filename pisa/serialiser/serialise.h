/* Turns an outcome into a record: the one place where pisa's findings become JSON. */
#pragma once
#include "pisa/results/outcome.h"
#include "pisa/results/suggestions.h"
#include "pisa/results/validation_report.h"
#include "reports/stored.h"

stored_record *serialise(const outcome *found);

/* The same, with what one command adds. The arrays hold study, bench_table, instruction_result and finding.
 */
stored_record *serialise_validation(const outcome *found, const validation_report *report);
stored_record *serialise_suggestions(const outcome *found, const suggestion_report *report);
stored_record *serialise_studies(const outcome *found, const GArray *studies);
stored_record *serialise_tables(const outcome *found, const GArray *tables);
stored_record *serialise_instructions(const outcome *found, const GArray *instructions);
stored_record *serialise_findings(const outcome *found, const GArray *findings);
