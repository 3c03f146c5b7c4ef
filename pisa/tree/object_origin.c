#include "pisa/tree/object_origin.h"
#include "base/binary/image.h"
#include "base/support/text.h"
#include "pisa/tree/ledger.h"

static image *native_object(const char *ledger, const char *unit)
{
    const char *kept = ledger_read_word(ledger, text_intern("%s.object", unit));
    return kept ? image_open(ledger_path(ledger, kept), NULL) : NULL;
}

/* The symbol that is where `old` was, under a name that is new. */
static const symbol *renamed(const image *before, const image *after, const symbol *old)
{
    EACH (symbol, each, after->symbols)
        if (image_offset(after, each->address) == image_offset(before, old->address) &&
            each->size == old->size && each->entry == old->entry && !image_symbol(before, each->name) &&
            (each->address == old->address || g_str_has_suffix(each->name, old->name)))
            return each;
    return NULL;
}

static const char *changes_between(const image *before, const image *after)
{
    g_autoptr(GPtrArray) options = strings_new();
    EACH (symbol, old, before->symbols) {
        const symbol *now = image_symbol(after, old->name);
        if (!now && old->global && (now = renamed(before, after, old)))
            strings_addf(options, "--redefine-sym=%s=%s", old->name, now->name);
        if (now && now->global != old->global)
            strings_addf(options, "--%s-symbol=%s", now->global ? "globalize" : "localize", now->name);
    }
    return options->len > 0 ? strings_quote(options) : NULL;
}

static bool defines_only_theirs(const char *ledger, const image *joined, const GPtrArray *units)
{
    g_autoptr(GHashTable) theirs = g_hash_table_new(NULL, NULL);
    EACH (char, unit, units) {
        g_autoptr(image) object = native_object(ledger, unit);
        if (!object)
            return false;
        EACH (symbol, each, object->symbols)
            g_hash_table_add(theirs, (void *)text_keep(each->name));
    }
    EACH (symbol, each, joined->symbols)
        if (each->global && !g_hash_table_contains(theirs, text_keep(each->name)))
            return false;
    return true;
}

GPtrArray *object_origin(const char *ledger, const char *kept, const char **changes)
{
    GPtrArray *units = ledger_read(ledger, text_intern("%s.unit", kept));
    if (units)
        return units;
    units = ledger_units_in(ledger_path(ledger, kept));
    g_autoptr(image) now = units->len > 0 ? image_open(ledger_path(ledger, kept), NULL) : NULL;
    g_autoptr(image) before = units->len == 1 ? native_object(ledger, units->pdata[0]) : NULL;
    if (now && before && image_code_digest(now->path) == image_code_digest(before->path))
        *changes = changes_between(before, now);
    else if (!now || !defines_only_theirs(ledger, now, units))
        g_ptr_array_set_size(units, 0);
    return units;
}
