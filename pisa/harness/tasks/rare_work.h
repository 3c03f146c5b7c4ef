/* Finds work that only some calls do, such as a refill or a slow path, from the steps that calls take. Timing
 * would otherwise drop it, as it does a neighbour's. */
#pragma once
#include <stdbool.h>
#include <stdint.h>

enum { RARE_MOST_CALLS = 256 };

typedef struct {
    uint64_t steps[RARE_MOST_CALLS], total;
    unsigned calls;
    double deadline;
} rare_search;

rare_search rare_search_start(void);

/* Gives whether to go on. */
bool rare_search_add(rare_search *s, uint64_t steps);

/* Of calls in a row: after how many they repeat, or else all. It is 1 if they were much alike, and 0 if they
 * only became so, as when state is used up. */
unsigned rare_period(const rare_search *s);

/* Of calls on different inputs: how many it takes for their mean to be steady; 0 if much alike. */
unsigned rare_sets(const rare_search *s);
