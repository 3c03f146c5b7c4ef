/* Warnings about what a model's figure for a region leaves out or gets wrong. */
#pragma once
#include "mca/model/answer.h"
#include "mca/paths/regions.h"

void doubts_add(GArray *warnings, const port_report *report, const region *r, const region_figures *figures);
