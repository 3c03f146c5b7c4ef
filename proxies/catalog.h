/* The descriptions in force: the bundled ones, and the user's, which hide bundled ones of their name. */
#pragma once
#include "proxies/reading/description.h"

/* An array of descriptions, the user's first. */
GPtrArray *catalog_load(const GPtrArray *user_paths, GError **error);

description *catalog_find(const GPtrArray *catalog, const char *name);
const instruction *catalog_find_intrinsic(const GPtrArray *catalog, const char *name);

/* The sorted names of the features, with or without the optional ones. */
GPtrArray *catalog_features(const GPtrArray *catalog, bool optional_too);

/* Writes DIRECTORY/pisa/NAME.h for each description. */
bool catalog_write_headers(const GPtrArray *catalog, const char *directory, GError **error);
