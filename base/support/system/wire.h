/* Typed values as bytes, between two processes of one executable. One function describes a structure for both
 * directions: each call either appends the value, or replaces it with the next one read. */
#pragma once
#include "base/support/lists.h"

typedef struct {
    GString *bytes;
    bool reading;
    size_t at;
    bool damaged; /* a read ran past the end, and gave zeros */
} wire;

/* Anything without pointers in it. */
void wire_bytes(wire *w, void *value, size_t size);
#define WIRE(w, value) wire_bytes(w, &(value), sizeof(value))

/* A text or NULL. One that is read is interned. */
void wire_text(wire *w, const char **text);

/* The length of an array, which is resized when reading. The caller goes on with each element. */
void wire_length(wire *w, GArray *array);

/* A whole array of values without pointers in them. */
void wire_values(wire *w, GArray *array);
