/* For pisa bench: all the kernels written over the lane layer, in one build. */
#include "../blas.c" /* NOLINT(bugprone-suspicious-include) */
#include "../ntt.c"  /* NOLINT(bugprone-suspicious-include) */
