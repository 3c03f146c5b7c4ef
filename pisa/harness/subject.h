/* A subject is one function of one build, as the request names it. */
#pragma once
#include "pisa/harness/arrays/arena.h"
#include "pisa/harness/library.h"

typedef struct {
    const char *label;
    unsigned index; /* in the request */
    library library;
    pisa_kernel kernel; /* with its defaults filled in */
    void (*run)(pisa_data *);
    pisa_data data;
    site_mode sites;   /* while it runs */
    bool plain_upkeep; /* its prepare and release are known to run no site, so need no patching */

    bool replays;
    size_t tape_room; /* the bytes before its tape's guard page */
    char *tape_guard;
} subject;

/* All the request's subjects, ended by one without a label. They last as long as the runner. */
subject *subjects_load(void);
void subjects_unload(subject *all);
#define EACH_SUBJECT(s, all) for (subject *s = (all); s->label; s++)

/* Room for any of them. */
arena_shape subjects_shape(subject *all);

/* The units of work in one call. */
size_t subject_units(const subject *s);

/* The builds share the C library's generators, so each starts them afresh. */
void subject_reseed(void);

/* Copies the inputs from `source`, puts filler in the outputs, and has the subject prepare them. */
void subject_prepare(subject *s, arena *arrays, const arena *source);
void subject_release(subject *s);

/* Runs it that many times, and gives the nanoseconds taken. */
double subject_run(subject *s, size_t calls);

/* The same in two steps, so that what comes between them is the last thing before the clock starts. */
void subject_get_ready(subject *s);
double subject_go(subject *s, size_t calls);
