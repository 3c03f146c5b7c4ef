/* Text as people save it, lists of strings, and suggestions for misspelt names. */
#pragma once
#include "base/support/error.h"

/* Reads a regular file or a pipe of at most `limit` bytes. */
GString *bytes_load(const char *path, size_t limit, GError **error);

/* UTF-8 with LF line ends, from any encoding, byte-order mark and line ends. `name` is for messages. */
char *text_decode(const char *name, const char *bytes, size_t length, GError **error);
char *text_load(const char *path, size_t limit, GError **error);

/* Splits at line feeds, in time linear in the text under the sanitizers too. */
GPtrArray *text_lines(const char *text);

bool text_is_identifier(const char *text);

/* The length of the identifier that starts `text`, or 0. */
size_t text_identifier_length(const char *text);

/* Whether `word` is among the space-separated `words`. */
bool text_among(const char *word, const char *words);

/* `text` as a C string literal, quotes included. */
char *text_c_string(const char *text);

/* "Did you mean 'x'?" where some names are near `wrong`, and otherwise a list of them. Interned. */
const char *text_suggest(const char *wrong, const GPtrArray *names);

/* A formatted text that lasts as long as the process, so that its holders need not own it. */
const char *text_intern(const char *format, ...) G_GNUC_PRINTF(1, 2);
const char *text_intern_list(const char *format, va_list arguments) G_GNUC_PRINTF(1, 0);

/* Lists that own their strings. */
GPtrArray *strings_new(void);
GPtrArray *strings_split(const char *text, const char *separators); /* drops empty pieces */
void strings_add(GPtrArray *list, const char *text);
void strings_addf(GPtrArray *list, const char *format, ...) G_GNUC_PRINTF(2, 3);
void strings_add_once(GPtrArray *list, const char *text);
GPtrArray *strings_copy(const GPtrArray *list);
void strings_extend(GPtrArray *list, const GPtrArray *more);
bool strings_have(const GPtrArray *list, const char *text);
void strings_sort(GPtrArray *list);
const char *strings_join(const GPtrArray *list, const char *separator); /* interned */

/* "a, b and c". Interned. */
const char *strings_in_words(const GPtrArray *list);

/* The words as one line that a shell reads back unchanged. */
const char *strings_quote(const GPtrArray *words);
