/* Short ways to read and write Jansson values. Readers take a dotted path and tolerate anything missing. */
#pragma once
#include "support/error.h"
#include <jansson.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(json_t, json_decref)

/* Runs `item` over an array, with its index in `item_index`. Anything else counts as empty. */
#define EACH_JSON(item, array)                                                                               \
    for (size_t item##_index = 0, item##_once = 1; item##_once; item##_once = 0)                             \
        for (json_t *item##_all = (json_t *)(array), *item;                                                  \
             (item = json_array_get(item##_all, item##_index)); item##_index++)

json_t *get(const json_t *object, const char *path);            /* NULL if absent or null */
const char *get_text(const json_t *object, const char *path);   /* "" if absent */
double get_number(const json_t *object, const char *path);      /* NAN if absent */
json_int_t get_integer(const json_t *object, const char *path); /* 0 if absent */
bool get_flag(const json_t *object, const char *path);
bool text_is(const json_t *object, const char *path, const char *expected);

/* The strings of an array. */
GPtrArray *get_strings(const json_t *object, const char *path);
char *get_joined(const json_t *object, const char *path, const char *separator);

json_t *new_text(const char *text); /* bytes that are not UTF-8 are replaced */
json_t *new_number(double value);   /* null unless finite */
json_t *new_strings(const GPtrArray *list);

/* `put` takes over `value`, and returns it for further filling. */
json_t *put(json_t *object, const char *key, json_t *value);
void put_text(json_t *object, const char *key, const char *text);
void put_textf(json_t *object, const char *key, const char *format, ...) G_GNUC_PRINTF(3, 4);
void put_number(json_t *object, const char *key, double value);
void put_integer(json_t *object, const char *key, json_int_t value);

/* Appends to the array at `key`, which is made if need be. */
json_t *push(json_t *object, const char *key, json_t *value);

/* Adds {code, message} to the object's warnings, unless it is there already. */
void put_warning(json_t *object, const char *code, const char *format, ...) G_GNUC_PRINTF(3, 4);
