/* Every figure of the estimate that was fitted or chosen, and not derived. */
#pragma once

/* Between its bounds, a time is taken as lower^(1 - this) × upper^this. Fitted on 152 small loops on a Zen 3,
 * in which the truth was one real operation: the mean error was 4.4%, against 6.5% for the lower bound. */
static const double TOWARDS_THE_UPPER = 0.2;

/* A time that is within the first factor of its chain may be bound by it, and two such factors are the same
 * if they are within the second. Both are chosen. */
static const double NEAR_ITS_CHAIN = 1.5, SAME_FACTOR = 1.1;

/* A band reaches this far beyond the bounds. On those loops it then held in 98%. */
static const double BAND_MARGIN = 0.02;

/* The share of a time that is left, at the least, when replay's cost is taken out of it: for the band, and
 * for the estimate. Chosen: where doubling costs more, replay is itself the limit, and hides the kernel's own
 * time. */
static const double LEAST_LEFT = 0.25, LEFT_IN_THE_ESTIMATE = 0.5;

/* The first replay may cost this many times what the second does. Fitted on the bundled pairs, on a
 * Skylake-X, as is the length of a short loop, in cycles for each replayed result. */
static const double MOST_REPLAY = 1.25, SHORT_LOOP = 5;

/* A marked baseline tells what the first replay costs if it takes under the first factor of the projected
 * time, and if the costs of a second replay in the two differ by under that share of the greater. The band
 * then reaches down to the last share of the lesser cost. Fitted on the 28 replayed pairs, on a Zen 5. */
static const double LONGEST_MARKED = 4, SAME_REPLAY = 0.5, LEAST_REPLAY = 0.5;

/* Chosen: a marked baseline that is slower than this many times the baseline is other code. */
static const double LIKE_THE_BASELINE = 1.25;

/* In cycles, at the most: a branch that is guessed wrong, a call with its return, and a mask's trip to the
 * stack and back. Chosen a little above what x86 cores take. */
static const double WRONG_GUESS = 25, CALL = 8, PARKED_MASK = 20;

/* In cycles. Measured on Zen 5: a register's trip to memory and back took 8. */
static const double BORROWED = 10;

/* How much more the same wrong guesses may cost in one build than in another, by how their code lies. On a
 * Zen 5, a loop with a random branch took up to 8% longer with a shorter chain. */
static const double UNEVEN_GUESSES = 1.1;

/* The instructions that the widest cores have under way. */
static const double WINDOW_OF_A_CORE = 512;

/* Replay with fewer cycles than this for each instruction that runs is left in the time. Chosen: on a core
 * that runs five in a cycle, it is at most 1%. */
static const double SLIGHT_REPLAY = 0.002;
