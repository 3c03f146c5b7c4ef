/* Each command fills in the session's record. main renders it. */
#pragma once
#include "pisa/session.h"

bool command_project(session *s, GError **error);
bool command_mca(session *s, GError **error);
bool command_validate(session *s, GError **error);
bool command_bench(session *s, GError **error);
bool command_explore(session *s, GError **error);
bool command_sol(session *s, GError **error);
bool command_report(session *s, GError **error);
bool command_init(session *s, GError **error);
bool command_doctor(session *s, GError **error);
bool command_isa(session *s, GError **error);
