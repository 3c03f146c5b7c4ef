/* Finds the instructions that a program lacks, and projects the best. */
#pragma once
#include "pisa/results/suggestions.h"
#include "pisa/studies/session.h"

typedef struct {
    int64_t inputs, length;
} suggest_options;

bool study_suggestions(session *s, const suggest_options *options, suggestion_report *report, GError **error);
void suggestion_report_clear(suggestion_report *report);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(suggestion_report, suggestion_report_clear)
