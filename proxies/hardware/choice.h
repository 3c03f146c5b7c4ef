/* Chooses the recipes for an instruction's hardware. */
#pragma once
#include "proxies/hardware/recipe.h"

typedef struct {
    recipe padded;    /* the nearest that does no less than is asked */
    recipe lean;      /* the nearest that does no more */
    recipe elsewhere; /* as near as the padded one, but on other ports; that one if there is none */
    recipe_fit fit;   /* of the padded one */
} choice;

/* False if no stand-in of a sensible length does as much as is asked. */
bool choice_make(const kit *k, const demand *asked, choice *into);
