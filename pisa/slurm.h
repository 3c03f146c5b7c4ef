/* Runs the session's command on each partition of --slurm at once, and gathers the records into one. */
#pragma once
#include "pisa/session.h"

bool slurm_run(session *s, GError **error);
