/* An x86-64 ELF file: its symbols, code, constants and site records.
 * Sections of an object file all start at 0, so there an address carries its section's index on top. */
#pragma once
#include "base/x86/decode.h"

typedef struct {
    char *name;
    uint64_t address, size;
    bool function;
    bool global;
    bool entry;    /* it is declared to be a function, though it may have no size */
    bool resolver; /* an IFUNC: its code only chooses the function that will have its name */
} symbol;

typedef struct image {
    char *path;
    const char *name; /* in messages */
    GMappedFile *file;
    struct Elf *elf;
    bool relocatable, stripped;
    GPtrArray *symbols, *functions; /* by address; functions without aliases */
    GArray *relocations;            /* by the address they patch */
    GPtrArray *sites;               /* of site, by address */
    struct image *next;             /* see image_join */
    uint64_t base;
} image;

bool image_has_magic(const char *path);
image *image_open(const char *path, GError **error);
image *image_open_as(const char *path, const char *name, GError **error);
void image_free(image *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(image, image_free)

/* Takes over another executable or library of the same program. That gets addresses of its own, from its
 * `base` on, and `file` then answers for both; but for sections by name. */
void image_join(image *file, image *other);

/* Takes over the symbols of `other`, the same program's debugging information. */
void image_take_symbols(image *file, image *other);

symbol *image_add_symbol(image *file, const char *name, uint64_t address);

/* Gives symbols, defined or not, the names that the table has for theirs. */
void image_rename(image *file, GHashTable *names);

/* Sorts the symbols and lists the functions again, after a change to them. */
void image_index_symbols(image *file);

const symbol *image_symbol(const image *file, const char *name);

/* The function whose code holds `address`, or NULL. */
const symbol *image_function_at(const image *file, uint64_t address);

/* The address stored at `address`, with any relocation applied, or 0. */
uint64_t image_pointer_at(const image *file, uint64_t address);

/* The name of the symbol that a relocation at `address` refers to, or NULL. */
const char *image_name_at(const image *file, uint64_t address);

/* Where a direct jump or call that ends at `end` goes. A target outside the file is 0, and then `name` is its
 * name. */
uint64_t image_branch_target(const image *file, uint64_t end, const x86_instruction *branch,
                             const char **name);

/* The bytes from `address` to the end of its section, or NULL unless that holds code. */
const char *image_code_at(const image *file, uint64_t address, size_t *available);

/* The contents of the first section of that name, or NULL. */
const char *image_section_bytes(const image *file, const char *name, size_t *length);

/* The addresses of the sections that hold code, in an array of uint64_t. */
GArray *image_code_sections(const image *file);

/* The address of the first section of that name, or 0. */
uint64_t image_section_address(const image *file, const char *name);

/* The address as tools print it. */
uint64_t image_offset(const image *file, uint64_t address);

/* Appends the first words of the file's data sections to an array of uint64_t. */
void image_data_words(const image *file, GArray *words);

/* The bytes of all code and constants, hashed into `sum`. */
void image_checksum(const image *file, GChecksum *sum);

/* That of the file at a path, as text; NULL unless it is an ELF file. Interned. */
const char *image_code_digest(const char *path);
