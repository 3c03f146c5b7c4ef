/* An ELF file of nothing but code. Given a user's file, llvm-objdump may read its debugging information in
 * its place, and cannot tell sections of one name apart. */
#pragma once
#include "base/support/error.h"

bool bare_object_write(const char *path, const GString *code, GError **error);
