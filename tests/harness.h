/* What all tests share. */
#pragma once
#include "base/support/system/child.h"
#include "base/x86/host/cpu.h"
#include "base/support/system/files.h"
#include "base/support/json.h"
#include "base/support/stats.h"
#include "base/support/text.h"
#include "tests/scheduler.h"

#define NEEDS_CPU(feature) NEEDS(cpu_has(feature), feature)
#define NEEDS_PROGRAM(name) NEEDS(g_find_program_in_path(name), name)

/* For a test that caps memory, or whose kernel links mod128: a kernel is not linked with the sanitizers. */
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define NEEDS_PLAIN_BUILD NEEDS(false, "a build without sanitizers")
#else
#define NEEDS_PLAIN_BUILD (void)0
#endif

#define ASSERT_BETWEEN(value, low, high)                                                                     \
    ck_assert_msg((value) >= (low) && (value) <= (high), "%s is %g, not from %g to %g", #value,              \
                  (double)(value), (double)(low), (double)(high))

#define ASSERT_HAS(text, part) ck_assert_msg(strstr(text, part), "'%s' is not in: %.1500s", part, text)
#define ASSERT_LACKS(text, part) ck_assert_msg(!strstr(text, part), "'%s' is in: %.1500s", part, text)

/* A path in the checkout, and one in its build folder. */
const char *in_tree(const char *relative);
const char *in_build(const char *relative);

/* Writes a file in the test's folder and gives its name. */
const char *save(const char *name, const char *text);
const char *load(const char *path);

/* Runs a program, or pisa, and asserts its exit status. */
child *run_argv(int status, const char *const *argv);
#define RUN(status, ...) run_argv(status, (const char *const[]){__VA_ARGS__, NULL})
#define PISA(status, ...) RUN(status, in_build("pisa"), __VA_ARGS__)

/* Runs a command that measures, briefly, and gives its record. */
json_t *record_of(const child *process);
#define RECORD(status, command, ...) record_of(PISA(status, command, "--json", "--time", "0.01", __VA_ARGS__))

json_t *result_at(const json_t *record, size_t index);
const char *warning_of(const json_t *result, const char *code); /* "" if there is none */

/* As samples from timing processes. */
GArray *samples_of(const double *values, unsigned count);

extern const char *const COMPILERS[2];

/* A kernel file whose function `k` has this body and these further fields. `header` may be NULL. */
const char *save_kernel(const char *header, const char *body, const char *fields);
