#include "pisa/runtime/program/pace.h"
#include "pisa/runtime/program/between.h"
#include "pisa/runtime/runtime.h"
#include <string.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <time.h>

BETWEEN(clock_gettime)
BETWEEN(gettimeofday)
BETWEEN(timespec_get)
BETWEEN(getrusage)
BETWEEN(clock)

void pace_prepare(void)
{
    real_clock_gettime();
    real_gettimeofday();
    real_timespec_get();
    real_getrusage();
    real_clock();
}

/* Past the last that was recorded, the readings are the true ones. */
static void pace(void *reading, size_t bytes)
{
    if (!own_lane || own_lane != board->lanes || !reading)
        return;
    char *place = board_pace(board) + board->run.pace_used;
    board->run.readings++;
    board->run.pace_used += bytes;
    if (board->orders.pace == PACE_REPLAYED && board->run.pace_used <= board->pace_length)
        memcpy(reading, place, bytes);
    if (board->orders.pace != PACE_RECORDING)
        return;
    if (board->run.pace_used > board->orders.pace_room)
        runtime_stop(STOP_LONG_PACE);
    memcpy(place, reading, bytes);
}

int IN_PLACE_OF(clock_gettime)(clockid_t which, struct timespec *now)
{
    const int failed = real_clock_gettime()(which, now);
    pace(failed ? NULL : now, sizeof *now);
    return failed;
}

int IN_PLACE_OF(gettimeofday)(struct timeval *now, void *zone)
{
    const int failed = real_gettimeofday()(now, zone);
    pace(failed ? NULL : now, sizeof *now);
    return failed;
}

int IN_PLACE_OF(timespec_get)(struct timespec *now, int base)
{
    const int given = real_timespec_get()(now, base);
    pace(given ? now : NULL, sizeof *now);
    return given;
}

int IN_PLACE_OF(getrusage)(__rusage_who_t who, struct rusage *usage)
{
    const int failed = real_getrusage()(who, usage);
    pace(failed ? NULL : usage, offsetof(struct rusage, ru_maxrss)); /* its times */
    return failed;
}

clock_t IN_PLACE_OF(clock)(void)
{
    clock_t now = real_clock()();
    pace(&now, sizeof now);
    return now;
}
