#include "driver.h"
#include "ksw2.h"
#include <string.h>

enum { BASES = 3000, BAND = 500 };

void ksw_extz2_sse41(void *pool, int query_length, const uint8_t *query, int target_length,
                     const uint8_t *target, int8_t letters, const int8_t *scores, int8_t open, int8_t extend,
                     int band, int drop, int bonus, int flags, ksw_extz_t *found);

static uint8_t human[BASES], orangutan[BASES];
static int8_t scores[25];
static ksw_extz_t found;

static void read_bases(const char *name, uint8_t *bases)
{
    static char text[1 << 15];
    read_file(name, text, sizeof text - 1);
    size_t count = 0;
    for (const char *at = strchr(text, '\n'); *at && count < BASES; at++)
        if (strchr("ACGT", *at))
            bases[count++] = *at >> 1 & 3;
}

void prepare(void)
{
    read_bases("test/MT-human.fa", human);
    read_bases("test/MT-orang.fa", orangutan);
    for (int i = 0; i < 25; i++)
        scores[i] = i % 6 == 0 ? 2 : -4;
}

void work(void)
{
    ksw_extz2_sse41(NULL, BASES, human, BASES, orangutan, 5, scores, 4, 2, BAND, -1, 0,
                    KSW_EZ_SCORE_ONLY | KSW_EZ_APPROX_MAX, &found);
}

uint64_t digest(void)
{
    return (uint64_t)found.score;
}
