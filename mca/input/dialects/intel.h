/* The spellings of Intel syntax that GNU as refuses, or would take for something else. */
#pragma once

/* One instruction, as GNU as needs it. */
char *intel_to_gnu(const char *instruction);
