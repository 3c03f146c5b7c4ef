/* From the files that a user names to programs. */
#pragma once
#include "pisa/toolchain/program.h"

/* One program for each file that has a chosen kernel or a main. Files with neither are sources of them all.
 * `flags` are further compiler flags, or NULL. */
GPtrArray *programs_open(const toolchain *tools, const GPtrArray *files, const GPtrArray *flags,
                         GError **error);

/* One file with all its kernels. */
program *program_open(const toolchain *tools, const char *path, const GPtrArray *flags, GError **error);

bool is_source_file(const char *path);

/* Applies --kernel, and checks it and --features against all the programs together. */
bool programs_choose(const toolchain_options *options, GPtrArray *programs, GError **error);

/* Adds the names of those whose headers it included. */
void extensions_in_preprocessed(const char *text, GPtrArray *names);
