#include "pisa/instrument.h"
#include "mca/sites.h"
#include "mca/statements.h"
#include "pisa/runner/protocol.h"
#include "support/text.h"

enum { RED_ZONE = 128, SLOT = 64 };

typedef struct {
    trace_map *map;
    GString *timed, *traced;
    GHashTable *targets; /* labels that a jump names */
    GHashTable *files;   /* .file number to name, for the user's own files */
    const char *file;
    unsigned line;
    bool block_pending;
    site *site;  /* whose record has been seen, and whose end label has not */
    bool inside; /* past its start label */
} rewriter;

void trace_map_init(trace_map *map)
{
    *map = (trace_map){g_array_new(FALSE, TRUE, sizeof(block_facts)), strings_new(),
                       g_array_new(FALSE, FALSE, sizeof(uint64_t))};
}

void trace_map_clear(trace_map *map)
{
    for (unsigned i = 0; i < map->blocks->len; i++)
        g_free(g_array_index(map->blocks, block_facts, i).place);
    g_array_unref(map->blocks);
    g_ptr_array_unref(map->intrinsics);
    g_array_unref(map->immediates);
}

/* lea, push and call leave the flags alone. */
static void report(rewriter *r, const char *token)
{
    g_string_append_printf(r->traced,
                           "leaq -%d(%%rsp), %%rsp\npushq %s\ncall *" TRACE_HOOKS "(%%rip)\n"
                           "leaq %d(%%rsp), %%rsp\n",
                           RED_ZONE, token, RED_ZONE + 8);
}

static void start_block(rewriter *r)
{
    if (!r->block_pending)
        return;
    r->block_pending = false;
    const unsigned block = r->map->blocks->len;
    g_array_set_size(r->map->blocks, block + 1);
    g_string_append_printf(r->timed, BLOCK_PREFIX "%u:\n", block);
    g_autofree char *token = g_strdup_printf("$%d", ~(int)block);
    report(r, token);
}

static const char *move_for(const char *place, unsigned bits)
{
    if (g_str_has_prefix(place, "%k"))
        return bits <= 16 ? "kmovw" : bits == 32 ? "kmovd" : "kmovq";
    if (bits <= 64)
        return bits == 64 ? "movq" : "movl";
    return bits == 512 || g_ascii_strtoull(place + 4, NULL, 10) >= 16 ? "vmovdqu64" : "vmovdqu";
}

/* Moves the site's inputs ('i') or outputs ('o') to their slots, or back. */
static void move_operands(rewriter *r, const GPtrArray *operands, char direction, bool store)
{
    for (unsigned i = 0; i < operands->len; i++) {
        const char *word = operands->pdata[i], *place = strchr(word, ':');
        if (*word != direction || !place++)
            continue;
        const char *move = move_for(place, (unsigned)g_ascii_strtoull(word + 1, NULL, 10));
        if (store)
            g_string_append_printf(r->traced, "%s %s, %u(%%rsp)\n", move, place, i * SLOT);
        else
            g_string_append_printf(r->traced, "%s %u(%%rsp), %s\n", move, i * SLOT, place);
    }
}

static void cross_site_boundary(rewriter *r)
{
    g_autoptr(GPtrArray) operands = strings_split(r->site->operands, " ");
    const unsigned frame = RED_ZONE + SLOT * operands->len;
    r->inside = !r->inside;
    if (r->inside) {
        start_block(r);
        g_string_append_printf(r->traced, "leaq -%u(%%rsp), %%rsp\n", frame);
        move_operands(r, operands, 'i', true);
        return;
    }
    unsigned number;
    strings_add_once(r->map->intrinsics, r->site->intrinsic);
    g_ptr_array_find_with_equal_func(r->map->intrinsics, r->site->intrinsic, g_str_equal, &number);
    move_operands(r, operands, 'o', true);
    g_string_append_printf(r->traced, "pushq $%u\ncall *" TRACE_HOOKS "+8(%%rip)\nleaq 8(%%rsp), %%rsp\n",
                           number);
    move_operands(r, operands, 'o', false);
    g_string_append_printf(r->traced, "leaq %u(%%rsp), %%rsp\n", frame);
    g_clear_pointer(&r->site, site_free);
}

static void on_label(rewriter *r, const char *name)
{
    /* Compilers name the labels of code .L12 and .LBB1_2; their other local labels serve the debugger. */
    if (r->site)
        cross_site_boundary(r);
    else if (!g_str_has_prefix(name, ".L") || g_ascii_isdigit(name[2]) ||
             (g_str_has_prefix(name, ".LBB") && strchr(name, '_')) || g_hash_table_contains(r->targets, name))
        r->block_pending = true;
}

static void on_directive(rewriter *r, const statement *s)
{
    char *rest;
    const unsigned number = (unsigned)g_ascii_strtoull(s->operands, &rest, 10);
    const bool numbered = rest != s->operands;
    if (g_str_equal(s->word, ".file") && numbered) {
        char *name = statement_last_string(s);
        if (name && !g_regex_match_simple("intrin\\.h$|^/usr/include/|\\.ya?ml$|(^|/include/)pisa/\\w+\\.h$",
                                          name, G_REGEX_RAW, 0))
            g_hash_table_insert(r->files, GUINT_TO_POINTER(number), g_steal_pointer(&name));
        g_free(name);
    } else if (g_str_equal(s->word, ".loc") && g_hash_table_contains(r->files, GUINT_TO_POINTER(number))) {
        const unsigned line = (unsigned)g_ascii_strtoull(rest, NULL, 10);
        if (line) {
            r->file = g_hash_table_lookup(r->files, GUINT_TO_POINTER(number));
            r->line = line;
        }
    } else if (g_str_has_prefix(s->operands, "\"" SITE_MAGIC) && !r->site) {
        g_autofree char *text = statement_last_string(s);
        r->site = text ? site_parse(text) : NULL;
    }
}

static void on_instruction(rewriter *r, const statement *s)
{
    start_block(r);
    block_facts *block = &g_array_index(r->map->blocks, block_facts, r->map->blocks->len - 1);
    const bool call = g_str_has_prefix(s->word, "call"), jump = *s->word == 'j';
    const bool sized = (call || jump) && (strstr(s->operands, "mem") || strstr(s->operands, "bcmp")) &&
                       g_regex_match_simple("^\\*?(__)?(mem(set|p?cpy|move|cmp|chr)|bcmp)(_chk)?\\b",
                                            s->operands, G_REGEX_RAW, 0);
    if (sized)
        report(r, "%rdx");
    if (g_str_has_prefix(s->text, "rep") && !text_among(s->word, "ret bsf bsfl bsfq nop"))
        report(r, "%rcx");
    block->instructions++;
    for (const char *at = s->text; *at;
         at += g_str_has_prefix(at, ".L") ? 1 + text_identifier_length(at + 1) : 1)
        block->hash = (block->hash + (unsigned char)*at) * 0x100000001b3;
    block->in_sites += r->inside;
    block->calls += call;
    block->gathers += strstr(s->word, "gather") || strstr(s->word, "scatter");
    if (*s->operands == '$' && (g_str_has_prefix(s->word, "mov") || g_str_has_prefix(s->word, "cmp"))) {
        const uint64_t value = g_ascii_strtoull(s->operands + 1, NULL, 0);
        g_array_append_val(r->map->immediates, value);
    }
    r->block_pending = jump || call || g_str_has_prefix(s->word, "loop") || g_str_has_prefix(s->word, "ret");
    if (r->block_pending && r->file)
        block->place = g_strdup_printf("%s:%u", r->file, r->line);
}

void instrument(const char *assembly, trace_map *map, GString *timed, GString *traced)
{
    g_autoptr(GPtrArray) statements = statements_split(assembly);
    g_autoptr(GHashTable) targets = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) files = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    EACH (statement, s, statements)
        if (s->kind == STATEMENT_INSTRUCTION && *s->word == 'j')
            g_hash_table_add(targets, s->operands);

    rewriter r = {map, timed, traced, targets, files, .block_pending = true};
    EACH (statement, s, statements) {
        if (s->kind == STATEMENT_COMMENT)
            continue;
        if (s->kind == STATEMENT_LABEL)
            on_label(&r, s->word);
        else if (s->kind == STATEMENT_DIRECTIVE)
            on_directive(&r, s);
        else
            on_instruction(&r, s);
        g_string_append_c(g_string_append(timed, s->text), '\n');
        g_string_append_c(g_string_append(traced, s->text), '\n');
    }
    g_clear_pointer(&r.site, site_free);
    g_string_append(traced, ".comm " TRACE_HOOKS ", 16, 8\n.hidden " TRACE_HOOKS "\n");
}
