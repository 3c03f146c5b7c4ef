/* Only the newest llvm-mca puts its own analysis in the JSON, so this derives one from its figures: the
 * busiest port, the dispatch width, or else the longest chain through the registers. */
#include "mca/simulate.h"
#include "proxies/template.h"
#include "support/text.h"
#include <math.h>

enum {
    GPRS = 0,
    VECTORS = 16,
    MASKS = 48,
    FLAGS = 56,
    REGISTERS,
    ROUNDS = 6,
    LOAD_CYCLES = 6,
    NAMES_SHOWN = 12
};

typedef struct {
    uint64_t reads, writes; /* sets of registers */
    double latency;
} effect;

typedef struct {
    double done;
    int waited_for; /* a step, or -1 */
} step;

static int register_number(const char *name)
{
    static const char *const LEGACY[] = {"ax al ah", "cx cl ch", "dx dl dh", "bx bl bh",
                                         "sp spl",   "bp bpl",   "si sil",   "di dil"};
    if (strchr("xyz", *name) && g_str_has_prefix(name + 1, "mm"))
        return VECTORS + (int)(g_ascii_strtoull(name + 3, NULL, 10) % 32);
    if (*name == 'k' || (*name == 'r' && g_ascii_isdigit(name[1])))
        return (*name == 'k' ? MASKS : GPRS) +
               (int)(g_ascii_strtoull(name + 1, NULL, 10) % (*name == 'k' ? 8 : 16));
    g_autofree char *bare = g_strndup(name + (*name == 'r' || *name == 'e'),
                                      text_identifier_length(name) - (*name == 'r' || *name == 'e'));
    for (int i = 0; i < (int)G_N_ELEMENTS(LEGACY); i++)
        if (text_among(bare, LEGACY[i]))
            return i;
    return -1;
}

static uint64_t registers_in(const char *from, const char *to)
{
    uint64_t set = 0;
    for (; (from = memchr(from, '%', (size_t)(to - from))); from++)
        if (g_ascii_isalpha(from[1]) && register_number(from + 1) >= 0)
            set |= (uint64_t)1 << register_number(from + 1);
    return set;
}

static bool starts_with_any(const char *text, const char *prefixes)
{
    for (size_t length; *prefixes; prefixes += length + (prefixes[length] == ' ')) {
        length = strcspn(prefixes, " ");
        if (strncmp(text, prefixes, length) == 0)
            return true;
    }
    return false;
}

/* In AT&T order the destination is last; the rest is read. */
static effect effect_of(const char *text, double latency)
{
    const char *end = text + strlen(text), *brace = strstr(text, " {%k");
    const char *last = g_strrstr_len(text, brace ? brace - text : -1, " ");
    if (!last)
        return (effect){0};
    const bool vector = strchr("vk", *text) || strstr(text, "mm");
    const bool to_memory = strchr(last, '(') || strchr(last, ')');
    const uint64_t destination = to_memory ? 0 : registers_in(last, brace ? brace : end);
    const uint64_t flags = (uint64_t)1 << FLAGS;
    effect e = {registers_in(text, last) | registers_in(to_memory ? last
                                                        : brace   ? brace
                                                                  : end,
                                                        end),
                destination, latency};
    if (starts_with_any(text, "cmp test bt kortest ktest vptest vucomi vcomi push j") &&
        destination >> MASKS == 0)
        e = (effect){e.reads | destination, flags, latency};
    else if (e.reads == destination && starts_with_any(text, "xor sub pxor vpxor vxorp vpsub"))
        e.reads = 0;
    else if (template_reads_destination(text) ||
             (brace && !strstr(text, "{z}") && destination >> MASKS == 0 && !strstr(text, "blendm")))
        e.reads |= destination;
    if (starts_with_any(text, "mulq mull divq divl")) {
        e.reads |= destination | 1;
        e.writes = 1 | 4; /* rax and rdx */
    }
    if (!vector && !starts_with_any(text, "mov lea cmov set not mulx"))
        e.writes |= flags;
    if (starts_with_any(text, "adc adox sbb cmov set"))
        e.reads |= flags;
    if (strchr(text, '(') && !to_memory && !strstr(text, "mov"))
        e.latency = fmax(1, latency - LOAD_CYCLES); /* the load is off the chain */
    return e;
}

/* Runs the region some rounds on unlimited ports. Gives the cycles that each further round adds. */
static double follow_chains(const region *r, const double *latencies, step *steps, int *latest)
{
    const int count = (int)r->lines->len;
    g_autofree effect *effects = g_new(effect, r->lines->len);
    for (int i = 0; i < count; i++)
        effects[i] = effect_of(((code_line *)r->lines->pdata[i])->text, latencies[i]);
    int writer[REGISTERS];
    memset(writer, -1, sizeof writer);
    double growth = 0;
    *latest = (ROUNDS - 1) * count;
    for (int at = 0; at < ROUNDS * count; at++) {
        const effect *e = &effects[at % count];
        steps[at] = (step){e->latency, -1};
        for (int reg = 0; reg < REGISTERS; reg++)
            if ((e->reads >> reg & 1) && writer[reg] >= 0 &&
                steps[writer[reg]].done + e->latency > steps[at].done)
                steps[at] = (step){steps[writer[reg]].done + e->latency, writer[reg]};
        for (int reg = 0; reg < REGISTERS; reg++)
            writer[reg] = e->writes >> reg & 1 ? at : writer[reg];
        if (at < (ROUNDS - 1) * count)
            continue;
        growth = fmax(growth, (steps[at].done - steps[at - 2 * count].done) / 2);
        *latest = steps[at].done > steps[*latest].done ? at : *latest;
    }
    return growth;
}

/* The mnemonics on the way back from step `at`: of one round in the middle, or of the whole path. */
static char *name_chain(const region *r, const step *steps, int at, bool one_round, json_t *verdict)
{
    const int count = (int)r->lines->len, round = ROUNDS - 3;
    g_autoptr(GPtrArray) names = strings_new();
    const site *previous = NULL;
    for (; at >= 0 && count > 0; at = steps[at].waited_for) {
        const code_line *line = r->lines->pdata[at % count];
        if ((one_round && at / count != round) || (line->site && line->site == previous))
            continue;
        previous = line->site;
        g_ptr_array_insert(names, 0,
                           line->site ? g_strdup(line->site->mnemonic)
                                      : g_strndup(line->text, strcspn(line->text, " ")));
    }
    put(verdict, "chain", new_strings(names));
    if (names->len > NAMES_SHOWN) {
        const unsigned more = names->len - NAMES_SHOWN;
        g_ptr_array_set_size(names, NAMES_SHOWN);
        strings_addf(names, "%u more", more);
    }
    return strings_join(names, " → ");
}

static void explain_latency(json_t *verdict, const region *r, const double *latencies, double cycles)
{
    g_autofree step *steps = g_new0(step, (size_t)ROUNDS * r->lines->len);
    int latest;
    const double growth = follow_chains(r, latencies, steps, &latest);
    const bool carried = growth >= 0.7 * cycles;
    for (int i = 0; !carried && i < (int)r->lines->len; i++)
        latest = i == 0 || steps[i].done > steps[latest].done ? i : latest;
    g_autofree char *chain = name_chain(r, steps, latest, carried, verdict);
    put_text(verdict, "kind", carried ? "dependency" : "latency");
    put_text(verdict, "name", carried ? "dependency chain" : "latency");
    if (carried)
        put_textf(verdict, "text",
                  "Bound by a dependency chain of %.3g cycles from one iteration to the next: %s.", growth,
                  chain);
    else
        put_textf(verdict, "text",
                  "No port is full: instructions wait for their inputs or for each other. The "
                  "longest chain in an iteration takes %.3g cycles: %s.",
                  steps[latest].done, chain);
}

void bottleneck_explain(json_t *loop, const region *r, const double *latencies, double dispatch_width)
{
    const char *resource;
    json_t *load;
    double most = 0;
    json_object_foreach (get(loop, "pressure"), resource, load)
        most = fmax(most, json_number_value(load));
    g_autoptr(GPtrArray) busiest = strings_new();
    json_object_foreach (get(loop, "pressure"), resource, load)
        if (json_number_value(load) >= 0.95 * most)
            strings_add(busiest, resource + strlen(model_of_resource(resource).prefix));
    g_autofree char *ports = strings_join(busiest, ", ");

    const double cycles = get_number(loop, "cycles"), dispatch = get_number(loop, "uops") / dispatch_width;
    json_t *verdict = put(loop, "bottleneck", json_object());
    put_text(verdict, "busiest", ports);
    /* The allowance is for filling the pipeline, which llvm-mca's total includes. */
    if (get_integer(loop, "calls") > 0) {
        put_text(verdict, "kind", "call");
        put_text(verdict, "name", "unknown");
        put_text(verdict, "text", "It makes a call, which llvm-mca cannot model.");
    } else if (cycles > 1.15 * fmax(most, dispatch) + 0.3) {
        explain_latency(verdict, r, latencies, cycles);
    } else if (dispatch > most) {
        put_text(verdict, "kind", "dispatch");
        put_text(verdict, "name", "dispatch");
        put_textf(verdict, "text",
                  "Bound by dispatch: %.0f µops at %.0f a cycle take %.3g of its %.3g cycles.",
                  get_number(loop, "uops"), dispatch_width, dispatch, cycles);
    } else {
        put_text(verdict, "kind", "port");
        put_text(verdict, "name", ports);
        put_textf(verdict, "text", "Bound by %s, busy for %.3g of its %.3g cycles.", ports, most, cycles);
    }
}
