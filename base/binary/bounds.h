/* Functions that the symbols do not mark out: hand-written ones without a size, and stripped ones. */
#pragma once
#include "base/binary/image.h"

/* Makes functions of them, and of resolvers. One without a name is called after its address: "sub_1a40". */
void image_complete_functions(image *file);
