/* Linux's system calls without the C library, whose functions a program may replace and whose errno is the
 * program's. */
#pragma once
#include <stdbool.h>
#include <sys/syscall.h>

static inline __attribute__((always_inline)) long x86_system_call(long number, const long argument[6])
{
    register long fourth __asm__("r10") = argument[3], fifth __asm__("r8") = argument[4],
                         sixth __asm__("r9") = argument[5];
    __asm__ volatile("syscall"
                     : "+a"(number)
                     : "D"(argument[0]), "S"(argument[1]), "d"(argument[2]), "r"(fourth), "r"(fifth),
                       "r"(sixth)
                     : "rcx", "r11", "memory");
    return number;
}

/* Gives the result, or minus the error's number. */
#define SYSTEM_CALL(name, ...) x86_system_call(SYS_##name, (const long[6]){__VA_ARGS__})
