/* `pisa validate`: the method's error against real instructions. */
#pragma once
#include "pisa/results/validation_report.h"
#include "pisa/studies/session.h"

typedef struct {
    GPtrArray *targets; /* the pairs chosen; empty for all */
    double max_error;   /* negative unless given */
    char *half;         /* NULL for both */
    bool list;
} validation_options;

/* Fills a report that starts as zeros. */
bool study_validation(session *s, const validation_options *options, validation_report *report,
                      GError **error);
void validation_report_clear(validation_report *report);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(validation_report, validation_report_clear)
