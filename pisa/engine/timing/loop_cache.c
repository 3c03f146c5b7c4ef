#include "pisa/engine/timing/loop_cache.h"
#include "base/support/system/files.h"
#include "base/support/text.h"
#include "base/x86/host/cpu.h"
#include <math.h>

/* Past this, the file starts afresh. */
enum { MOST_ENTRIES = 20000 };

/* Each line of the file has the digest of a loop's text, and these. */
typedef struct {
    double cycles, crowding;
} entry;

struct loop_cache {
    char *path;
    GHashTable *entries;
};

/* Under a launcher such as an emulator, the CPU is not the one that it claims to be. */
static char *path_for_host(void)
{
    cpu_facts host = cpu_describe();
    const char *launcher = g_getenv("PISA_LAUNCHER");
    g_autofree char *identity =
        g_strdup_printf("%s %s %ld %ld %s", host.name, host.core ? host.core : "", host.cache_bytes[0],
                        host.cache_bytes[1], launcher ? launcher : "");
    cpu_facts_clear(&host);
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, identity, -1);
    return g_strdup_printf("%s/pisa/cycles-%.12s.txt", g_get_user_cache_dir(), digest);
}

static void read_line(loop_cache *cache, const char *line)
{
    g_autoptr(GPtrArray) words = strings_split(line, " ");
    if (words->len != 3)
        return;
    const entry found = {g_ascii_strtod(words->pdata[1], NULL), g_ascii_strtod(words->pdata[2], NULL)};
    if (found.cycles > 0 && found.crowding > 0 && isfinite(found.cycles + found.crowding))
        g_hash_table_insert(cache->entries, g_strdup(words->pdata[0]), g_memdup2(&found, sizeof found));
}

loop_cache *loop_cache_open(void)
{
    loop_cache *cache = g_new(loop_cache, 1);
    *cache = (loop_cache){path_for_host(), g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free)};
    g_autofree char *text = g_file_test(cache->path, G_FILE_TEST_IS_REGULAR)
                                ? text_load(cache->path, LIMIT_SOURCE_BYTES, NULL)
                                : NULL;
    g_autoptr(GPtrArray) lines = text_lines(text ? text : "");
    EACH (char, line, lines)
        if (lines->len < MOST_ENTRIES)
            read_line(cache, line);
    return cache;
}

void loop_cache_free(loop_cache *cache)
{
    g_free(cache->path);
    g_hash_table_unref(cache->entries);
    g_free(cache);
}

static char *digest_of(const gauge_loop *loop)
{
    g_autofree char *text = g_strconcat(loop->setup, loop->body, NULL);
    return g_compute_checksum_for_string(G_CHECKSUM_SHA1, text, -1);
}

double loop_cache_find(const loop_cache *cache, const gauge_loop *loop, double crowding)
{
    g_autofree char *digest = digest_of(loop);
    const entry *found = g_hash_table_lookup(cache->entries, digest);
    return found && !is_more_crowded(found->crowding, crowding) ? found->cycles : (double)NAN;
}

void loop_cache_add(loop_cache *cache, const gauge_loop *loop, double crowding)
{
    g_hash_table_insert(cache->entries, digest_of(loop),
                        g_memdup2(&(entry){loop->cycles, crowding}, sizeof(entry)));
}

double loop_cache_least_crowding(const loop_cache *cache)
{
    double least = HUGE_VAL;
    g_autoptr(GList) entries = g_hash_table_get_values(cache->entries);
    for (const GList *at = entries; at; at = at->next)
        least = fmin(least, ((entry *)at->data)->crowding);
    return least;
}

void loop_cache_save(const loop_cache *cache)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GList) digests = g_hash_table_get_keys(cache->entries);
    for (const GList *at = digests; at; at = at->next) {
        const entry *each = g_hash_table_lookup(cache->entries, at->data);
        g_string_append_printf(text, "%s %.3f %.3f\n", (char *)at->data, each->cycles, each->crowding);
    }
    file_write(cache->path, text->str, NULL);
}
