/* Tells where the sequences of `replaces` were found, and where nearly. */
#pragma once
#include "pisa/engine/trial.h"

/* From a proxy build, with the counts of its audit if it has had one. */
void matches_report(const trial *t, const build *proxy);
