#include "pisa/harness/following.h"
#include "pisa/runtime/runtime.h"

void following_start(void)
{
    board->orders.follows = true;
    board->orders.counts = true;
}

block_path following_call(subject *s)
{
    board->path.now = (block_path){0};
    subject_run(s, 1);
    board->orders.counts = false;
    return board->path.now;
}
