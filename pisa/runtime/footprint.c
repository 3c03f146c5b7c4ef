#include "pisa/runtime/footprint.h"
#include "pisa/runtime/runtime.h"
#include <string.h>

enum { WORD = 8, MAX_LINES = 256, MAX_SPANS = 1 << 16, MAX_OVERWRITTEN = 1 << 20 };

typedef struct {
    footprint last;
    bool active, emulating;
    uint64_t own_stack[2];        /* the detour and the emulation keep their data between these */
    uint64_t lines[2][MAX_LINES]; /* of the stand-in, and of the emulation */
    unsigned line_count[2];
    uint64_t written_words[LIMIT_REPLAYED_WORDS][2];
    x86_span spans[MAX_SPANS];
    size_t overwritten_bytes;
    char overwritten[MAX_OVERWRITTEN]; /* by the stand-in, span after span */
} watcher;

static __thread watcher *own;

static watcher *own_watcher(void)
{
    if (!own)
        own = runtime_map(sizeof *own);
    return own;
}

static void start(watcher *w, const x86_state *state)
{
    w->last = (footprint){w->spans, .true_lines = w->lines[1]};
    w->overwritten_bytes = 0;
    w->own_stack[1] = state->registers[X86_RSP] + SLOTS_BYTES;
    w->line_count[0] = w->line_count[1] = 0;
    w->active = true;
    w->emulating = false;
    if (own_lane)
        own_lane->link.written = w->written_words;
}

static bool has_line(const watcher *w, unsigned who, uint64_t line)
{
    for (unsigned i = 0; i < w->line_count[who]; i++)
        if (w->lines[who][i] == line)
            return true;
    return false;
}

static void count_lines(watcher *w, x86_span span)
{
    const bool who = w->emulating;
    for (uint64_t line = span.address / CACHE_LINE;
         line * CACHE_LINE < span.address + span.bytes && w->line_count[who] < MAX_LINES; line++) {
        if (has_line(w, who, line))
            continue;
        w->lines[who][w->line_count[who]++] = line;
        w->last.lines[0] += w->emulating && has_line(w, 0, line);
        w->last.lines[1] += w->emulating;
    }
}

static void note(watcher *w, x86_span span, bool stores)
{
    if (span.bytes == 0 || (span.address >= w->own_stack[0] && span.address < w->own_stack[1]))
        return;
    count_lines(w, span);
    if (!stores)
        return;
    if (w->last.spans == MAX_SPANS ||
        (!w->emulating && span.bytes > MAX_OVERWRITTEN - w->overwritten_bytes)) {
        w->last.unseen = true;
        return;
    }
    if (!w->emulating) {
        memcpy(w->overwritten + w->overwritten_bytes, (const void *)span.address, span.bytes);
        w->overwritten_bytes += span.bytes;
    }
    w->spans[w->last.spans++] = span;
}

static void note_access(watcher *w, const probe_frame *frame, const x86_state *state)
{
    x86_instruction facts;
    memcpy(&facts, hooks_probe_data(frame), sizeof facts);
    x86_span spans[X86_MAX_SPANS];
    for (const x86_access *access = facts.access; access < facts.access + facts.accesses; access++)
        for (unsigned i = 0, count = access->relative ? 0 : x86_spans(&facts, access, state, spans);
             i < count; i++)
            note(w, spans[i], access->stores);
}

static void undo_stand_in(const watcher *w)
{
    size_t end = w->overwritten_bytes;
    for (unsigned i = w->last.spans; i-- > 0;) {
        end -= w->spans[i].bytes;
        memcpy((void *)w->spans[i].address, w->overwritten + end, w->spans[i].bytes);
    }
}

/* Only a word that follows itself is left out, so that the number seldom varies from use to use. */
static void list_words(watcher *w)
{
    uint64_t before = 0;
    for (const x86_span *span = w->spans; span < w->spans + w->last.spans; span++)
        for (uint64_t word = span->address / WORD * WORD; word < span->address + span->bytes; word += WORD) {
            if (word == before)
                continue;
            if (w->last.words < LIMIT_REPLAYED_WORDS) {
                w->written_words[w->last.words][0] = word;
                memcpy(&w->written_words[w->last.words][1], (const void *)word, WORD);
            }
            w->last.words++;
            before = word;
        }
}

/* `room` is how many words the replay restores. The spare ones go to a word that nothing reads. */
static void finish(watcher *w, unsigned room)
{
    static __thread uint64_t unread;
    w->active = false;
    list_words(w);
    for (unsigned i = w->last.words; i < room; i++) {
        w->written_words[i][0] = (uintptr_t)&unread;
        w->written_words[i][1] = 0;
    }
    if (room > 0 && board->orders.sites == SITES_RECORDING && (w->last.words > room || w->last.unseen))
        runtime_stop(STOP_UNSEEN_WRITE);
}

void footprint_probe(probe_frame *frame, const void *vectors)
{
    const x86_state state = hooks_state(frame, vectors);
    watcher *w = own_watcher();
    if (frame->token == PROBE_STAND_IN)
        start(w, &state);
    if (!w->active)
        return;
    w->own_stack[0] = state.registers[X86_RSP] - RED_ZONE;
    if (frame->token == PROBE_ACCESS) {
        note_access(w, frame, &state);
    } else if (frame->token == PROBE_COPY) {
        note(w,
             (x86_span){state.registers[x86_integer_argument(0)], state.registers[x86_integer_argument(2)]},
             true);
    } else if (frame->token == PROBE_UNSEEN) {
        w->last.unseen = true;
    } else if (frame->token == PROBE_EMULATION) {
        undo_stand_in(w);
        w->emulating = true;
    } else if (frame->token <= PROBE_DONE) {
        finish(w, (unsigned)(PROBE_DONE - frame->token));
    }
}

const footprint *footprint_of_last_site(void)
{
    return &own_watcher()->last;
}

void footprint_reserve(void)
{
    own_watcher();
}
