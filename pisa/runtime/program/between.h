/* The runtime stands between a program and a few functions of the C library. An executable's own definition
 * comes first for all its libraries too; in a static program the linker's --wrap does the same. */
#pragma once

#ifdef STATIC_PROGRAM
#define BETWEEN(name)                                                                                        \
    __typeof__(name) __real_##name, __wrap_##name __attribute__((visibility("default")));                    \
    static __typeof__(name) *real_##name(void)                                                               \
    {                                                                                                        \
        return __real_##name;                                                                                \
    }
#define IN_PLACE_OF(name) __wrap_##name
#else
#include <dlfcn.h>
#define BETWEEN(name)                                                                                        \
    __typeof__(name) own_##name __asm__(#name) __attribute__((weak, visibility("default")));                 \
    static __typeof__(name) *real_##name(void)                                                               \
    {                                                                                                        \
        static void *found;                                                                                  \
        found = found ? found : dlsym(RTLD_NEXT, #name);                                                     \
        return (__typeof__(name) *)found;                                                                    \
    }
#define IN_PLACE_OF(name) own_##name
#endif
