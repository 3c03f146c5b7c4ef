#include "pisa/harness/tasks/tasks.h"
#include "pisa/harness/arrays/inputs.h"
#include "pisa/runner/process.h"
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

static off_t bytes_printed(void)
{
    fflush(NULL);
    return lseek(STDOUT_FILENO, 0, SEEK_CUR);
}

void task_listen(subject *all)
{
    const int sink = memfd_create("pisa-output", 0);
    if (sink < 0 || dup2(sink, STDOUT_FILENO) < 0 || dup2(sink, STDERR_FILENO) < 0)
        process_refuse("what it prints cannot be kept. Raise the limit on open files.");
    const arena_shape shape = subjects_shape(all);
    arena source = arena_new(shape, STAGGERED), arrays = arena_new(shape, STAGGERED);
    inputs_fill(&source, 0);
    EACH_SUBJECT (s, all)
        for (int call = 0; call < 2; call++) {
            subject_prepare(s, &arrays, &source);
            const off_t before = bytes_printed();
            subject_run(s, 1);
            answer.check.prints |= call > 0 && bytes_printed() > before;
            subject_release(s);
        }
}
