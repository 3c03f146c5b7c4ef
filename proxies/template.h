/* Assembly templates: AT&T text in which `$name` is an operand and `$5` an ordinary immediate. */
#pragma once
#include "proxies/description.h"

/* The template's instructions, one to a string, without comments or blank lines. */
GPtrArray *template_statements(const char *text);

/* Fails on an unknown operand, a label or a directive. `line` counts the template's lines before it. */
bool template_check(const instruction *proposed, const char *text, int *line, GError **error);

/* `text` with each `$name` replaced by the entry of `values` at that operand's index. */
char *template_expand(const instruction *proposed, const char *text, const GPtrArray *values);

/* A value for each operand, in distinct registers but for ties. */
GPtrArray *template_sample_values(const instruction *proposed);

/* Whether the template names the operand, or reaches it through a tie or a fixed register. */
bool template_uses(const instruction *proposed, const char *text, const operand *item);

/* Whether an input is still to be read after `output` is written, so that they cannot share a register. */
bool template_clobbers_early(const instruction *proposed, const char *text, const operand *output);

/* Whether one instruction, unmasked, reads its last operand as well as writing it. */
bool template_reads_destination(const char *statement);

/* Whether the template reads what an untied output's register held before: a false dependency. */
bool template_reads_stale(const char *text, const operand *output);

/* The names of the operands that the template drops, joined by commas, or NULL. */
char *template_dropped(const instruction *proposed, const char *text);
