/* Reads a description from its YAML file. */
#pragma once
#include "proxies/extension.h"

description *description_load(const char *path, GError **error);
description *description_parse(const char *path, const char *text, GError **error);
void description_free(description *extension);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(description, description_free)
