/* Makes a whole program's executable and libraries of a build's rewritten assembly, by its own links. */
#pragma once
#include "pisa/toolchain/build.h"

/* The tools of several links, by stage. Each stage runs side by side. */
typedef struct {
    GPtrArray *assemblers, *renamers, *archivers, *linkers;
} program_links;

program_links program_links_new(void);
void program_links_clear(program_links *links);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(program_links, program_links_clear)

/* `texts` has the assembly of each of the build's units. Adds a linker for each module. */
bool program_links_add(program_links *links, const build *b, const GPtrArray *texts, GError **error);

bool program_links_run(program_links *links, const program *p, GError **error);

/* What the next of the linkers have made, as one image. */
image *program_links_take(const program_links *links, unsigned *next, const build *b, GError **error);
