#include "base/x86/emit/emit_replay.h"
#include "base/x86/host/cpu.h"

static void store_in_link(GString *out, const char *move, int number, size_t field)
{
    g_string_append_printf(out, "%s %s, %s\n", move, x86_register_name(number, 64),
                           x86_thread_operand(field));
}

static void load_from_link(GString *out, const char *move, int number, size_t field)
{
    g_string_append_printf(out, "%s %s, %s\n", move, x86_thread_operand(field),
                           x86_register_name(number, 64));
}

/* The second store and load use words of their own, or they would lengthen the cursor's chain through
 * memory, which the first ones may well hide. */
static void store_word(GString *out, int number, size_t field, bool doubled)
{
    store_in_link(out, "movq", number, field);
    if (doubled)
        store_in_link(out, "movq", number, offsetof(thread_link, never_read));
}

static void load_word(GString *out, int number, size_t field, bool doubled)
{
    if (doubled)
        load_from_link(out, "movq", number, offsetof(thread_link, never_written));
    load_from_link(out, "movq", number, field);
}

void x86_emit_take_cursor(GString *out, int number, bool doubled)
{
    store_word(out, number, offsetof(thread_link, displaced), doubled);
    load_word(out, number, offsetof(thread_link, cursor), doubled);
}

void x86_emit_leave_cursor(GString *out, int number, bool doubled)
{
    store_word(out, number, offsetof(thread_link, cursor), doubled);
    load_word(out, number, offsetof(thread_link, displaced), doubled);
}

static bool is_mask(const site_operand *output)
{
    return x86_register_parse(output->place, NULL) >= X86_FIRST_MASK;
}

unsigned x86_tape_bytes(const site_operand *output)
{
    const bool vector = !is_mask(output) && x86_register_parse(output->place, NULL) >= X86_FIRST_VECTOR;
    return MAX(output->bits / 8, vector ? 16 : is_mask(output) ? 2 : 4);
}

/* No instruction on masks takes memory. (garbage | truth) & truth is the truth. */
static void replace_mask(GString *out, const replay_point *point, const site_operand *output,
                         const char *value)
{
    const char *move = x86_move_mnemonic(output), *width = move + strlen("kmov");
    const char *spare = x86_register_name(point->spare_mask, 64), *mask = output->place;
    const char *whole = cpu_has("avx512bw") ? "kmovq" : "kmovw";
    if (point->borrows_mask)
        store_in_link(out, whole, point->spare_mask, offsetof(thread_link, displaced_mask));
    g_string_append_printf(out, "%s %s, %s\n", move, value, spare);
    g_string_append_printf(out, "kor%s %s, %s, %s\n", width, spare, mask, mask);
    g_string_append_printf(out, "kand%s %s, %s, %s\n", width, spare, mask, mask);
    if (point->borrows_mask)
        load_from_link(out, whole, point->spare_mask, offsetof(thread_link, displaced_mask));
}

static void replace_vector(GString *out, const site_operand *output, const char *value)
{
    const char *vector = output->place;
    if (output->bits == 512 || x86_register_parse(vector, NULL) >= X86_FIRST_VECTOR + 16)
        g_string_append_printf(out, "vpternlogq $0xaa, %s, %s, %s\n", value, vector, vector);
    else if (cpu_has("avx"))
        g_string_append_printf(out, "%s $%d, %s, %s, %s\n", cpu_has("avx2") ? "vpblendd" : "vblendps",
                               output->bits == 256 ? 0xff : 0xf, value, vector, vector);
    else
        g_string_append_printf(out, "por %s, %s\npand %s, %s\n", value, vector, value, vector);
}

static void replace(GString *out, const replay_point *point, const site_operand *output, const char *value)
{
    if (is_mask(output))
        replace_mask(out, point, output, value);
    else if (x86_register_parse(output->place, NULL) >= X86_FIRST_VECTOR)
        replace_vector(out, output, value);
    else if (point->keeps_flags)
        g_string_append_printf(out, "cmovz %s, %s\ncmovnz %s, %s\n", value, output->place, value,
                               output->place);
    else /* the cursor has just been stepped, and is never zero */
        g_string_append_printf(out, "cmovnz %s, %s\n", value, x86_moved_register(output));
}

/* The word is read first, so that what reads it later still waits for the stand-in's store. */
static void restore_word(GString *out, const replay_point *point, unsigned behind)
{
    const char *cursor = x86_register_name(point->cursor, 64),
               *value = x86_register_name(point->value_register, 64);
    const char *address = x86_register_name(point->address_register, 64);
    g_string_append_printf(out, "movq -%u(%s), %s\nmovq (%s), %s\n", point->passed + behind, cursor, address,
                           address, value);
    g_string_append_printf(out, "cmovnz -%u(%s), %s\nmovq %s, (%s)\n", behind - 8, cursor, value, value,
                           address);
}

static void record_word(GString *out, const replay_point *point, unsigned word, unsigned behind)
{
    const char *cursor = x86_register_name(point->cursor, 64),
               *value = x86_register_name(point->value_register, 64);
    load_from_link(out, "movq", point->address_register, offsetof(thread_link, written));
    for (unsigned at = 0; at < X86_TAPE_WORD_BYTES; at += 8)
        g_string_append_printf(out, "movq %u(%s), %s\nmovq %s, -%u(%s)\n", word * X86_TAPE_WORD_BYTES + at,
                               x86_register_name(point->address_register, 64), value, value, behind - at,
                               cursor);
}

static void emit_words(GString *out, const replay_point *point, unsigned behind, bool recording)
{
    store_in_link(out, "movq", point->address_register, offsetof(thread_link, displaced_address));
    store_in_link(out, "movq", point->value_register, offsetof(thread_link, displaced_value));
    for (unsigned copy = 0; copy < (point->doubled ? 2 : 1); copy++)
        for (unsigned word = 0; word < point->words; word++, behind -= X86_TAPE_WORD_BYTES)
            if (recording)
                record_word(out, point, word, behind);
            else
                restore_word(out, point, behind);
    load_from_link(out, "movq", point->address_register, offsetof(thread_link, displaced_address));
    load_from_link(out, "movq", point->value_register, offsetof(thread_link, displaced_value));
}

unsigned x86_replay_bytes(const replay_point *point)
{
    const unsigned word_values =
        (point->words * X86_TAPE_WORD_BYTES + point->value_bytes - 1) / point->value_bytes;
    return (point->outputs->len + word_values) * (point->doubled ? 2 : 1) * point->value_bytes;
}

static void emit_body(GString *out, const replay_point *point, bool recording)
{
    const char *cursor = x86_register_name(point->cursor, 64);
    const unsigned copies = point->doubled ? 2 : 1;
    unsigned behind = x86_replay_bytes(point);
    const unsigned fetched_each = MIN(CACHE_LINE, behind / copies);
    if (point->keeps_register)
        store_word(out, point->cursor, offsetof(thread_link, displaced), point->doubled);
    if (point->loads_cursor)
        load_word(out, point->cursor, offsetof(thread_link, cursor), point->doubled);
    /* A second addition would make the cursor the longest chain in a short loop. */
    if (point->keeps_flags)
        g_string_append_printf(out, "leaq %u(%s), %s\n", point->passed + behind, cursor, cursor);
    else
        g_string_append_printf(out, "addq $%u, %s\n", point->passed + behind, cursor);
    g_string_append(out, point->doubled ? "nop\n" : "");
    for (unsigned ahead = 0; point->prefetches && ahead < behind; ahead += fetched_each)
        g_string_append_printf(out, "prefetcht0 %u(%s)\n", X86_TAPE_LOOKAHEAD + ahead, cursor);
    EACH_VALUE (site_operand, output, point->outputs)
        for (unsigned i = 0; i < copies; i++, behind -= point->value_bytes) {
            g_autofree char *value = g_strdup_printf("-%u(%s)", behind, cursor);
            if (recording)
                g_string_append_printf(out, "%s %s, %s\n", x86_move_mnemonic(output),
                                       x86_moved_register(output), value);
            else
                replace(out, point, output, value);
        }
    if (point->words)
        emit_words(out, point, behind, recording);
    if (point->stores_cursor)
        store_word(out, point->cursor, offsetof(thread_link, cursor), point->doubled);
    if (point->keeps_register)
        load_word(out, point->cursor, offsetof(thread_link, displaced), point->doubled);
}

void x86_emit_replay(GString *out, const replay_point *point)
{
    g_autofree char *end = g_strconcat(point->label, "_end", NULL);
    g_string_append_printf(out, "%s:\n", point->label);
    emit_body(out, point, false);
    g_string_append_printf(out, "%s:\n", end);
    x86_emit_detour_start(out, DETOUR_OF_REPLAY, point->label, end);
    emit_body(out, point, true);
    x86_emit_aside_end(out, end);
}

/* Leaves the number of bytes in r10, and their place on the tape in r11. */
static void take_buffer(GString *out, bool has_size)
{
    g_string_append_printf(out, "movq %%rdx, %%r10\n%s", has_size ? "imulq %rsi, %r10\n" : "");
    g_string_append_printf(out, "movq %s, %%r11\n", X86_OF_THREAD(cursor));
    g_string_append_printf(out, "leaq %d(%%r10), %%rax\nandq $-%d, %%rax\naddq %%rax, %s\n", CACHE_LINE - 1,
                           CACHE_LINE, X86_OF_THREAD(cursor));
}

void x86_emit_buffer_replay(GString *out, const char *label, bool has_size)
{
    g_autofree char *end = g_strconcat(label, "_end", NULL);
    const char *buffer = has_size ? "%rdi" : "%rsi";
    g_string_append_printf(out, "%s:\n", label);
    take_buffer(out, has_size);
    g_string_append_printf(out, "movq %%r11, %s\n%s:\n", buffer, end);
    x86_emit_detour_start(out, DETOUR_OF_REPLAY, label, end);
    take_buffer(out, has_size);
    g_string_append_printf(
        out,
        "movq %%rdi, %%r8\nmovq %%rsi, %%r9\nxchgq %%rcx, %%r10\nmovq %s, %%rsi\n"
        "movq %%r11, %%rdi\nrep movsb\nmovq %%r8, %%rdi\nmovq %%r9, %%rsi\nmovq %%r10, %%rcx\n",
        buffer);
    x86_emit_aside_end(out, end);
}
