#include "pisa/toolchain/rewriting/detours.h"
#include "pisa/toolchain/rewriting/sequence_truth.h"
#include "proxies/header/code.h"
#include "base/support/text.h"

/* Its one pointer would mean nothing there, and would keep the text from being the same each time. */
static void add_access_probe(GString *out, x86_instruction facts)
{
    facts.needs = NULL;
    x86_emit_probe_with(out, PROBE_ACCESS, &facts, sizeof facts);
}

static void add_probe(GString *out, const unit *u, const piece *p)
{
    const x86_instruction *facts = piece_code(u, p);
    if (p->callee.kind == CALLEE_COPIES || p->callee.kind == CALLEE_FILLS)
        x86_emit_probe(out, PROBE_COPY);
    else if (p->callee.kind == CALLEE_BY_VALUE)
        return;
    else if (p->count > 1 || !facts->known || facts->flow == FLOW_CALL || p->callee.kind == CALLEE_UNKNOWN)
        x86_emit_probe(out, PROBE_UNSEEN);
    else if (facts->accesses > 0 && !facts->access->relative && !(facts->access->implicit && !facts->string))
        add_access_probe(out, *facts);
}

static void copy_stand_in(GString *out, const unit *u, unsigned site_index)
{
    x86_emit_probe(out, PROBE_STAND_IN);
    EACH_VALUE (piece, p, u->pieces) {
        if (p->site != (int)site_index || !p->linked)
            continue;
        add_probe(out, u, p);
        for (unsigned i = p->first; i <= p->last; i++)
            g_string_append_printf(out, "%s\n", unit_statement(u, i)->text);
    }
    x86_emit_probe(out, PROBE_EMULATION);
}

static bool is_mark(const unit_site *s)
{
    return g_str_equal(s->record->intrinsic, MARK_INTRINSIC);
}

static void add(rewrite *r, unsigned site_index, detour_kind kind, bool watched, unsigned words)
{
    const unit_site *s = unit_site_at(r->unit, site_index);
    if (s->dropped)
        return;
    g_autofree char *start = g_strdup_printf(".Lpisa_site%u", site_index);
    g_autofree char *end = g_strconcat(start, "_end", NULL);
    const bool by_sequence = s->proposed && s->proposed->replaces->len > 0;
    g_autofree char *emulator = by_sequence ? g_strconcat(start, "_truth", NULL)
                                            : g_strconcat(EMULATOR_PREFIX, s->record->intrinsic, NULL);
    g_string_append_printf(rewrite_after(r, s->start), "%s:\n", start);
    GString *out = rewrite_before(r, s->end);
    g_string_append_printf(out, "%s:\n", end);
    x86_emit_detour_start(out, kind, start, end);
    if (is_mark(s)) { /* its outputs are true already */
        x86_emit_aside_end(out, end);
        return;
    }
    x86_emit_save_inputs(out, s->record->operands);
    if (watched)
        copy_stand_in(out, r->unit, site_index);
    x86_emit_emulation(out, emulator, s->record->operands);
    if (watched)
        x86_emit_probe(out, PROBE_DONE - (int32_t)words);
    if (by_sequence) {
        g_string_append_printf(out, "jmp %s\n", end);
        sequence_truth_write(out, emulator, s->proposed, s->record);
    }
    x86_emit_aside_end(out, end);
}

void detour_add(rewrite *r, unsigned site_index, detour_kind kind)
{
    add(r, site_index, kind, false, 0);
}

void detour_keep_emulation(rewrite *r, unsigned site_index)
{
    const unit_site *s = unit_site_at(r->unit, site_index);
    if (!is_mark(s) && !(s->proposed && s->proposed->replaces->len > 0))
        x86_emit_need_for(rewrite_before(r, s->start),
                          text_intern(EMULATOR_PREFIX "%s", s->record->intrinsic));
}

void detour_add_watched(rewrite *r, unsigned site_index, detour_kind kind, unsigned words)
{
    add(r, site_index, kind, site_uses_memory(unit_site_at(r->unit, site_index)->record), words);
}

void detours_watch_emulations(rewrite *r, const GPtrArray *sites)
{
    g_autoptr(GPtrArray) intrinsics = strings_new();
    EACH (site, each, sites)
        if (site_uses_memory(each))
            strings_add_once(intrinsics, each->intrinsic);
    EACH_VALUE (piece, p, r->unit->pieces) {
        if (!p->emulates || !p->linked)
            continue;
        const char *name = p->function + strlen(EMULATOR_PREFIX); /* its cold part has a suffix */
        g_autofree char *intrinsic = g_strndup(name, text_identifier_length(name));
        if (strings_have(intrinsics, intrinsic))
            add_probe(rewrite_before(r, p->anchor), r->unit, p);
    }
}

void detours_pad_sites(rewrite *r)
{
    size_t bytes = 0;
    EACH_VALUE (piece, p, r->unit->pieces) {
        bytes += p->site >= 0 ? p->end - p->address : 0;
        if (piece_ends_site(r->unit, p)) {
            x86_emit_room_for_jump(rewrite_after(r, unit_site_at(r->unit, (unsigned)p->site)->start), bytes);
            bytes = 0;
        }
    }
}
