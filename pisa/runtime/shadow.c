/* Each word of memory has a word here: a bit for each of its bytes that has labels, and above those the
 * labels of all of them together. A page exists only once something with labels is stored in it. */
#include "pisa/runtime/shadow.h"
#include "pisa/runtime/runtime.h"

enum { WORD = 8, PAGE_WORDS = 512, BYTE_BITS = 0xff };

/* Pages hang from a tree of tables, each of which is a page of pointers. They are cut from chunks. */
enum { TABLE_BITS = 9, LEVELS = 4, PAGE_BYTES = PAGE_WORDS * WORD, CHUNK_BYTES = 1 << 22 };

static void *root;
static char *chunk; /* its first page leads to the one before */
static size_t chunk_used;
static label_set ever_stored, stored_anywhere;
static size_t labelled_words;

static void *page_new(void)
{
    if (!chunk || chunk_used == CHUNK_BYTES) {
        char **added = runtime_map(CHUNK_BYTES);
        *added = chunk;
        chunk = (char *)added;
        chunk_used = PAGE_BYTES;
    }
    chunk_used += PAGE_BYTES;
    return chunk + chunk_used - PAGE_BYTES;
}

static uint64_t *word_at(uint64_t address, bool create)
{
    void **entry = &root;
    for (int level = LEVELS - 1;; level--) {
        if (!*entry && !create)
            return NULL;
        if (!*entry)
            *entry = page_new();
        if (level < 0)
            return (uint64_t *)*entry + address / WORD % PAGE_WORDS;
        entry = (void **)*entry + (address / PAGE_BYTES >> level * TABLE_BITS) % PAGE_WORDS;
    }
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
static uint64_t *word_after(uint64_t *before, uint64_t at, uint64_t start, bool create)
{
    if (at == start || at / WORD % PAGE_WORDS == 0)
        return word_at(at, create);
    return before ? before + 1 : NULL;
}

label_set shadow_load(uint64_t address, size_t bytes)
{
    label_set found = stored_anywhere;
    uint64_t *word = NULL;
    for (uint64_t at = address, end = address + bytes; ever_stored && at < end; at = next_word(at)) {
        word = word_after(word, at, address, false);
        if (word && (*word & bytes_from(at, end)))
            found |= *word >> WORD;
    }
    return found;
}

static void update(uint64_t address, size_t bytes, label_set value, bool replaces)
{
    ever_stored |= value;
    uint64_t *word = NULL;
    for (uint64_t at = address, end = address + bytes; ever_stored && at < end; at = next_word(at)) {
        word = word_after(word, at, address, value != 0);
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

void shadow_store(uint64_t address, size_t bytes, label_set value)
{
    update(address, bytes, value, true);
}

void shadow_merge(uint64_t address, size_t bytes, label_set value)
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

label_set shadow_load_anywhere(void)
{
    return ever_stored | stored_anywhere;
}

void shadow_merge_anywhere(label_set value)
{
    stored_anywhere |= value;
}

size_t shadow_labelled_words(void)
{
    return labelled_words;
}

void shadow_clear(void)
{
    while (chunk) {
        char *before = *(char **)(void *)chunk;
        runtime_unmap(chunk, CHUNK_BYTES);
        chunk = before;
    }
    root = NULL;
    ever_stored = stored_anywhere = labelled_words = 0;
}
