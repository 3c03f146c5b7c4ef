/* Each word of memory has a word here: a bit for each of its bytes that is not clean, and above those their
 * origin. A page exists only once such a byte is stored in it. */
#include "pisa/runtime/shadow.h"
#include "pisa/runtime/runtime.h"

enum { WORD = 8, PAGE_WORDS = 512, BYTE_BITS = 0xff };

/* Pages hang from a tree of tables, each of which is a page of pointers. They are cut from chunks. */
enum { TABLE_BITS = 9, LEVELS = 4, PAGE_BYTES = PAGE_WORDS * WORD, CHUNK_BYTES = 1 << 22 };

static void *root;
static char *chunk; /* its first page leads to the one before */
static size_t chunk_used;
static bool stored_anywhere;
static size_t unclean_words;

/* By origin. One that has words, and does not yet flow to ALL_MEMORY, is among those that wait. */
typedef struct {
    uint32_t words;
    enum { IDLE, WAITING, FLOWS } state;
    value_origin next_waiting;
} holding;

static holding *holdings;
static value_origin first_waiting;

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

static size_t holdings_bytes(void)
{
    return origin_of(board->orders.steps) * sizeof *holdings;
}

static value_origin origin_in(uint64_t word)
{
    return (value_origin)(word >> WORD);
}

static void set_word(uint64_t *word, value_origin value, uint64_t bytes)
{
    if (!holdings)
        holdings = runtime_map(holdings_bytes());
    if (*word) {
        holdings[origin_in(*word)].words--;
        unclean_words--;
    }
    *word = bytes ? (uint64_t)value << WORD | bytes : 0;
    if (!bytes)
        return;
    holding *held = &holdings[value];
    held->words++;
    unclean_words++;
    if (held->state == IDLE) {
        *held = (holding){held->words, WAITING, first_waiting};
        first_waiting = value;
    }
}

bool shadow_load(uint64_t address, size_t bytes, value_origin to)
{
    bool found = stored_anywhere && flow_note(STORED_ANYWHERE, to, NOT_IN_A_REGISTER, ROLE_DATA);
    uint64_t *word = NULL;
    value_origin last = CLEAN;
    for (uint64_t at = address, end = address + bytes; unclean_words && at < end; at = next_word(at)) {
        word = word_after(word, at, address, false);
        if (word && (*word & bytes_from(at, end)) && origin_in(*word) != last)
            found |= flow_note(last = origin_in(*word), to, NOT_IN_A_REGISTER, ROLE_DATA);
    }
    return found;
}

static void update(uint64_t address, size_t bytes, value_origin value, unsigned step, bool replaces)
{
    uint64_t *word = NULL;
    for (uint64_t at = address, end = address + bytes; (value || unclean_words) && at < end;
         at = next_word(at)) {
        word = word_after(word, at, address, value != CLEAN);
        if (!word || (!*word && !value))
            continue;
        const uint64_t written = bytes_from(at, end),
                       left = *word & BYTE_BITS & (replaces ? ~written : BYTE_BITS);
        value_origin both = value ? value : origin_in(*word);
        if (left && both != origin_in(*word)) {
            both = origin_of_mixture(step);
            flow_note(value, both, NOT_IN_A_REGISTER, ROLE_DATA);
            flow_note(origin_in(*word), both, NOT_IN_A_REGISTER, ROLE_DATA);
        }
        set_word(word, both, left | (value ? written : 0));
    }
}

void shadow_store(uint64_t address, size_t bytes, value_origin value, unsigned step)
{
    update(address, bytes, value, step, true);
}

void shadow_merge(uint64_t address, size_t bytes, value_origin value, unsigned step)
{
    update(address, bytes, value, step, false);
}

/* In the direction that memmove would take, and a word at a time where the two are aligned alike. */
void shadow_copy(uint64_t to, uint64_t from, size_t bytes, unsigned step)
{
    const size_t each = (to | from | bytes) % WORD ? 1 : WORD;
    for (size_t done = 0; unclean_words && done < bytes; done += each) {
        const size_t offset = to < from ? done : bytes - each - done;
        const uint64_t *word = word_at(from + offset, false);
        const bool unclean = word && (*word & bytes_from(from + offset, from + offset + each));
        shadow_store(to + offset, each, unclean ? origin_in(*word) : CLEAN, step);
    }
}

value_origin shadow_load_anywhere(void)
{
    for (; first_waiting; first_waiting = holdings[first_waiting].next_waiting) {
        holding *held = &holdings[first_waiting];
        held->state = held->words ? FLOWS : IDLE;
        if (held->words)
            flow_note(first_waiting, ALL_MEMORY, NOT_IN_A_REGISTER, ROLE_DATA);
    }
    if (stored_anywhere)
        flow_note(STORED_ANYWHERE, ALL_MEMORY, NOT_IN_A_REGISTER, ROLE_DATA);
    return unclean_words || stored_anywhere ? ALL_MEMORY : CLEAN;
}

void shadow_merge_anywhere(value_origin value)
{
    stored_anywhere |= flow_note(value, STORED_ANYWHERE, NOT_IN_A_REGISTER, ROLE_DATA);
}

size_t shadow_unclean_words(void)
{
    return unclean_words;
}

void shadow_clear(void)
{
    while (chunk) {
        char *before = *(char **)(void *)chunk;
        runtime_unmap(chunk, CHUNK_BYTES);
        chunk = before;
    }
    root = NULL;
    if (holdings)
        runtime_unmap(holdings, holdings_bytes());
    holdings = NULL;
    first_waiting = CLEAN;
    stored_anywhere = false;
    unclean_words = 0;
}
