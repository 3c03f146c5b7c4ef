/* A generated C file, in which borrowed lines keep the position they have in the description. */
#pragma once
#include "proxies/extension.h"

typedef struct {
    GString *text;
    const description *extension;
    size_t counted; /* bytes of `text` whose lines are in `lines` */
    unsigned lines;
} code;

#define EMIT(out, ...) g_string_append_printf((out)->text, __VA_ARGS__)

/* What follows belongs to that line of the description, until code_resume. */
void code_borrow(code *out, int line);
void code_resume(code *out);

/* The snippet, indented, between the two. */
void code_snippet(code *out, const snippet *source, int indent);

/* The head of the function pisa_KIND_INTRINSIC. `prefix` goes before each parameter's name. */
void code_signature(code *out, const instruction *proposed, const char *kind, const char *prefix);

/* The parameters' names, as `before` NAME `after`, with commas between. */
const char *code_arguments(const instruction *proposed, const char *before, const char *after);

/* Defines the intrinsic as a call of pisa_KIND_INTRINSIC. */
void code_define(code *out, const instruction *proposed, const char *kind);

/* The checks that a call's immediates are constants in range, as lines of a macro. */
void code_range_checks(code *out, const instruction *proposed);
bool code_has_immediate(const instruction *proposed);

/* These define the intrinsic. As a form in inline assembly: with `record`, each use notes its site. */
void code_assembly(code *out, const instruction *proposed, const form *chosen, bool record);

/* Only as pisa_KIND_INTRINSIC, with the number of each of its sequences in that kind. */
#define SEQUENCE_KIND "sequence%u"
void code_sequences(code *out, const instruction *proposed);

/* As its baseline, or else its first sequence, or else the emulation. */
void code_baseline(code *out, const instruction *proposed);

/* As that, with a site after it that changes nothing. It follows code_baseline. */
#define MARK_INTRINSIC "pisa_mark"
bool code_can_mark(const instruction *proposed);
void code_marked(code *out, const instruction *proposed);

/* As the compiler's own code for the true instruction, or as its real form if it has no `native`. */
void code_native(code *out, const instruction *proposed);

/* As plain C, in pisa_emulate_INTRINSIC. With PISA_EXPORT_EMULATION it also has this prefix, for detours. */
#define EMULATOR_PREFIX "pisa_truth_"
void code_emulation(code *out, const instruction *proposed);
