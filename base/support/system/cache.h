/* What tools have made, kept between runs in the user's cache folder. An entry appears whole or not at all,
 * and holds its own digest, so that sharing the folder is safe and damage costs only time. */
#pragma once
#include "base/support/system/child.h"

const char *cache_usual_folder(void);

/* Until this, nothing is kept or looked up, and the folder is NULL. */
void cache_open(const char *folder);
const char *cache_folder(void);

/* For a cache that is open. The first is NULL if nothing whole is kept under the key. */
GString *cache_get(const char *key);
void cache_put(const char *key, const GString *contents);

/* Adds what tells one installation of a program from another. */
void cache_key_add_program(GChecksum *key, const char *name);

/* Runs the tools, but for those whose output, messages and file after "-o" are kept under their keys. A NULL
 * key is never kept. */
bool cache_run(GPtrArray *tools, const GPtrArray *keys, GError **error);

/* The same for tools whose work depends only on their arguments, the files that those name, and on `helpers`:
 * programs that they start, with spaces between. */
bool cache_run_pure(GPtrArray *tools, const char *helpers, GError **error);
bool cache_run_one(child *pure_tool, GError **error);

/* Removes the entries that were used longest ago, down to the limit. */
void cache_trim(size_t bytes);
