#include "pisa/toolchain/build.h"
#include "pisa/toolchain/compiler.h"
#include "proxies/header/header.h"
#include "base/support/text.h"

enum { MAX_CONSTANTS = 256 };

const char *mode_name(build_mode mode)
{
    static const char *const NAMES[] = {
        [MODE_EMULATE] = "emulate",   [MODE_BASELINE] = "baseline", [MODE_PROXY] = "proxy",
        [MODE_CAUTIOUS] = "cautious", [MODE_PADDED] = "whole",      [MODE_LEAN] = "lean",
        [MODE_REAL] = "real",         [MODE_NATIVE] = "native",     [MODE_MARKED] = "marked"};
    return NAMES[mode];
}

static void build_free(build *b)
{
    g_ptr_array_unref(b->flags);
    g_clear_pointer(&b->timed, image_free);
    g_clear_pointer(&b->traced, image_free);
    g_clear_pointer(&b->blocks, g_array_unref);
    g_clear_pointer(&b->steps, g_array_unref);
    g_clear_pointer(&b->step_pieces, g_ptr_array_unref);
    g_ptr_array_unref(b->units);
    g_clear_pointer(&b->misses, g_array_unref);
    g_free(b->warnings);
    g_free(b);
}

GPtrArray *build_list_new(void)
{
    return LIST_NEW(build_free);
}

bool build_is_projected(const build *b)
{
    return b->mode == MODE_PROXY || b->mode == MODE_CAUTIOUS || b->mode == MODE_PADDED ||
           b->mode == MODE_LEAN || b->mode == MODE_MARKED;
}

static build *add_for(GPtrArray *builds, const program *p, build_mode mode, const GPtrArray *features,
                      bool runs_here)
{
    build *b = g_new0(build, 1);
    *b = (build){p, mode, strings_new(), .units = LIST_NEW(unit_free)};
    compiler_target_flags(p, runs_here, b->flags);
    strings_add(b->flags, "-DPISA_NO_MARK");
    strings_addf(b->flags, "-DPISA_MODE=%s", mode_name(mode));
    EACH (description, extension, p->extensions)
        EACH (instruction, proposed, extension->instructions) {
            g_autofree char *macro = header_feature_macro(extension, proposed->feature);
            g_autofree char *flag =
                g_strdup_printf("-D%s=%d", macro, strings_have(features, proposed->feature));
            strings_add_once(b->flags, flag);
        }
    if (build_is_projected(b))
        strings_add(b->flags, "-DPISA_EXPORT_EMULATION");
    if (mode == MODE_EMULATE)
        strings_addf(b->flags, "-DPISA_COUNT_USES=%zu", offsetof(thread_link, uses));
    g_ptr_array_add(builds, b);
    return b;
}

build *build_add(GPtrArray *builds, const program *p, build_mode mode, const GPtrArray *features)
{
    return add_for(builds, p, mode, features, true);
}

build *build_add_modelled(GPtrArray *builds, const program *p, build_mode mode, const GPtrArray *features)
{
    return add_for(builds, p, mode, features, false);
}

build *build_add_twin(GPtrArray *builds, const build *origin, const design *stand_ins, stand_in which)
{
    EACH (build, earlier, builds)
        if (earlier->origin == origin && earlier->design == stand_ins && earlier->stand_in == which)
            return earlier;
    build *b = g_new0(build, 1);
    *b = (build){origin->program,
                 origin->mode,
                 strings_new(),
                 .origin = origin,
                 .design = stand_ins,
                 .stand_in = which,
                 .units = LIST_NEW(unit_free)};
    g_ptr_array_add(builds, b);
    return b;
}

build *build_add_marked(GPtrArray *builds, const build *like)
{
    build *b = g_new0(build, 1);
    *b = (build){like->program, MODE_MARKED, strings_new(), true, .units = LIST_NEW(unit_free)};
    EACH (char, flag, like->flags)
        if (g_str_has_prefix(flag, "-DPISA_MODE="))
            strings_addf(b->flags, "-DPISA_MODE=%s", mode_name(b->mode));
        else if (!g_str_equal(flag, "-DPISA_EXPORT_EMULATION"))
            strings_add(b->flags, flag);
    g_ptr_array_add(builds, b);
    return b;
}

build *build_reuse(GPtrArray *builds, build *last)
{
    const char *flags = strings_join(last->flags, " ");
    EACH (build, b, builds) {
        if (b != last && b->program == last->program && g_str_equal(flags, strings_join(b->flags, " "))) {
            g_ptr_array_remove(builds, last);
            return b;
        }
    }
    return last;
}

static char *checksum_of(const build *b)
{
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
    image_checksum(b->timed, sum);
    return g_strdup(g_checksum_get_string(sum));
}

bool build_equals(const build *a, const build *b)
{
    g_autofree char *first = checksum_of(a), *second = checksum_of(b);
    return g_str_equal(first, second);
}

bool build_uses(const build *b, const char *intrinsic)
{
    EACH (site, each, b->timed->sites)
        if (g_str_equal(each->intrinsic, intrinsic))
            return true;
    return false;
}

const symbol *build_entry(const build *b, const char *kernel)
{
    if (b->program->has_main)
        return image_symbol(b->timed, "main");
    const symbol *fields = image_symbol(b->timed, text_intern("pisa_kernel_%s", kernel));
    return fields ? image_function_at(b->timed, image_pointer_at(b->timed, fields->address)) : NULL;
}

unsigned build_first_site(const build *b, const unit *u)
{
    unsigned number = 0;
    for (unsigned i = 0; b->units->pdata[i] != u; i++)
        number += ((const unit *)b->units->pdata[i])->sites->len;
    return number;
}

static void add_immediates(const build *b, uint64_t least, GArray *words)
{
    EACH (unit, u, b->units)
        EACH_VALUE (piece, p, u->pieces)
            if (p->linked && !p->emulates && piece_code(u, p)->has_constant &&
                piece_code(u, p)->constant >= least)
                g_array_append_val(words, piece_code(u, p)->constant);
}

/* Wide immediates are surely the kernel's own, data may be text, and narrow ones are mostly loop bounds. */
GArray *build_constants(const build *b)
{
    g_autoptr(GArray) words = VALUES_NEW(uint64_t);
    add_immediates(b, UINT16_MAX + 1, words);
    image_data_words(b->timed, words);
    add_immediates(b, 0, words);

    GArray *constants = VALUES_NEW(uint64_t);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_int64_hash, g_int64_equal);
    EACH_VALUE (uint64_t, word, words) {
        const bool tried_anyway = *word <= 2 || *word >= UINT64_MAX - 1;
        if (!tried_anyway && constants->len < MAX_CONSTANTS && g_hash_table_add(seen, word))
            g_array_append_val(constants, *word);
    }
    return constants;
}
