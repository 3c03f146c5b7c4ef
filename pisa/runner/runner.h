/* The parts of the runner. It is a process of its own: what it allocates lasts until it exits. */
#pragma once
#include "pisa/runner/protocol.h"
#include "support/json.h"
#include <pisa/kernel.h>

extern runner_stage *stage;

/* Ends the runner with an answer that refuses the request as bad input. */
G_GNUC_NORETURN void runner_refuse(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Zeroed memory that forked children share, and that costs nothing until it is touched. */
void *runner_map(size_t bytes);

double runner_now(void); /* nanoseconds */

/* ---- subject.c: one function of one build, in a private copy of its library ---- */

typedef struct {
    const char *label;
    const json_t *request;
    void *library;
    char *base;         /* where the library is loaded */
    pisa_kernel kernel; /* with its defaults filled in */
    void (*run)(pisa_data *);
    pisa_data data;
    double timeout;

    int (*main)(int, char **, char **); /* of a whole program, in place of `run` */
    bool captures;
    GString *output;
    int exit_status;
} subject;

/* All the request's subjects, ended by one without a label. */
subject *subjects_load(const json_t *request);
#define EACH_SUBJECT(s, all) for (subject *s = (all); s->label; s++)

void subject_prepare(subject *s);
void subject_release(subject *s);

/* Runs it that many times, and gives the nanoseconds taken. */
double subject_run(subject *s, size_t calls);

void subject_set_alarm(double seconds);

/* ---- whole_program.c: a subject with its own main, run in a forked child each time ---- */

void program_load(subject *s);
double program_run(subject *s);

/* How two programs' last runs differ in exit status or output, or NULL. */
json_t *program_mismatch(const subject *expected, const subject *found);

/* ---- arena.c: the arrays ---- */

typedef enum {
    GUARD_AFTER,  /* each array ends at an inaccessible page */
    GUARD_BEFORE, /* each starts at one */
    STAGGERED,    /* for timing: spread evenly over the cache sets, on huge pages if possible */
} arena_layout;

typedef struct {
    size_t n, words; /* elements, and the words in a whole array */
    int inputs, outputs;
    uint64_t *array[2 * PISA_MAX_ARRAYS]; /* inputs, then outputs */
} arena;

/* Room for any of the subjects. */
arena *arena_new(subject *all, size_t n, arena_layout layout);

void arena_copy_inputs(arena *to, const arena *from);
void arena_copy_outputs(arena *to, const arena *from);
bool arena_same_inputs(const arena *a, const arena *b);
bool arena_same_outputs(const arena *a, const arena *b);

/* Copies the inputs from `source`, puts filler in the outputs, and has the subject prepare them. */
void arena_present(arena *arrays, const arena *source, subject *s);

/* From now on a fault near a guarded array is explained in the stage. */
void arena_watch_faults(void);

/* ---- inputs.c ---- */

/* Round 0 is uniform, and is what gets timed. Later rounds mix in edge words and the request's constants. */
void inputs_fill(arena *arrays, const json_t *request, unsigned round);

/* ---- the tasks, each from request to answer ---- */

json_t *task_check(const json_t *request, subject *all);
json_t *task_audit(const json_t *request, subject *all);
json_t *task_time(const json_t *request, subject *all);

/* The first place where the outputs differ, with the inputs there, or NULL. `expected` also holds those. */
json_t *find_mismatch(const arena *expected, const arena *found);
