#include "pisa/toolchain/rewriting/twin.h"
#include "pisa/toolchain/rewriting/rewrite.h"
#include "proxies/template.h"

/* Where the compiler put each operand, by its index. */
static GPtrArray *places_at(const site *record, const instruction *proposed)
{
    GPtrArray *places = g_ptr_array_new();
    g_ptr_array_set_size(places, (int)proposed->operands->len);
    unsigned next = 0;
    EACH (operand, item, proposed->operands)
        if (item->role != ROLE_TEMP)
            places->pdata[item->index] = (void *)g_array_index(record->operands, site_operand, next++).place;
    EACH_VALUE (site_temp, temp, record->temps)
        places->pdata[temp->index] = (void *)temp->place;
    return places;
}

static void replace_site(rewrite *r, const unit_site *at, const build *twin)
{
    const built_instruction *built = design_find(twin->design, at->record->intrinsic);
    if (!built)
        return;
    for (unsigned i = at->start + 1; i < at->end; i++)
        if (unit_statement(r->unit, i)->kind == STATEMENT_INSTRUCTION)
            r->instead[i] = "";
    g_autoptr(GPtrArray) places = places_at(at->record, built->proposed);
    g_autofree char *text = template_expand(built->proposed, built->text[twin->stand_in], places);
    g_string_append_printf(rewrite_after(r, at->start), "%s\n", text);
}

void twin_derive(build *twin)
{
    EACH (unit, original, twin->origin->units) {
        g_autoptr(rewrite) r = rewrite_new(original);
        EACH_VALUE (unit_site, at, original->sites)
            replace_site(r, at, twin);
        g_autofree char *text = rewrite_text_with_marks(r);
        g_ptr_array_add(twin->units, unit_parse_at(text, original->home));
    }
}
