/* Where pisa's own files live, its temporary folder, and writing files whole. */
#pragma once
#include "base/support/error.h"

/* The running executable. */
const char *own_executable(void);

/* A path under share/pisa, found beside the executable so that a prefix can be moved. Interned. */
const char *data_path(const char *relative);

/* The same for any path in the prefix: "include", "lib". */
const char *prefix_path(const char *relative);

/* `path` for reports: one of pisa's own files goes by its place under share/pisa. */
char *path_shown(const char *path);

/* The sorted paths of the files in `directory` whose names end in `suffix`. */
GPtrArray *directory_list(const char *directory, const char *suffix);
void directory_remove(const char *path);

/* Creates the folder and proves that it takes a file. */
bool directory_prepare(const char *path, GError **error);

/* Whether it is a regular file whose first bytes are these. */
bool file_starts_with(const char *path, const char *bytes, size_t length);

/* Replaces the file in one step, so that it appears whole or not at all. Makes missing folders. */
bool file_write(const char *path, const char *text, GError **error);
bool file_write_bytes(const char *path, const char *bytes, size_t length, GError **error);

/* Writes texts, by their names in the folder. None replaces an earlier file until all are on the disk. */
bool files_write_together(const char *folder, GHashTable *texts, GError **error);

/* Fails with the cause and the remedy of a write that ended with this errno. */
bool file_write_failed(const char *path, int cause, GError **error);

/* `path`, spelt so that no tool takes it for an option or a response file. */
char *path_as_argument(const char *path);

/* One temporary folder for the process. */
bool scratch_open(GError **error);
void scratch_close(void);
const char *scratch_directory(void); /* NULL unless open */

/* A new path in it that ends in `name`. */
char *scratch_path(const char *name);
