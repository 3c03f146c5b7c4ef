#include "mca/sites.h"

site *site_parse(const char *text)
{
    if (!g_str_has_prefix(text, SITE_MAGIC) || !g_str_is_ascii(text))
        return NULL;
    g_auto(GStrv) fields = g_strsplit(text, "@", 5);
    if (g_strv_length(fields) != 4 || !*fields[1] || !g_ascii_isalpha(*fields[2]))
        return NULL;
    site *record = g_new0(site, 1);
    record->intrinsic = g_strdup(fields[1]);
    record->listing = g_strstrip(g_strdup(fields[2]));
    record->mnemonic = g_strndup(fields[2], strcspn(fields[2], " "));
    record->operands = g_strdup(fields[3]);
    return record;
}

void site_free(site *record)
{
    g_free(record->intrinsic);
    g_free(record->mnemonic);
    g_free(record->listing);
    g_free(record->operands);
    g_free(record);
}

bool sites_read(const char *bytes, size_t length, site_resolver *resolve, const void *context,
                GPtrArray *sites)
{
    const size_t header = 2 * sizeof(uint64_t);
    for (size_t at = 0; at < length;) {
        const char *end = length - at > header ? memchr(bytes + at + header, 0, length - at - header) : NULL;
        site *record = end ? site_parse(bytes + at + header) : NULL;
        if (!record)
            return false;
        g_ptr_array_add(sites, record);
        record->start = resolve(context, at);
        record->end = resolve(context, at + sizeof(uint64_t));
        if (record->end < record->start)
            return false;
        at = (size_t)(end - bytes) + 1;
    }
    return true;
}
