#include "base/support/system/wire.h"

static size_t unread(const wire *w)
{
    return w->bytes->len - w->at;
}

void wire_bytes(wire *w, void *value, size_t size)
{
    if (size == 0)
        return;
    if (!w->reading) {
        g_string_append_len(w->bytes, value, (gssize)size);
    } else if (size <= unread(w)) {
        memcpy(value, w->bytes->str + w->at, size);
        w->at += size;
    } else {
        memset(value, 0, size);
        w->damaged = true;
    }
}

/* No count of things can exceed the bytes that are left, so damage cannot ask for unlimited memory. */
static size_t wire_count(wire *w, size_t count)
{
    WIRE(w, count);
    w->damaged |= w->reading && count > unread(w);
    return w->damaged ? 0 : count;
}

void wire_text(wire *w, const char **text)
{
    const size_t size = wire_count(w, !w->reading && *text ? strlen(*text) + 1 : 0);
    if (!w->reading) {
        wire_bytes(w, (void *)*text, size);
        return;
    }
    g_autofree char *copy = g_malloc0(size + 1);
    wire_bytes(w, copy, size);
    *text = size ? text_keep(copy) : NULL;
}

void wire_length(wire *w, GArray *array)
{
    g_array_set_size(array, (unsigned)wire_count(w, array->len));
}

void wire_values(wire *w, GArray *array)
{
    wire_length(w, array);
    wire_bytes(w, array->data, (size_t)array->len * g_array_get_element_size(array));
}
