/* For each byte of memory, the outputs of sites that its value was computed from. */
#pragma once
#include <stddef.h>
#include <stdint.h>

/* A bit for each output. Where there are more outputs than bits, several share one. */
typedef uint64_t label_set;
enum { LABEL_BITS = 56 };

label_set shadow_load(uint64_t address, size_t bytes);
void shadow_store(uint64_t address, size_t bytes, label_set value);
void shadow_copy(uint64_t to, uint64_t from, size_t bytes);

/* For a store that may leave some of these bytes as they were. */
void shadow_merge(uint64_t address, size_t bytes, label_set value);

/* For a load and a store whose addresses are not known. */
label_set shadow_load_anywhere(void);
void shadow_merge_anywhere(label_set value);

size_t shadow_labelled_words(void);
void shadow_clear(void);
