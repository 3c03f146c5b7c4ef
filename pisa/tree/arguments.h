/* The files and folders that a whole program's arguments name. */
#pragma once
#include "base/support/fence/mirror.h"

/* Copies them, and gives the command that names the copies. `folder` is where it starts. */
GPtrArray *arguments_take(const mirror *files, const char *folder, char *const *argv, GError **error);

/* Copies the folders that a shell's command names as ../NAME, since find and tar would not follow a link to
 * one. */
bool arguments_take_folders(const mirror *files, const char *folder, const char *command, GError **error);
