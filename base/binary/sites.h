/* Writes and reads site records. <pisa/detail/site.h> gives their format. */
#pragma once
#include "proxies/include/pisa/detail/site.h"
#include "base/x86/emit/emit.h"

/* The records' section in pisa's builds of a whole program. A linker that drops unused code keeps this one.
 */
#define KEPT_SITE_SECTION ".debug_pisa_sites"

typedef struct {
    unsigned index;
    const char *place;
} site_temp;

typedef struct {
    uint64_t start, end;
    char *intrinsic, *mnemonic, *listing;
    GArray *operands; /* of site_operand */
    GArray *temps;    /* of site_temp */
} site;

/* A record's string. `operands` is an array of site_operand, or NULL. */
char *site_format(const char *intrinsic, const char *listing, const GArray *operands);

/* From a record's string, or NULL if that is malformed. */
site *site_parse(const char *text);
bool site_uses_memory(const site *record);
void site_free(site *record);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(site, site_free)

/* Gives the address stored at an offset in the section. */
typedef uint64_t site_resolver(const void *context, size_t offset);

/* Appends the section's records to `sites`. False if it is damaged. */
bool sites_read(const char *bytes, size_t length, site_resolver *resolve, const void *context,
                GPtrArray *sites);
