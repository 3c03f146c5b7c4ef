/* What timing a function costs for each of its calls, on the present CPU. */
#pragma once

typedef struct {
    double within; /* ticks that are counted as the call's own */
    double whole;  /* and all those that the run is longer by */
} clock_cost;

/* Measured once. */
clock_cost clock_cost_of_a_call(void);

/* As the time since the first call of this shows it. */
double clock_ticks_in_a_nanosecond(void);
