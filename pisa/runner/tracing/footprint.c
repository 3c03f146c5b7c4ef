#include "pisa/runner/tracing/footprint.h"
#include "pisa/runner/process.h"
#include "base/x86/host/cpu.h"

enum { WORD = 8, MAX_LINES = 256 };

static footprint last;
static __thread bool active;
static bool emulating;
static uint64_t own_stack[2];        /* the detour and the emulation keep their data between these */
static GByteArray *overwritten;      /* by the stand-in, span after span */
static uint64_t lines[2][MAX_LINES]; /* of the stand-in, and of the emulation */
static unsigned line_count[2];
static uint64_t written_words[LIMIT_REPLAYED_WORDS][2];

static void start(const x86_state *state)
{
    if (!last.written) {
        last.written = VALUES_NEW(x86_span);
        overwritten = g_byte_array_new();
    }
    last = (footprint){g_array_set_size(last.written, 0), .true_lines = lines[1]};
    g_byte_array_set_size(overwritten, 0);
    own_stack[1] = state->registers[X86_RSP] + SLOTS_BYTES;
    line_count[0] = line_count[1] = 0;
    active = true;
    emulating = false;
}

static bool has_line(unsigned who, uint64_t line)
{
    for (unsigned i = 0; i < line_count[who]; i++)
        if (lines[who][i] == line)
            return true;
    return false;
}

static void count_lines(x86_span span)
{
    for (uint64_t line = span.address / CACHE_LINE;
         line * CACHE_LINE < span.address + span.bytes && line_count[emulating] < MAX_LINES; line++) {
        if (has_line(emulating, line))
            continue;
        lines[emulating][line_count[emulating]++] = line;
        last.lines[0] += emulating && has_line(0, line);
        last.lines[1] += emulating;
    }
}

static void note(x86_span span, bool stores)
{
    if (span.bytes == 0 || (span.address >= own_stack[0] && span.address < own_stack[1]))
        return;
    count_lines(span);
    if (!stores)
        return;
    if (!emulating)
        g_byte_array_append(overwritten, (const void *)span.address, (unsigned)span.bytes);
    g_array_append_val(last.written, span);
}

static void note_access(const x86_state *state)
{
    static GHashTable *decoded; /* by address; it lasts as long as the runner */
    if (!decoded)
        decoded = g_hash_table_new(NULL, NULL);
    x86_instruction *facts = g_hash_table_lookup(decoded, state->code);
    if (!facts) {
        facts = g_new(x86_instruction, 1);
        *facts = x86_decode(state->code, X86_LONGEST_INSTRUCTION);
        g_hash_table_insert(decoded, (void *)state->code, facts);
    }
    x86_span spans[X86_MAX_SPANS];
    for (const x86_access *access = facts->access; access < facts->access + facts->accesses; access++)
        for (unsigned i = 0, count = access->relative ? 0 : x86_spans(facts, access, state, spans); i < count;
             i++)
            note(spans[i], access->stores);
}

static void undo_stand_in(void)
{
    size_t end = overwritten->len;
    for (unsigned i = last.written->len; i-- > 0;) {
        const x86_span *span = &g_array_index(last.written, x86_span, i);
        end -= span->bytes;
        memcpy((void *)span->address, overwritten->data + end, span->bytes);
    }
}

/* Only a word that follows itself is left out, so that the number seldom varies from use to use. */
static void list_words(void)
{
    uint64_t before = 0;
    EACH_VALUE (x86_span, span, last.written)
        for (uint64_t word = span->address / WORD * WORD; word < span->address + span->bytes; word += WORD) {
            if (word == before)
                continue;
            if (last.words < LIMIT_REPLAYED_WORDS) {
                written_words[last.words][0] = word;
                memcpy(&written_words[last.words][1], (const void *)word, WORD);
            }
            last.words++;
            before = word;
        }
}

/* `room` is how many words the replay restores. The spare ones go to a word that nothing reads. */
static void finish(unsigned room)
{
    static uint64_t unread;
    active = false;
    list_words();
    for (unsigned i = last.words; i < room; i++) {
        written_words[i][0] = (uintptr_t)&unread;
        written_words[i][1] = 0;
    }
    if (room > 0 && stage->recording && (last.words > room || last.unseen))
        process_refuse(
            "an instruction wrote memory that the audit did not see it write, so that cannot be replayed. "
            "Have its emulation make the same stores at every use, and make them itself.");
}

void footprint_probe(probe_frame *frame, const void *vectors)
{
    const x86_state state = hooks_state(frame, vectors);
    if (frame->token == PROBE_STAND_IN)
        start(&state);
    if (!active)
        return;
    own_stack[0] = state.registers[X86_RSP] - RED_ZONE;
    if (frame->token == PROBE_ACCESS) {
        note_access(&state);
    } else if (frame->token == PROBE_COPY) {
        note((x86_span){state.registers[x86_integer_argument(0)], state.registers[x86_integer_argument(2)]},
             true);
    } else if (frame->token == PROBE_UNSEEN) {
        last.unseen = true;
    } else if (frame->token == PROBE_EMULATION) {
        undo_stand_in();
        emulating = true;
    } else if (frame->token <= PROBE_DONE) {
        finish((unsigned)(PROBE_DONE - frame->token));
    }
}

const footprint *footprint_of_last_site(void)
{
    return &last;
}

const void *footprint_written_words(void)
{
    return written_words;
}
