/* The runs of one build of a whole program. Each starts from the same files and surroundings. */
#pragma once
#include "pisa/launcher/program_output.h"
#include "pisa/launcher/server.h"
#include "pisa/runner/protocol.h"

typedef struct {
    int status;         /* as wait gives it */
    double whole_ns;    /* from the start of the process to its end */
    double own_ns;      /* from its first constructor to its last destructor, less pisa's clocks */
    double timed_ns;    /* in its timed functions, on all threads; or else the same */
    double timed_share; /* of the run */
    double at_once;     /* how many threads worked at once in that time, on average */
    uint64_t calls, uses, readings; /* of those functions, of emulated instructions, and of the clock */
    unsigned lanes;
    bool shares_work; /* among threads or processes */
    bool in_a_call;   /* it ended with a timed function unfinished */
} run_outcome;

typedef struct {
    unsigned index; /* in the request */
    const subject_request *asked;
    GArray *files;
    server server; /* the native build has none */
    program_output printed;
    run_outcome last;
} launch;

/* One for each of the request's subjects. They last as long as the runner. */
launch *launches_start(void);
#define EACH_LAUNCH(l, all) for (launch *l = (all); l < (all) + request.subjects->len; l++)

/* Runs it once. The output is kept unless it is timed or on garbage. If a signal ends the run, the second
 * ends the runner in the same way. */
void launch_try(launch *l, site_mode sites, bool timed);
void launch_run(launch *l, site_mode sites, bool timed);

/* Refuses unless the last run made as many calls as the request knows of, and finished them. */
void launch_check_calls(const launch *l);

/* Notes a mismatch unless their last runs agree. */
bool launches_agree(const launch *truth, const launch *other);

/* Runs it again. If that differs from its last run, then no other mismatch is worth telling. */
bool launch_repeats(launch *l);
