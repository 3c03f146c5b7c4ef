/* "Speed of light": a stored record's times, scaled to a whole target CPU as an upper bound. */
#pragma once
#include "reports/stored.h"

typedef struct {
    double cores, ghz;
    double efficiency;   /* of perfect scaling */
    double measured_ghz; /* 0 for the clock in the record */
    char *preset;        /* the name of the target, or NULL */
    char *against;       /* a CSV file of other hardware's figures, or NULL */
} scale_options;

/* The record of `pisa sol` with these arguments, from one that was read from `path`. */
stored_record *scale_record(const stored_record *stored, const char *path, const scale_options *options,
                            const GPtrArray *arguments, GError **error);
