/* Defines tests and runs them. Each has a process and an empty folder of its own. Those that judge a time, or
 * share more than the cache, run first and alone; the others run as many at once as there are CPUs.
 *
 * CK_RUN_SUITE=test_audit or CK_RUN_CASE=name runs only some, and CK_INCLUDE_TAGS=slow or
 * CK_EXCLUDE_TAGS=slow one group. CK_VERBOSITY=verbose prints the seconds of each. */
#pragma once
#include <check.h>
#include <stdbool.h>

typedef enum { QUICK = 0, SLOW = 1, ALONE = 2 } test_traits;

void register_test(const char *file, const char *name, const TTest *test, int rounds, test_traits traits);

/* Defines a test that runs once for each `_i` below `rounds`. Slow ones are left to `make test-slow`. */
#define TEST_WITH(traits, name, rounds)                                                                      \
    static void name##_body(int _i);                                                                         \
    START_TEST(name)                                                                                         \
    {                                                                                                        \
        name##_body(_i);                                                                                     \
    }                                                                                                        \
    END_TEST                                                                                                 \
    __attribute__((constructor)) static void name##_register(void)                                           \
    {                                                                                                        \
        register_test(__FILE__, #name, name, (int)(rounds), traits);                                         \
    }                                                                                                        \
    static void name##_body(__attribute__((unused)) int _i)
#define TEST_EACH(name, rounds) TEST_WITH(QUICK, name, rounds)
#define TEST(name) TEST_EACH(name, 1)
#define SLOW_TEST_EACH(name, rounds) TEST_WITH(SLOW, name, rounds)
#define SLOW_TEST(name) SLOW_TEST_EACH(name, 1)
#define TEST_ALONE(name) TEST_WITH(ALONE, name, 1)
#define SLOW_TEST_ALONE(name) TEST_WITH(SLOW | ALONE, name, 1)

/* Leaves the test, saying so, unless the condition holds. */
bool available(bool condition, const char *what);
#define NEEDS(condition, what)                                                                               \
    if (!available(condition, what))                                                                         \
    return

/* Whether some ran, and none failed. */
bool run_tests(void);
