/* Chooses the recipes for an instruction's hardware. */
#pragma once
#include "proxies/hardware/recipe.h"
#include "proxies/hardware/stand_in.h"

typedef struct {
    recipe of[STAND_INS]; /* from STAND_IN_PADDED on */
    recipe_fit fit;       /* of the padded one */
    double earliness;     /* the cycles that the lean one lacks, as a mean over its paths */
    bool matched;         /* that is one instruction with the figures that are asked, and the lean one too */
} choice;

/* Examines the parts that are likely to be chosen. */
void choice_examine(gauge *g, const kit *k, const demand *asked);

/* False if no stand-in of a sensible length does as much as is asked. */
bool choice_make(const kit *k, const demand *asked, choice *into);
