/* Puts a build's listing and llvm-mca's figures for it together. */
#pragma once
#include "mca/code_build.h"
#include "mca/model/roles.h"
#include "mca/model/skews.h"

typedef struct {
    const mca_answer *own, *corrected; /* the same, where the model has no fault that pisa corrects */
    const model_traits *traits;
} model_answers;

/* Adds the build to the report, with warnings about what the model cannot follow. */
port_build *annotate_build(port_report *report, const code_build *code, const model_answers *answers,
                           GArray *warnings, skews *skewed);
