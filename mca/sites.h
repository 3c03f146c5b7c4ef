/* Site records. Each use of a proposed instruction leaves one in the section .pisa_sites: the addresses of
 * its start and end, eight bytes each, then a string
 *
 *     pisa1@INTRINSIC@LISTING@ i512:%zmm1 i8:%k1 o512:%zmm2
 *
 * with the proposed instruction as a listing shows it, and each operand's direction, width and register. */
#pragma once
#include "support/error.h"
#include <stdint.h>

#define SITE_SECTION ".pisa_sites"
#define SITE_MAGIC "pisa1@"

typedef struct {
    uint64_t start, end;
    char *intrinsic, *mnemonic, *listing, *operands;
} site;

/* From a record's string, or NULL if that is malformed. */
site *site_parse(const char *text);
void site_free(site *record);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(site, site_free)

/* Gives the address stored at an offset in the section. */
typedef uint64_t site_resolver(const void *context, size_t offset);

/* Appends the section's records to `sites`. False if it is damaged. */
bool sites_read(const char *bytes, size_t length, site_resolver *resolve, const void *context,
                GPtrArray *sites);
