#include "base/support/json.h"
#include "base/support/text.h"
#include <math.h>

json_t *field(const json_t *object, const char *path)
{
    const char *dot = strchr(path, '.');
    g_autofree char *head = dot ? g_strndup(path, (size_t)(dot - path)) : NULL;
    json_t *value = json_object_get(object, dot ? head : path);
    if (dot)
        return field(value, dot + 1);
    return json_is_null(value) ? NULL : value;
}

const char *field_text(const json_t *object, const char *path)
{
    const char *text = json_string_value(field(object, path));
    return text ? text : "";
}

double field_number(const json_t *object, const char *path)
{
    const json_t *value = field(object, path);
    return json_is_number(value) ? json_number_value(value) : (double)NAN;
}

json_int_t field_integer(const json_t *object, const char *path)
{
    return json_integer_value(field(object, path));
}

bool field_flag(const json_t *object, const char *path)
{
    return json_is_true(field(object, path));
}

bool field_is(const json_t *object, const char *path, const char *expected)
{
    return g_str_equal(field_text(object, path), expected);
}

GPtrArray *field_strings(const json_t *object, const char *path)
{
    GPtrArray *list = strings_new();
    EACH_JSON (item, field(object, path))
        if (json_is_string(item))
            strings_add(list, json_string_value(item));
    return list;
}

const char *field_joined(const json_t *object, const char *path, const char *separator)
{
    g_autoptr(GPtrArray) list = field_strings(object, path);
    return strings_join(list, separator);
}

json_t *new_text(const char *text)
{
    g_autofree char *valid = text ? g_utf8_make_valid(text, -1) : NULL;
    return valid ? json_string(valid) : json_null();
}

json_t *new_number(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *new_strings(const GPtrArray *list)
{
    json_t *array = json_array();
    EACH (char, text, list)
        json_array_append_new(array, new_text(text));
    return array;
}

json_t *set_field(json_t *object, const char *key, json_t *value)
{
    json_object_set_new(object, key, value ? value : json_null());
    return value;
}

void set_text(json_t *object, const char *key, const char *text)
{
    set_field(object, key, new_text(text));
}

void set_number(json_t *object, const char *key, double value)
{
    set_field(object, key, new_number(value));
}

void set_integer(json_t *object, const char *key, json_int_t value)
{
    set_field(object, key, json_integer(value));
}

json_t *append_to(json_t *object, const char *key, json_t *value)
{
    json_t *array = json_object_get(object, key);
    json_array_append_new(json_is_array(array) ? array : set_field(object, key, json_array()), value);
    return value;
}
