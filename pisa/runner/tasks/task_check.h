/* Every subject must give the outputs of the first, on many rounds of inputs. */
#pragma once
#include "pisa/runner/subject.h"

void task_check(subject *all);
