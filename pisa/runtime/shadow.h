/* For each byte of memory, the origin of its value. The bytes of a word share one. */
#pragma once
#include "pisa/runtime/flow_note.h"
#include <stddef.h>

/* Notes the flows from those bytes to `to`, and gives whether there are any. */
bool shadow_load(uint64_t address, size_t bytes, value_origin to);

/* `step` makes the store, and mixes what is left of a word with what is new. */
void shadow_store(uint64_t address, size_t bytes, value_origin value, unsigned step);
void shadow_copy(uint64_t to, uint64_t from, size_t bytes, unsigned step);

/* For a store that may leave some of these bytes as they were. */
void shadow_merge(uint64_t address, size_t bytes, value_origin value, unsigned step);

/* For a load and a store whose addresses are not known. The first gives ALL_MEMORY, or CLEAN. */
value_origin shadow_load_anywhere(void);
void shadow_merge_anywhere(value_origin value);

size_t shadow_unclean_words(void);
void shadow_clear(void);
