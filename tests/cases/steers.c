/* Each kernel's name starts with the kind of thing that its result h steers, or with "clean".
 * Expected: that kind among its steers, at the line that names the kernel. */
#include <math.h>
#include <pisa/high.h>
#include <pisa/kernel.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define KERNEL(name, ...)                                                                                    \
    static void name(pisa_data *d)                                                                           \
    {                                                                                                        \
        for (size_t i = 0; i < d->n; i++) {                                                                  \
            const uint64_t x = d->in[0][i], h = mulhi(x, d->in[1][i]);                                       \
            volatile uint64_t *o = d->out[0] + i;                                                            \
            *o = 0;                                                                                          \
            __VA_ARGS__;                                                                                     \
        }                                                                                                    \
    }                                                                                                        \
    PISA_KERNEL(name, .inputs = 2, .outputs = 1, .size = 64)

static volatile uint64_t global, table[16];
static volatile uint8_t bytes[8] __attribute__((aligned(8)));
static __thread volatile uint64_t own;
static volatile size_t eight = 8;
static char text[32];
static long (*volatile outside)(long) = labs;
static __attribute__((noinline)) uint64_t twice(uint64_t v) { return 2 * v; }
static __attribute__((noinline)) uint64_t thrice(uint64_t v) { return 3 * v; }
static uint64_t (*volatile inside[2])(uint64_t) = {twice, thrice};
static __attribute__((noinline)) uint64_t seventh(long a, long b, long c, long e, long f, long g, volatile uint64_t v) { return v + a + b + c + e + f + g; }
static int by_high(const void *a, const void *b) { return (int)(mulhi(*(uint64_t *)a, 1000) - mulhi(*(uint64_t *)b, 1000)); }

KERNEL(clean_store, *o = h);
KERNEL(clean_branch_on_input, *o = h; if (x & 1) *o = 1);
KERNEL(clean_index_from_input, *o = h + table[x & 15]);
KERNEL(clean_select, *o = x ^ (h & -(h & 1)));
KERNEL(clean_overwritten, global = h; global = x; *o = table[global & 15]);
KERNEL(clean_next_byte, bytes[0] = h; bytes[1] = x; *o = table[bytes[1] & 15]);
KERNEL(clean_low_byte, uint64_t r = h; uint8_t b; __asm__("movb %b2, %b0; movb %b0, %1" : "+&q"(r), "=q"(b) : "q"(x)); *o = r + table[b & 15]);
KERNEL(clean_copied, uint64_t v = h, w; memcpy(&w, &v, eight); *o = w);
KERNEL(clean_float, *o = (uint32_t)(int32_t)((double)(uint16_t)h * 1.5));
KERNEL(clean_own_function, *o = inside[x & 1](h));
KERNEL(clean_library_on_input, *o = h; global = (uint64_t)(100 * sin((double)(uint16_t)*(volatile uint64_t *)d->in[0])));

KERNEL(branch_direct, if (h & 1) *o = 1);
KERNEL(branch_never_taken, if (h == 0x123456789) *o = 1);
KERNEL(branch_loop, for (uint64_t j = 0; j < (h & 15); j++) *o += j);
KERNEL(branch_endless_on_garbage, while (mulhi(*o + 3, 5)) {});
KERNEL(branch_through_global, global = h; if (global & 1) *o = 1);
KERNEL(branch_through_thread_data, own = h; if (own & 1) *o = 1);
KERNEL(branch_through_byte, bytes[3] = h; if (*(volatile uint64_t *)bytes >> 24 & 1) *o = 1);
KERNEL(branch_above_low_byte, uint64_t r = h; __asm__("movb %b1, %b0" : "+q"(r) : "q"(x)); if (r >> 8 & 1) *o = 1);
KERNEL(branch_on_low_byte, uint64_t r = x; __asm__("movb %b1, %b0" : "+q"(r) : "q"(h)); if (r & 1) *o = 1);
KERNEL(branch_through_memcpy, uint64_t v = h, w; memcpy(&w, &v, eight); if (w & 1) *o = 1);
KERNEL(branch_through_stack, if (seventh(i, x, i + 1, x + 1, i + 2, x + 2, h) & 1) *o = 1);
KERNEL(branch_in_the_next_call, if (i == 0 && table[15] == 77) global = 1; table[15] = h | 128);

KERNEL(address_load, *o = d->in[0][h & 7]);
KERNEL(address_store, text[h & 15] = 1; *o = text[20]);
KERNEL(address_prefetch, __builtin_prefetch(d->in[0] + (h & 7)));
KERNEL(address_of_function, *o = inside[h & 1](x));

KERNEL(operand_dividend, *o = h / (x | 1));
KERNEL(operand_divisor, *o = x / (h | 1));
KERNEL(clean_denormal_only_on_garbage, union { uint64_t u; double f; } v = {(mulhi(1ul << 63, 2 * (x >> 14) + (1ul << 62)) | 1)}; v.f *= 1.5; *o = v.u);
KERNEL(operand_float, union { uint64_t u; double f; } v = {h >> 12}; v.f *= 1.5; *o = v.u);

KERNEL(call_by_value, *o = snprintf(text, sizeof text, "%lu", h));
KERNEL(call_through_memory, text[0] = h; *o = strnlen(text, eight));
KERNEL(call_through_pointer, *o = outside(h));
KERNEL(call_length, memset(text, 1, h & eight); *o = text[20]);
KERNEL(call_back, uint64_t pair[2] = {x, ~x}; qsort(pair, 2, 8, by_high); *o = pair[0]);
