/* Where sequences were found, and where the time goes. */
#include "base/support/text.h"
#include "reports/views/views.h"
#include <math.h>

enum { LINES_ON_A_TERMINAL = 5, MISSES_ON_A_TERMINAL = 3 };

static void add_place(block *table, const json_t *entry)
{
    table_row(table);
    table_text(table, field_text(entry, "mnemonic"));
    table_text(table, field_text(entry, "function"));
    table_text(table, field_text(entry, "source_line"));
    table_text(table, format_count(field_number(entry, "runs")));
}

static void view_more(document *doc, const json_t *all, size_t shown)
{
    if (json_array_size(all) > shown)
        say(doc, BLOCK_TEXT, "The page that -o writes has %zu more.", json_array_size(all) - shown);
}

void view_sequences(document *doc, const json_t *result)
{
    const json_t *matches = field(result, "matches"), *misses = field(result, "near_misses");
    if (json_array_size(matches) > 0) {
        const size_t shown = doc->full ? json_array_size(matches) : LINES_ON_A_TERMINAL;
        block *table = table_new(doc, "matched|in|at|>runs|>sites");
        EACH_JSON (entry, matches)
            if (entry_index < shown) {
                add_place(table, entry);
                table_text(table, format_count(field_number(entry, "sites")));
            }
        view_more(doc, matches, shown);
        say(doc, BLOCK_TEXT,
            "Registers were allocated, and the code was ordered, for today's instructions. A compiler that "
            "knew "
            "the new ones might gain more.");
    }
    block *table = json_array_size(misses) > 0 ? table_new(doc, "nearly|in|at|>runs|but") : NULL;
    EACH_JSON (entry, misses)
        if (doc->full || entry_index < MISSES_ON_A_TERMINAL) {
            add_place(table, entry);
            table_text(table, field_text(entry, "reason"));
        }
}

static void add_share(block *table, double share)
{
    table_text(table, isfinite(share) ? text_intern("%.0f%%", 100 * share) : "-");
}

static void add_count(block *table, double count)
{
    table_text(table, isfinite(count) ? format_count(count) : "-");
}

void view_profile(document *doc, const json_t *profile, bool projected)
{
    enum { ON_A_PAGE = 25 };
    if (json_array_size(profile) == 0)
        return;
    block *table = table_new(doc, projected ? "function|>time today|>projected|>instructions today|>projected"
                                            : "function|>time|>instructions");
    EACH_JSON (cost, profile) {
        if (cost_index >= (doc->full ? ON_A_PAGE : LINES_ON_A_TERMINAL) ||
            (cost_index > 0 && !doc->full && field_number(cost, "share") < 0.005))
            break;
        table_row(table);
        table_text(table, *field_text(cost, "function") ? field_text(cost, "function")
                                                        : "(libraries and the system)");
        add_share(table, field_number(cost, "share"));
        if (projected)
            add_share(table, field_number(cost, "projected_share"));
        add_count(table, field_number(cost, "instructions"));
        if (projected)
            add_count(table, field_number(cost, "projected_instructions"));
    }
}
