/* Known faults of llvm-mca's models, each with its source. docs/ports.md lists them for users. */
#pragma once
#include "base/x86/decode.h"

/* What llvm-mca gives an instruction that its model has no figures for. */
enum { MODEL_PLACEHOLDER_LATENCY = 100 };

/* An instruction that every model treats as the CPU treats this one, or NULL if it can stay as it is. */
char *model_plain_form(const char *text, const x86_instruction *facts);

/* The same for the faults of one model, named by the prefix of its resources. */
char *model_corrected_form(const char *prefix, const char *text, const x86_instruction *facts);

/* Whether that model lets vector work use a port 1 that is shut while 512-bit instructions run. */
bool model_shuts_port_1(const char *prefix);

/* Whether that CPU has a second 512-bit multiplier, on port 5, that could run this instruction. */
bool model_has_second_multiplier(const char *cpu, const char *text, const x86_instruction *facts);
