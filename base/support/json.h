/* Short ways to read and write Jansson values. Readers take a dotted path and tolerate anything missing.
 * Only the serialiser, reports/ and the reader of llvm-mca's answer use this: all other data is typed. */
#pragma once
#include "base/support/error.h"
#include <jansson.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(json_t, json_decref)

/* Runs `item` over an array, with its index in `item_index`. Anything else counts as empty. */
#define EACH_JSON(item, array)                                                                               \
    for (size_t item##_index = 0, item##_once = 1; item##_once; item##_once = 0)                             \
        for (json_t *item##_all = (json_t *)(array), *item;                                                  \
             (item = json_array_get(item##_all, item##_index)); item##_index++)

json_t *field(const json_t *object, const char *path);            /* NULL if absent or null */
const char *field_text(const json_t *object, const char *path);   /* "" if absent */
double field_number(const json_t *object, const char *path);      /* NAN if absent */
json_int_t field_integer(const json_t *object, const char *path); /* 0 if absent */
bool field_flag(const json_t *object, const char *path);
bool field_is(const json_t *object, const char *path, const char *expected);

/* The strings of an array. */
GPtrArray *field_strings(const json_t *object, const char *path);
const char *field_joined(const json_t *object, const char *path, const char *separator);

json_t *new_text(const char *text); /* bytes that are not UTF-8 are replaced */
json_t *new_number(double value);   /* null unless finite */
json_t *new_strings(const GPtrArray *list);

/* `set_field` takes over `value`, and returns it for further filling. */
json_t *set_field(json_t *object, const char *key, json_t *value);
void set_text(json_t *object, const char *key, const char *text);
void set_number(json_t *object, const char *key, double value);
void set_integer(json_t *object, const char *key, json_int_t value);

/* Appends to the array at `key`, which is made if need be. */
json_t *append_to(json_t *object, const char *key, json_t *value);
