#include "pisa/harness/arrays/inputs.h"
#include "pisa/harness/tasks/tasks.h"
#include "pisa/runner/sampler.h"
#include "pisa/runtime/runtime.h"

void task_sample(subject *s)
{
    arena source = arena_new(subjects_shape(s), STAGGERED), arrays = arena_new(subjects_shape(s), STAGGERED);
    sampler_start(board);
    for (unsigned set = 0; set == 0 || !sampler_is_content(); set++) {
        inputs_fill_set(&source, set);
        subject_prepare(s, &arrays, &source);
        subject_run(s, 1);
        subject_release(s);
    }
    sampler_stop();
}
