/* Instructions in series that make a value later. */
#pragma once
#include "proxies/hardware/draft.h"

/* Adds at least that many cycles to the register's value, as exactly and cheaply as it can. */
void padding_add(draft *d, const operand *item, double cycles);

/* The cycles that this would add. */
double padding_foreseen(const draft *d, operand_kind kind, double cycles);
