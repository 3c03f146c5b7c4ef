/* Loops over GLib's two kinds of array. `break` and `continue` work as usual. */
#pragma once
#include <glib.h>
#include <stdbool.h>

/* Runs `item` over the pointers in a GPtrArray. */
#define EACH(type, item, array)                                                                              \
    for (type *item = NULL, *item##_all = (void *)(array), **item##_at = (type **)EACH_ARRAY(item)->pdata;   \
         item##_at && item##_at < (type **)EACH_ARRAY(item)->pdata + EACH_ARRAY(item)->len &&                \
         (item = *item##_at, true);                                                                          \
         item##_at++)
#define EACH_ARRAY(item) ((const GPtrArray *)(void *)item##_all)

/* Runs `item`, a pointer to `type`, over the values in a GArray, which must not grow meanwhile. */
#define EACH_VALUE(type, item, array)                                                                        \
    for (type *item = (type *)(void *)(array)->data;                                                         \
         item && item < (type *)(void *)(array)->data + (array)->len; item++)

/* A GArray of `type`, whose new elements start as zeros. */
#define VALUES_NEW(type) g_array_new(FALSE, TRUE, sizeof(type))

/* A GPtrArray that frees its elements with `destroy`. */
#define LIST_NEW(destroy) g_ptr_array_new_with_free_func((GDestroyNotify)(destroy))

/* Interns a text, or NULL: gives the one copy of it, which lasts as long as the process. */
const char *text_keep(const char *text);
