/* Each word of memory has a word here: a bit for each of its bytes that has labels, and above those the
 * labels of all of them together. A page exists only once something with labels is stored in it. */
#include "pisa/runner/tracing/shadow.h"
#include <glib.h>
#include <stdbool.h>

enum { WORD = 8, PAGE_WORDS = 512, BYTE_BITS = 0xff };

static GHashTable *pages;
static labels ever_stored, stored_anywhere;
static size_t labelled_words;

static uint64_t *word_at(uint64_t address, bool create)
{
    if (!pages)
        pages = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    void *number = GSIZE_TO_POINTER(address / WORD / PAGE_WORDS);
    uint64_t *page = g_hash_table_lookup(pages, number);
    if (!page && create) {
        page = g_new0(uint64_t, PAGE_WORDS);
        g_hash_table_insert(pages, number, page);
    }
    return page ? page + address / WORD % PAGE_WORDS : NULL;
}

static uint64_t next_word(uint64_t address)
{
    return address / WORD * WORD + WORD;
}

/* The bits for the bytes of its word from `address` on, short of `end`. */
static uint64_t bytes_from(uint64_t address, uint64_t end)
{
    const uint64_t count = MIN(next_word(address), end) - address;
    return (((uint64_t)1 << count) - 1) << address % WORD;
}

/* The word for `at`, given the one before it, which saves a look-up within a page. */
static uint64_t *following(uint64_t *before, uint64_t at, uint64_t start, bool create)
{
    if (at == start || at / WORD % PAGE_WORDS == 0)
        return word_at(at, create);
    return before ? before + 1 : NULL;
}

labels shadow_load(uint64_t address, size_t bytes)
{
    labels found = stored_anywhere;
    uint64_t *word = NULL;
    for (uint64_t at = address, end = address + bytes; ever_stored && at < end; at = next_word(at)) {
        word = following(word, at, address, false);
        if (word && (*word & bytes_from(at, end)))
            found |= *word >> WORD;
    }
    return found;
}

static void update(uint64_t address, size_t bytes, labels value, bool replaces)
{
    ever_stored |= value;
    uint64_t *word = NULL;
    for (uint64_t at = address, end = address + bytes; ever_stored && at < end; at = next_word(at)) {
        word = following(word, at, address, value != 0);
        if (!word)
            continue;
        const uint64_t written = bytes_from(at, end);
        labelled_words -= *word != 0;
        if (replaces)
            *word = (*word & BYTE_BITS & ~written) ? *word & ~written : 0;
        if (value)
            *word |= value << WORD | written;
        labelled_words += *word != 0;
    }
}

void shadow_store(uint64_t address, size_t bytes, labels value)
{
    update(address, bytes, value, true);
}

void shadow_merge(uint64_t address, size_t bytes, labels value)
{
    update(address, bytes, value, false);
}

/* In the direction that memmove would take, and a word at a time where the two are aligned alike. */
void shadow_copy(uint64_t to, uint64_t from, size_t bytes)
{
    const size_t step = (to | from | bytes) % WORD ? 1 : WORD;
    for (size_t done = 0; ever_stored && done < bytes; done += step) {
        const size_t offset = to < from ? done : bytes - step - done;
        shadow_store(to + offset, step, shadow_load(from + offset, step));
    }
}

labels shadow_load_anywhere(void)
{
    return ever_stored | stored_anywhere;
}

void shadow_merge_anywhere(labels value)
{
    stored_anywhere |= value;
}

size_t shadow_labelled_words(void)
{
    return labelled_words;
}

void shadow_clear(void)
{
    g_clear_pointer(&pages, g_hash_table_unref);
    ever_stored = stored_anywhere = labelled_words = 0;
}
