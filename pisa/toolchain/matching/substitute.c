#include "pisa/toolchain/matching/substitute.h"
#include "base/support/progress.h"
#include "pisa/toolchain/matching/matcher.h"
#include "pisa/toolchain/matching/placing.h"

static GPtrArray *instructions_of(const build *b)
{
    GPtrArray *found = g_ptr_array_new();
    EACH (description, extension, b->program->extensions)
        EACH (instruction, proposed, extension->instructions)
            if (proposed->replaces->len > 0 && build_has_instruction(b, extension, proposed))
                g_ptr_array_add(found, proposed);
    return found;
}

/* `next` is the first of the matches that is still to be placed. They are in the order of the units. */
static bool rewrite_unit(build *b, unsigned index, const unit *plain, const GArray *matches, unsigned *next,
                         GError **error)
{
    if (*next == matches->len || g_array_index(matches, match, *next).unit != plain)
        return true;
    g_autoptr(rewrite) r = rewrite_new(plain);
    lender registers = {r};
    for (; *next < matches->len && g_array_index(matches, match, *next).unit == plain; ++*next)
        if (!match_place(&registers, &g_array_index(matches, match, *next), b, b->program->path, error))
            return false;
    g_autofree char *text = rewrite_text_with_marks(r);
    unit_free(b->units->pdata[index]);
    b->units->pdata[index] = unit_parse_at(text, plain->home);
    return true;
}

bool build_substitute(build *b, plain_maker *make_plain, GError **error)
{
    g_autoptr(GPtrArray) instructions = instructions_of(b);
    if (instructions->len == 0)
        return true;
    progress("searching %s", b->program->path);
    const build *plain = make_plain(b, error);
    if (!plain)
        return false;
    g_autoptr(survey) code = survey_new(plain->units, plain->blocks, plain->timed, true);
    g_autoptr(GArray) matches = VALUES_NEW(match);
    b->misses = VALUES_NEW(near_miss);
    matcher_run(code, instructions, matches, b->mode == MODE_PROXY ? b->misses : NULL);
    for (unsigned i = 0, next = 0; i < b->units->len; i++)
        if (!rewrite_unit(b, i, plain->units->pdata[i], matches, &next, error))
            return false;
    return true;
}
