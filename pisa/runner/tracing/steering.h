/* The audit's findings: which outputs of sites steer the work, and where. */
#pragma once
#include "pisa/runner/tracing/footprint.h"
#include "pisa/runner/protocol.h"
#include "pisa/runner/tracing/shadow.h"

void steering_start(void);

/* The label for the output of this step. It refuses the request once one call needs too long a recording. */
labels steering_label(unsigned step);
void steering_start_call(void);

/* Values with these labels steer at that step. */
void steering_note(unsigned step, steer_kind kind, labels steering);

/* They may steer, at some step that has not been seen. */
void steering_note_doubt(labels steering);

/* The same as steering_note for floating-point arithmetic, whose time varies only with denormals. It steers
 * if the kernel meets those with true results. Otherwise it is timed with denormals as zeros, which changes
 * none of its true work. The kernel's own arithmetic must also be shown to meet none on garbage. */
void steering_note_floats(unsigned step, labels steering);
void steering_note_denormal(void);

/* Whether only a run on garbage can now tell if anything steers; and what that run showed. */
bool steering_needs_garbage_run(void);
void steering_note_garbage_run(bool met_denormal);

/* What the site did, whose pointer operand this step stands for. */
void steering_note_footprint(unsigned step, const footprint *touched);

/* Puts the findings in the answer. */
void steering_finish(void);
