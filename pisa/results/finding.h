/* One line of `pisa doctor`. */
#pragma once

typedef struct {
    const char *name, *found;
    const char *remedy; /* NULL if all is well */
} finding;
