/* Notes on the board which outputs of sites steer the work, and where. */
#pragma once
#include "pisa/results/steer.h"
#include "pisa/runtime/board.h"
#include "pisa/runtime/footprint.h"

/* The label for the output of this step. It stops the run once that needs too long a recording. */
label_set steering_label(unsigned step);

/* Values with these labels steer at that step. */
void steering_note(unsigned step, steer_kind kind, label_set steering);

/* The same for floating-point arithmetic, whose time varies only with denormals. It steers if the kernel
 * meets those with true results. Otherwise it is timed with denormals as zeros, which changes none of its
 * true work. The kernel's own arithmetic must also be shown to meet none on garbage. */
void steering_note_floats(unsigned step, label_set steering);

/* What the site did, whose pointer operand this step stands for. */
void steering_note_footprint(unsigned step, const footprint *touched);
