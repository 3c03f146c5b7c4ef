/* What the audit notes of each output of a site, beside where it flows. */
#pragma once
#include "pisa/runtime/footprint.h"

/* It stops the run once that has shown as many uses as the orders ask for. */
void outputs_count(unsigned step);

/* What the site did, whose pointer operand this step stands for. */
void outputs_note_footprint(unsigned step, const footprint *touched);
