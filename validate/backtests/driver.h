/* What a back-test's driver defines, and what main.c gives it. */
#pragma once
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

void prepare(void);                        /* makes the inputs, and touches all memory that `work` uses */
__attribute__((noinline)) void work(void); /* is timed */
uint64_t digest(void);                     /* sums up the results */

uint64_t random_word(void);
void random_bytes(void *to, size_t size);
uint64_t hash_bytes(const void *from, size_t size);
size_t read_file(const char *name, void *to, size_t most);

#ifdef __cplusplus
}
#endif
