#include "base/binary/sites.h"
#include "base/support/text.h"

#define SEPARATOR "@"

static char role_letter(const site_operand *item)
{
    if (item->memory != MEMORY_NONE)
        return item->memory == MEMORY_READ ? 'r' : 'w';
    return item->output ? 'o' : 'i';
}

char *site_format(const char *intrinsic, const char *listing, const GArray *operands)
{
    GString *text = g_string_new(NULL);
    g_string_printf(text, PISA_SITE_MAGIC SEPARATOR "%s" SEPARATOR "%s" SEPARATOR, intrinsic, listing);
    for (unsigned i = 0; operands && i < operands->len; i++) {
        const site_operand *item = &g_array_index(operands, site_operand, i);
        g_string_append_printf(text, " %c%u:%s", role_letter(item), item->bits, item->place);
    }
    return g_string_free(text, FALSE);
}

static bool parse_operands(const char *text, site *record)
{
    g_autoptr(GPtrArray) words = strings_split(text, " ");
    EACH (char, word, words) {
        char *rest;
        site_operand item = {*word == 'o', (unsigned)g_ascii_strtoull(word + 1, &rest, 10)};
        if (*rest != ':')
            return false;
        item.memory = *word == 'r' ? MEMORY_READ : *word == 'w' ? MEMORY_WRITE : MEMORY_NONE;
        item.place = text_keep(rest + 1);
        if (*word == 't')
            g_array_append_val(record->temps, ((site_temp){item.bits, item.place}));
        else
            g_array_append_val(record->operands, item);
    }
    return true;
}

site *site_parse(const char *text)
{
    if (strncmp(text, PISA_SITE_MAGIC SEPARATOR, strlen(PISA_SITE_MAGIC SEPARATOR)) != 0 ||
        !g_str_is_ascii(text))
        return NULL;
    /* An address may hold the separator too, but never before a space. */
    const char *name = text + strlen(PISA_SITE_MAGIC SEPARATOR), *after_name = strstr(name, SEPARATOR);
    const char *operands =
        g_str_has_suffix(text, SEPARATOR) ? strrchr(text, *SEPARATOR) : g_strrstr(text, SEPARATOR " ");
    if (!after_name || after_name == name || !operands || operands <= after_name ||
        !g_ascii_isalpha(after_name[1]))
        return NULL;
    g_autoptr(site) record = g_new0(site, 1);
    record->intrinsic = g_strndup(name, (size_t)(after_name - name));
    record->listing = g_strstrip(g_strndup(after_name + 1, (size_t)(operands - after_name - 1)));
    record->mnemonic = g_strndup(record->listing, strcspn(record->listing, " "));
    record->operands = VALUES_NEW(site_operand);
    record->temps = VALUES_NEW(site_temp);
    return parse_operands(operands + 1, record) ? g_steal_pointer(&record) : NULL;
}

bool site_uses_memory(const site *record)
{
    EACH_VALUE (site_operand, item, record->operands)
        if (item->memory != MEMORY_NONE)
            return true;
    return false;
}

void site_free(site *record)
{
    g_free(record->intrinsic);
    g_free(record->mnemonic);
    g_free(record->listing);
    g_array_unref(record->operands);
    g_array_unref(record->temps);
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
