#include "reports/chart.h"
#include "reports/views/views.h"
#include "base/support/text.h"

static const char *set_name(const json_t *result)
{
    return json_array_size(field(result, "features")) ? field_joined(result, "features", " + ") : "(none)";
}

static const char *note_on(const json_t *result, const char *paper_name)
{
    g_autoptr(GPtrArray) notes = strings_new();
    if (*paper_name)
        strings_addf(notes, "the paper's %s", paper_name);
    if (!field(result, "speedup"))
        strings_add(notes, field_text(result, "status"));
    else if (field(result, "same_code_as"))
        strings_add(notes, "same code as a smaller set");
    if (field_is(result, "values", "replayed"))
        strings_add(notes, "values replayed");
    return strings_join(notes, "; ");
}

static void view_sets(document *doc, const json_t *record, const json_t *study)
{
    static const char *const PAPER_NAMES[][2] = {{"(none)", "base"},
                                                 {"mul", "+M"},
                                                 {"carry", "+C"},
                                                 {"carry + mul", "+M,C"},
                                                 {"carry + mulhi", "+Mh,C"},
                                                 {"carry + mul + predicate", "+M,C,P"}};
    g_autoptr(GArray) bands = VALUES_NEW(band_row);
    block *table = speedup_table_new(doc, record, "features", "note");
    EACH_JSON (result, field(record, "results")) {
        if (!json_equal(field(result, "study"), field(study, "number")))
            continue;
        const char *name = set_name(result);
        const char *extensions = field_joined(result, "extensions", " ");
        const char *paper = "";
        for (size_t i = 0; i < G_N_ELEMENTS(PAPER_NAMES) && g_str_equal(extensions, "mqx"); i++)
            paper = g_str_equal(name, PAPER_NAMES[i][0]) ? PAPER_NAMES[i][1] : paper;
        table_row(table);
        table_text(table, name);
        view_speedup_cells(table, record, field(result, "speedup"));
        table_text(table, note_on(result, paper));
        if (!field(result, "same_code_as"))
            band_rows_add(bands, name, record, field(result, "speedup"));
    }
    const char *title = text_intern("Feature sets for %s", field_text(study, "kernel"));
    chart_bands(doc, title, "speedup over the fastest baseline", bands, 1);
}

static void view_ablation(document *doc, const json_t *record, const json_t *study)
{
    const char *full = format_speedup(field(study, "full"));
    if (field(study, "smallest"))
        say(doc, BLOCK_ANSWER,
            "The smallest set with 90%% of the full gain is %s: %s, where all features give %s.",
            set_name(field(study, "smallest")), format_speedup(field(study, "smallest.speedup")), full);
    else if (field(study, "full"))
        say(doc, BLOCK_ANSWER, "These features gain nothing that can be measured: all together give %s.",
            full);
    if (field_flag(study, "partial"))
        say(doc, BLOCK_TEXT,
            "There are more than 64 subsets, so only each feature alone and each left out were tried.");
    view_sets(doc, record, study);
    block *table = table_new(doc, "feature|gain alone|gain when added last");
    table->text = "Alone is over no features, and last is over all the others.";
    EACH_JSON (feature, field(study, "gains")) {
        table_row(table);
        table_text(table, field_text(feature, "feature"));
        table_text(table, format_speedup(field(feature, "alone")));
        table_text(table, format_speedup(field(feature, "last")));
    }
}

static const char *describe_break_even(const json_t *study, const char *kind, const char *form)
{
    const json_t *point = field(field(field(study, "break_even"), kind), form);
    if (field_is(point, "found", "never ahead"))
        return "is not ahead to begin with";
    return text_intern("%s %.1f cycles",
                       field_is(point, "found", "beyond") ? "is still ahead at" : "breaks even at",
                       field_number(point, "cycles"));
}

static void view_slower(document *doc, const json_t *record, const json_t *study, const char *kind)
{
    const char *mnemonic = field_text(study, "slower"), *headline = field_text(record, "headline"),
               *what = g_str_equal(kind, "latency") ? "latency" : "issue cost";
    EACH_JSON (result, field(record, "results"))
        if (json_equal(field(result, "study"), field(study, "number")) &&
            !field(field(result, "slower"), kind)) {
            say(doc, BLOCK_ANSWER,
                "The %s of %s cannot be measured alone, so there is no break-even point for it.", what,
                mnemonic);
            return;
        }
    say(doc, BLOCK_ANSWER, "As %s gains %s, the cautious build %s, and the %s %s.", mnemonic, what,
        describe_break_even(study, kind, "cautious"), headline, describe_break_even(study, kind, "proxy"));
    const char *axis_label = text_intern("%s added to %s, in measured cycles", what, mnemonic);
    g_autoptr(plot) p = plot_new(axis_label, "speedup");
    p->level = 1;
    block *table = speedup_table_new(doc, record, ">steps|>added latency|>added issue cost", "");
    EACH_JSON (result, field(record, "results")) {
        const json_t *slower = field(result, "slower");
        if (!json_equal(field(result, "study"), field(study, "number")) ||
            !(field_is(slower, "kind", kind) || field_is(slower, "kind", "none")))
            continue;
        table_row(table);
        table_cell(table, "%lld", field_integer(slower, "steps"));
        table_cell(table, field(slower, "latency") ? "%.1f" : "-", field_number(slower, "latency"));
        table_cell(table, "%.2f", field_number(slower, "issue"));
        view_speedup_cells(table, record, field(result, "speedup"));
        plot_point(p, headline, field_number(slower, kind),
                   field_number(field(field(result, "speedup"), headline), "value"));
        plot_point(p, "cautious", field_number(slower, kind), field_number(result, "speedup.cautious.value"));
    }
    const char *title = text_intern("Break-even in %s: speedup of %s as %s gets slower", what,
                                    field_text(study, "kernel"), mnemonic);
    chart_plot(doc, title, p);
}

void view_explore(document *doc, const json_t *record)
{
    EACH_JSON (study, field(record, "studies")) {
        const char *detail = text_intern("n = %s, over its %s", format_size(field_number(study, "size")),
                                         format_label(field_text(study, "over")));
        view_heading(doc, record, field_text(study, "kernel"), detail);
        if (field(study, "slower")) {
            view_slower(doc, record, study, "latency");
            view_slower(doc, record, study, "issue");
            say(doc, BLOCK_TEXT,
                "A step of latency is one more dependent instruction, which has an issue cost too. Latency "
                "alone would break even later.");
        } else if (field(study, "map")) {
            view_design_map(doc, record, study);
        } else {
            view_ablation(doc, record, study);
        }
    }
    if (field(record, "studies"))
        view_problems(doc, record);
    else
        view_project(doc, record);
}
