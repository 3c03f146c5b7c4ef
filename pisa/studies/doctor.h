/* `pisa doctor`: what this host can do, and what is missing. */
#pragma once
#include "pisa/results/finding.h"
#include "pisa/studies/session.h"
#include "validate/measure.h"

/* Fills an array of finding. */
bool study_host(session *s, GArray *findings, GError **error);

/* How far a host with those errors can be trusted. */
finding doctor_judge_method(const error_summary *errors);
