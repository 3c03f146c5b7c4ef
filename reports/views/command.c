#include "reports/views/views.h"

void view_command(document *doc, const json_t *record)
{
    static const struct {
        const char *command;
        void (*view)(document *, const json_t *);
    } VIEWS[] = {{"mca", view_mca},         {"validate", view_validate}, {"bench", view_bench},
                 {"explore", view_explore}, {"isa", view_isa},           {"doctor", view_doctor},
                 {"sol", view_sol},         {"suggest", view_suggest},   {"study", view_study}};
    void (*view)(document *, const json_t *) = view_project;
    for (size_t i = 0; i < G_N_ELEMENTS(VIEWS); i++)
        if (field_is(record, "command", VIEWS[i].command))
            view = VIEWS[i].view;
    view(doc, record);
    if (doc->full)
        view_repeat(doc, record);
}
