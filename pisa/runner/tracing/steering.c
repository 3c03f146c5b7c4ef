#include "pisa/runner/tracing/steering.h"
#include "pisa/runner/process.h"
#include "pisa/runner/whole_program.h"
#include "base/x86/host/cpu.h"

enum { USES_BETWEEN_LIMIT_CHECKS = 1 << 12, USES_TO_JUDGE_BY = 1 << 20 };

/* In shared memory, since a whole program runs in a forked child. */
static struct {
    labels steering;
    unsigned labels_given;
    bool float_stand_ins, own_floats; /* have run; have had values with labels */
    bool denormals, garbage_is_harmless;
    lines_touched lines;
    bool line_seen[1 << 16]; /* by the low bits of its number */
    struct {
        labels label;   /* of an output that has run */
        labels floats;  /* that reach its floating-point arithmetic */
        unsigned words; /* the most that its site wrote */
        bool words_vary;
        unsigned kinds; /* a bit for each steer_kind */
    } steps[];
} * found;

/* In the present call. */
static size_t bytes_by_label[LABEL_BITS], outputs, uses;

void steering_start(void)
{
    found = process_map(sizeof *found + request.steps->len * sizeof *found->steps);
    found->steering = request.all_steer ? ~(labels)0 : 0;
}

void steering_start_call(void)
{
    uses = 0;
    memset(bytes_by_label, 0, sizeof bytes_by_label);
}

static void check_limit(void)
{
    size_t bytes = 0;
    for (unsigned bit = 0; bit < LABEL_BITS; bit++)
        if (found->steering >> bit & 1)
            bytes += bytes_by_label[bit];
    /* Tracing is slow, so a long run is judged by its start. */
    const double rest = uses >= USES_TO_JUDGE_BY ? MAX(1, (double)request.uses / (double)uses) : 1;
    if (request.may_record && (double)bytes * rest > (double)LIMIT_RECORDING_BYTES)
        process_refuse_recording();
}

labels steering_label(unsigned step)
{
    labels *label = &found->steps[step].label;
    if (!*label)
        *label = (labels)1 << found->labels_given++ % LABEL_BITS;
    const unsigned bytes = g_array_index(request.steps, traced_step, step).output.bytes;
    bytes_by_label[__builtin_ctzll(*label)] += (size_t)bytes * MAX(1, found->steps[step].words);
    uses +=
        step == 0 || !g_array_index(request.steps, traced_step, step - 1).output.bytes; /* its site's first */
    if (++outputs % USES_BETWEEN_LIMIT_CHECKS == 0)
        check_limit();
    return *label;
}

void steering_note(unsigned step, steer_kind kind, labels steering)
{
    if (!steering || program_is_past_timed_code())
        return;
    found->steering |= steering;
    found->steps[step].kinds |= 1U << kind;
}

void steering_note_doubt(labels steering)
{
    found->steering |= steering;
}

void steering_note_floats(unsigned step, labels steering)
{
    if (program_is_past_timed_code())
        return;
    if (g_array_index(request.steps, traced_step, step).in_site)
        found->float_stand_ins = true;
    else
        found->own_floats |= steering != 0;
    found->steps[step].floats |= steering;
}

void steering_note_denormal(void)
{
    found->denormals = true;
}

bool steering_needs_garbage_run(void)
{
    return found->own_floats && !found->denormals && !found->steering;
}

void steering_note_garbage_run(bool met_denormal)
{
    found->garbage_is_harmless = !met_denormal;
}

void steering_note_footprint(unsigned step, const footprint *touched)
{
    found->steps[step].words_vary |= found->steps[step].words && found->steps[step].words != touched->words;
    found->steps[step].words = MAX(found->steps[step].words, touched->unseen ? G_MAXUINT16 : touched->words);
    found->lines.of_stand_ins += touched->lines[0];
    found->lines.of_emulations += touched->lines[1];
    for (unsigned i = 0; i < touched->lines[1]; i++) {
        bool *seen = &found->line_seen[touched->true_lines[i] % G_N_ELEMENTS(found->line_seen)];
        found->lines.distinct += !*seen;
        *seen = true;
    }
}

static void add_output(unsigned index)
{
    const traced_step *step = &g_array_index(request.steps, traced_step, index);
    /* Where the number varies, the audit may not have met the most: a compressing store seldom fills a
     * vector. */
    const unsigned step_words = found->steps[index].words_vary ? CACHE_LINE / sizeof(uint64_t) : 1;
    const unsigned words = (found->steps[index].words + step_words - 1) / step_words * step_words;
    if (step->output.memory && words == 0)
        return;
    if (words > LIMIT_REPLAYED_WORDS && request.may_record)
        process_refuse(
            "the memory that an instruction writes must be replayed, which needs an emulation that makes its "
            "own stores, to at most %d words at each use. Split the instruction, or simplify that.",
            LIMIT_REPLAYED_WORDS);
    g_array_set_size(answer.outputs, MAX(answer.outputs->len, step->output.site + 1));
    site_replay *replay = &g_array_index(answer.outputs, site_replay, step->output.site);
    replay->operands |= 1U << step->output.operand;
    replay->words = MAX(replay->words, words);
}

void steering_finish(void)
{
    for (unsigned i = 0; i < request.steps->len; i++) {
        const bool own = !g_array_index(request.steps, traced_step, i).in_site;
        if (found->denormals || (own && !found->garbage_is_harmless))
            steering_note(i, STEER_OPERAND, found->steps[i].floats);
    }
    answer.denormals.stand_ins = found->float_stand_ins;
    answer.denormals.garbage = found->garbage_is_harmless;
    answer.denormals.met = found->denormals;
    answer.lines = found->lines;
    check_limit();
    for (unsigned i = 0; i < request.steps->len; i++) {
        for (steer_kind kind = 0; kind < STEER_KINDS; kind++)
            if (found->steps[i].kinds >> kind & 1)
                g_array_append_val(answer.steers, ((steering_step){i, kind}));
        if (found->steps[i].label & found->steering)
            add_output(i);
    }
}
