#include "pisa/runner/protocol.h"
#include "base/support/system/files.h"
#include "base/support/limits.h"
#include "base/support/text.h"
#include "base/support/system/wire.h"

runner_request request_new(runner_task task)
{
    return (runner_request){task, VALUES_NEW(subject_request), .inputs.constants = VALUES_NEW(uint64_t),
                            .trace.steps = VALUES_NEW(traced_step), .feed.sets = 1};
}

void request_clear(runner_request *request)
{
    g_array_unref(request->subjects);
    g_array_unref(request->inputs.constants);
    g_array_unref(request->trace.steps);
}

runner_answer answer_new(void)
{
    return (runner_answer){.mismatches = VALUES_NEW(mismatch),
                           .counts = VALUES_NEW(uint64_t),
                           .first_blocks = VALUES_NEW(uint32_t),
                           .all_counts = VALUES_NEW(uint64_t),
                           .flows = VALUES_NEW(value_flow),
                           .outputs = VALUES_NEW(site_output),
                           .habits = VALUES_NEW(step_habits),
                           .quiet = VALUES_NEW(double),
                           .clocks = VALUES_NEW(double),
                           .shares = VALUES_NEW(double),
                           .by_set = VALUES_NEW(double)};
}

void answer_clear(runner_answer *answer)
{
    g_array_unref(answer->mismatches);
    g_array_unref(answer->counts);
    g_array_unref(answer->first_blocks);
    g_array_unref(answer->all_counts);
    g_array_unref(answer->flows);
    g_array_unref(answer->outputs);
    g_array_unref(answer->habits);
    g_array_unref(answer->quiet);
    g_array_unref(answer->clocks);
    g_array_unref(answer->shares);
    g_array_unref(answer->by_set);
}

static void wire_program(wire *w, program_request *program)
{
    wire_text(w, &program->start.work);
    wire_text(w, &program->start.snapshot);
    wire_text(w, &program->start.temporary);
    wire_text(w, &program->start.folder);
    wire_text(w, &program->start.surroundings);
    wire_text(w, &program->start.stray);
    wire_text(w, &program->ignored_lines);
    wire_text(w, &program->check_command);
    WIRE(w, program->times_functions);
    WIRE(w, program->known);
}

static void wire_trace(wire *w, trace_request *trace)
{
    WIRE(w, trace->blocks);
    WIRE(w, trace->functions);
    wire_values(w, trace->steps);
    WIRE(w, trace->sample);
    WIRE(w, trace->rare);
}

static void wire_feed(wire *w, feed_plan *feed)
{
    WIRE(w, feed->kind);
    WIRE(w, feed->sets);
    WIRE(w, feed->period);
    WIRE(w, feed->fenced);
    wire_text(w, &feed->pool);
}

static void wire_request(wire *w, void *data)
{
    runner_request *request = data;
    WIRE(w, request->task);
    wire_length(w, request->subjects);
    EACH_VALUE (subject_request, subject, request->subjects) {
        wire_text(w, &subject->label);
        wire_text(w, &subject->library);
        wire_text(w, &subject->kernel);
        WIRE(w, subject->entry);
        wire_text(w, &subject->files);
        WIRE(w, subject->timeout);
        WIRE(w, subject->replays);
        WIRE(w, subject->flushes);
        WIRE(w, subject->projected);
    }
    WIRE(w, request->inputs.size);
    WIRE(w, request->inputs.seed);
    wire_values(w, request->inputs.constants);
    wire_feed(w, &request->feed);
    wire_program(w, &request->program);
    wire_trace(w, &request->trace);
    WIRE(w, request->timing);
    WIRE(w, request->loops);
}

static void wire_mismatch(wire *w, mismatch *m)
{
    wire_text(w, &m->build);
    wire_text(w, &m->truth);
    wire_text(w, &m->what);
    wire_text(w, &m->expected);
    wire_text(w, &m->found);
    WIRE(w, m->numbers);
    WIRE(w, m->error);
    WIRE(w, m->tolerance);
    WIRE(w, m->output);
    WIRE(w, m->index);
    WIRE(w, m->element);
    WIRE(w, m->word_count);
    WIRE(w, m->words);
    w->damaged |= m->word_count > G_N_ELEMENTS(m->words);
}

static void wire_answer(wire *w, void *data)
{
    runner_answer *answer = data;
    wire_text(w, &answer->refusal);
    WIRE(w, answer->unrepeatable);
    WIRE(w, answer->wrong);
    WIRE(w, answer->unlike_native);
    wire_length(w, answer->mismatches);
    EACH_VALUE (mismatch, m, answer->mismatches)
        wire_mismatch(w, m);
    WIRE(w, answer->kernel.size);
    WIRE(w, answer->kernel.element_bytes);
    wire_text(w, &answer->kernel.unit);
    WIRE(w, answer->kernel.has_reference);
    WIRE(w, answer->kernel.has_baseline);
    WIRE(w, answer->program);
    WIRE(w, answer->gate);
    WIRE(w, answer->check);
    WIRE(w, answer->path);
    wire_values(w, answer->counts);
    wire_values(w, answer->first_blocks);
    wire_values(w, answer->all_counts);
    wire_values(w, answer->flows);
    wire_values(w, answer->outputs);
    wire_values(w, answer->habits);
    WIRE(w, answer->denormals);
    WIRE(w, answer->lines);
    WIRE(w, answer->feed);
    WIRE(w, answer->ghz);
    WIRE(w, answer->width_ns);
    WIRE(w, answer->stream_ns);
    wire_values(w, answer->quiet);
    wire_values(w, answer->clocks);
    wire_values(w, answer->shares);
    wire_values(w, answer->by_set);
}

typedef void layout(wire *w, void *data);

static bool save(const char *path, layout *fields, void *data, GError **error)
{
    g_autoptr(GString) bytes = g_string_new(NULL);
    fields(&(wire){bytes}, data);
    return file_write_bytes(path, bytes->str, bytes->len, error);
}

static bool load(const char *path, layout *fields, void *data)
{
    g_autoptr(GString) bytes = bytes_load(path, LIMIT_TOOL_OUTPUT_BYTES, NULL);
    if (!bytes)
        return false;
    wire w = {bytes, .reading = true};
    fields(&w, data);
    return !w.damaged && w.at == bytes->len;
}

bool request_save(const char *path, runner_request *request, GError **error)
{
    return save(path, wire_request, request, error);
}

bool request_load(const char *path, runner_request *request)
{
    return load(path, wire_request, request);
}

bool answer_save(const char *path, runner_answer *answer)
{
    return save(path, wire_answer, answer, NULL);
}

bool answer_load(const char *path, runner_answer *answer)
{
    return load(path, wire_answer, answer);
}
