/* Assembly templates: AT&T text in which `$name` is an operand, `$name.xmm` its register at another width,
 * `$5` an ordinary immediate, and `$(64 - name)` arithmetic on immediates. */
#pragma once
#include "proxies/extension.h"

/* The template's instructions, one to a string, without comments or blank lines. */
GPtrArray *template_statements(const char *text);

/* Fails on an unknown operand, a label or a directive. `line` counts the template's lines before it. */
bool template_check(const instruction *proposed, const char *text, int *line, GError **error);

/* `text` with each `$name` replaced by the entry of `values` at that operand's index. */
char *template_expand(const instruction *proposed, const char *text, const GPtrArray *values);

bool template_mentions(const char *text, const operand *item);

/* Values for template_expand: distinct registers, but for ties. An operand that is neither in the text nor in
 * a fixed register gets NULL. */
GPtrArray *template_sample_values(const instruction *proposed, const char *text);

/* The text as an asm statement needs it, where %, {, | and } are special. */
char *template_for_asm(const char *text);
