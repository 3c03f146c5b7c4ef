/* Each command runs a study into the session's outcome, or leaves something else to be delivered. */
#pragma once
#include "pisa/cli/settings.h"
#include "reports/stored.h"

typedef struct {
    const settings *options;
    session *session;

    /* If one is set, it is delivered in place of the session's outcome. */
    char *plain_output;
    stored_record *record;

    GPtrArray *unfinished; /* paths of a study's kept workloads, which go once its record is saved */
} invocation;

typedef bool command(invocation *call, GError **error);

/* studies.c */
command command_project, command_suggest, command_mca, command_validate, command_bench, command_explore,
    command_doctor;

/* Each in the file of its name */
command command_isa, command_sol, command_report, command_init, command_study;
