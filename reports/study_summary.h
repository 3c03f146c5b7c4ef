/* The geometric means of a study's record, and what each feature adds. */
#pragma once
#include "reports/stored.h"

/* Once all its columns and workloads are there. */
void studies_sum_up(stored_record *record);
