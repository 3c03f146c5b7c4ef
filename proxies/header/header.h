/* From a description to <pisa/NAME.h>, with every build behind -DPISA_MODE. */
#pragma once
#include "proxies/extension.h"

char *header_generate(const description *extension);

/* The macro that switches a feature: PISA_MQX_CARRY. */
char *header_feature_macro(const description *extension, const char *feature);

/* PISA_HAS_EXTENSION_FEATURE. Interned. */
const char *header_has_macro(const description *extension, const char *feature);
