#pragma once
#include "pisa/runtime/board.h"

/* Where two recordings first differ, in the fields for the tape. */
run_findings tapes_compare(const char *first, size_t length, const char *second, size_t other_length);
