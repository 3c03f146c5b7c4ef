/* Tests that are compiled for AVX2 and FMA, so the caller must check for those. */
#pragma once

void check_heaviest_doubles(void);
