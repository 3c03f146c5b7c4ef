/* Symbols that a distribution keeps apart from a stripped file. */
#pragma once
#include "base/binary/image.h"

/* Gives a stripped file the symbols of its separate debugging information, if that is installed. It is sought
 * where gdb seeks it: by build id, and by the name in .gnu_debuglink. */
void image_load_debug_symbols(image *file);
