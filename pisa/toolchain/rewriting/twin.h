/* A twin's assembly. Made from one compilation, twins differ only in their stand-ins. */
#pragma once
#include "pisa/toolchain/build.h"

/* Gives the twin its units. Its origin must have them. */
void twin_derive(build *twin);
