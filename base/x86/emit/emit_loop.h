/* The assembly of loops that measure single instructions. Each is `void loop(size_t rounds, void *zeros)`. */
#pragma once
#include "base/x86/registers.h"

/* `setup` runs once. Before it every register gets a harmless value: zeros for a vector, ones for a mask, and
 * 1 for a scalar. Both texts may use any register of x86_sample_registers. */
void x86_emit_loop(GString *out, const char *name, const char *setup, const char *body);

/* For a setup: points a register at the zeros, and fills a vector with ordinary floats. */
void x86_emit_point_at_zeros(GString *out, int number);
void x86_emit_float_ones(GString *out, int number, unsigned bits);

/* For a setup too: makes a scalar's 1 the result of an operation. From Golden Cove on, a shift by a constant
 * that the renamer made takes three times as long. */
void x86_emit_computed_value(GString *out, int number);

/* Makes a pointer wait for a scalar without changing it. The scalar is lost. */
void x86_emit_address_wait(GString *out, int scalar, int pointer);

/* A body that takes X86_CLOCK_CYCLES on every core that pisa knows. */
enum { X86_CLOCK_CYCLES = 48 };
const char *x86_clock_body(void);

/* A body that is bound by the core's width alone, and so is slower while another thread shares the core. */
const char *x86_width_body(void);
