/* Every subject must give the outputs of the first. */
#include "pisa/runner/runner.h"
#include <inttypes.h>

enum { ELEMENTS = 65536, MAX_ROUNDS = 1024, MAX_WORDS_SHOWN = 8 };
static const double PATIENCE_NS = 3e9;

static json_t *hex(uint64_t word)
{
    return json_sprintf("0x%016" PRIx64, word);
}

json_t *find_mismatch(const arena *expected, const arena *found)
{
    size_t first = expected->words;
    int output = -1;
    for (int k = expected->inputs; k < expected->inputs + expected->outputs; k++)
        for (size_t at = 0; at < first; at++)
            if (expected->array[k][at] != found->array[k][at]) {
                first = at;
                output = k;
            }
    if (output < 0)
        return NULL;

    const size_t words = expected->words / expected->n, element = first / words;
    const size_t from = words <= MAX_WORDS_SHOWN ? element * words : first;
    const size_t to = words <= MAX_WORDS_SHOWN ? from + words : from + 1;
    json_t *mismatch = json_object();
    put_integer(mismatch, "element", (json_int_t)element);
    put_integer(mismatch, "index", (json_int_t)first);
    put_integer(mismatch, "output", output - expected->inputs);
    for (int k = 0; k < expected->inputs + expected->outputs; k++)
        for (size_t at = from; at < to; at++) {
            const bool input = k < expected->inputs;
            json_t *word = push(mismatch, input ? "inputs" : "outputs", json_object());
            put_textf(word, "name", "%s[%d][%zu]", input ? "in" : "out", input ? k : k - expected->inputs,
                      at);
            put(word, input ? "value" : "expected", hex(expected->array[k][at]));
            if (!input)
                put(word, "found", hex(found->array[k][at]));
        }
    return mismatch;
}

/* Runs everyone on the same inputs, and notes in the answer who disagrees with the first. */
static void run_round(subject *all, const arena *source, arena *arrays, arena *expected, json_t *answer)
{
    EACH_SUBJECT (s, all) {
        arena_present(arrays, source, s);
        if (s == all) {
            arena_copy_inputs(expected, arrays);
            arena_copy_outputs(expected, arrays);
        }
        subject_run(s, 1);
        json_t *mismatch = s->main ? program_mismatch(all, s) : find_mismatch(expected, arrays);
        if (s == all) {
            if (mismatch || (s->main && s->output->len))
                put(answer, "writes", json_true());
            json_decref(mismatch);
            arena_copy_outputs(expected, arrays);
        } else if (mismatch) {
            put_text(push(answer, "mismatches", mismatch), "build", s->label);
        }
        subject_release(s);
    }
}

json_t *task_check(const json_t *request, subject *all)
{
    const size_t n = (size_t)get_integer(request, "size");
    arena *source = arena_new(all, n, STAGGERED), *expected = arena_new(all, n, STAGGERED);
    arena *guarded[2] = {arena_new(all, n, GUARD_AFTER), arena_new(all, n, GUARD_BEFORE)};
    json_t *answer = json_object();
    const size_t rounds = all->main ? 1 : CLAMP(ELEMENTS / n, 2, MAX_ROUNDS);
    const double deadline = runner_now() + PATIENCE_NS;
    unsigned round = 0;
    for (; round < rounds && !get(answer, "mismatches") && (round < 2 || runner_now() < deadline); round++) {
        inputs_fill(source, request, round);
        run_round(all, source, guarded[round % 2], expected, answer);
    }
    put_integer(answer, "rounds", round);
    put_integer(answer, "exit_status", all->exit_status);
    put_integer(answer, "units", (json_int_t)(all->kernel.work ? all->kernel.work(n) : n));
    return answer;
}
