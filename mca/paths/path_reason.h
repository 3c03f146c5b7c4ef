/* Why one path through some code was modelled, and not another. */
#pragma once

typedef enum {
    PATH_ONLY,
    PATH_LONGEST,
    PATH_WITHOUT_CALLS, /* the longest of those with the fewest calls and the least cold code */
    PATH_SAMPLED,
    PATH_COUNTED,
    PATH_TO_SITE,
} path_reason;
