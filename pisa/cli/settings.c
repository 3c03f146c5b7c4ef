#include "pisa/cli/settings.h"
#include "pisa/cli/ranges.h"
#include "base/support/text.h"

typedef enum {
    FLAG,
    TEXT,
    PATHS,
    NAMES,
    SIZES,
    LATENCIES,
    THROUGHPUTS,
    POSITIVE,
    AMOUNT,
    WHOLE,
    FORMAT,
    VALUES
} value_kind;

typedef struct {
    unsigned group;
    const char *name;
    value_kind kind;
    size_t field;
    const char *placeholder, *help;
} option;

static const double USUAL_SECONDS = 1.5;

#define AT(field) offsetof(settings, field)

static const option OPTIONS[] = {
    {TAKES_ISA, "isa", PATHS, AT(study.toolchain.isa), "FILE", "Add an extension description; repeats"},
    {TAKES_FEATURES, "features", NAMES, AT(study.toolchain.features), "A,B",
     "Turn on exactly these features"},
    {TAKES_KERNEL, "kernel", NAMES, AT(study.toolchain.kernels), "NAME", "Only these kernels"},
    {TAKES_KERNEL, "size", SIZES, AT(study.sizes), "N", "4096, 2^14, a list, or 2^10..2^17"},
    {TAKES_SEED, "seed", WHOLE, AT(study.engine.seed), "N", "Seed of the inputs (1)"},
    {TAKES_SEED, "timeout", POSITIVE, AT(study.engine.timeout), "SECONDS",
     "Limit for one run of a kernel (10)"},
    {TAKES_TIMING, "time", POSITIVE, AT(study.engine.seconds), "SECONDS",
     "Time spent timing each result (0.5 to 2.4, by the noise)"},
    {TAKES_VALUES, "values", VALUES, AT(study.engine.values), "WHICH",
     "Time on garbage, on replayed true values, or as the audit decides (auto)"},
    {TAKES_BUILD, "cc", TEXT, AT(study.toolchain.cc), "COMPILER",
     "gcc or clang, with any arguments ($CC, or cc)"},
    {TAKES_BUILD, "no-cache", FLAG, AT(no_cache), NULL, "Compile afresh, and keep nothing"},
    {TAKES_BUILD, "writable", PATHS, AT(study.toolchain.writable), "PATH",
     "Let your build and your code really write there; repeats"},
    {TAKES_MODEL, "mcpu", TEXT, AT(study.model.mcpu), "NAME", "llvm-mca's model (the host's)"},
    {TAKES_MODEL, "llvm-mca", TEXT, AT(study.model.llvm_mca), "PATH", "The llvm-mca to run (the newest)"},
    {TAKES_LISTING, "timeline", FLAG, AT(study.model.timeline), NULL, "Show two iterations cycle by cycle"},
    {TAKES_LISTING, "syntax", TEXT, AT(study.syntax), "WHICH",
     "Read assembly as att, intel, nasm or masm (auto)"},
    {TAKES_PAIRS, "target", NAMES, AT(validation.targets), "NAME",
     "Only this pair, by short name or intrinsic"},
    {TAKES_PAIRS, "max-error", AMOUNT, AT(validation.max_error), "PERCENT",
     "Exit with 1 if an estimate errs by more"},
    {TAKES_PAIRS, "half", TEXT, AT(validation.half), "WHICH",
     "Only the developed pairs, the kept-back or the new"},
    {TAKES_PAIRS, "list", FLAG, AT(validation.list), NULL, "List the pairs"},
    {TAKES_DESIGNS, "latency", LATENCIES, AT(explore.map.latencies), "CYCLES",
     "Map the speedup over these latencies, such as 2..12"},
    {TAKES_DESIGNS, "throughput", THROUGHPUTS, AT(explore.map.throughputs), "CYCLES",
     "And over these cycles between uses, such as 0.5,1,2,4"},
    {TAKES_DESIGNS, "instruction", NAMES, AT(explore.map.mnemonics), "MNEMONIC,...",
     "Those whose hardware the map varies (the slowest)"},
    {TAKES_DESIGNS, "slower", TEXT, AT(explore.slower), "MNEMONIC",
     "Slow this instruction in steps, to its break-even point"},
    {TAKES_GROUPS, "inputs", WHOLE, AT(suggest.inputs), "N",
     "The most registers that a suggestion reads (3)"},
    {TAKES_GROUPS, "length", WHOLE, AT(suggest.length), "N", "The most instructions that it replaces (4)"},
    {TAKES_TARGET_MACHINE, "cores", POSITIVE, AT(scale.cores), "N", "The target's cores"},
    {TAKES_TARGET_MACHINE, "ghz", POSITIVE, AT(scale.ghz), "F", "The target's clock"},
    {TAKES_TARGET_MACHINE, "preset", TEXT, AT(scale.preset), "NAME",
     "xeon-6980p or epyc-9965, for those two"},
    {TAKES_TARGET_MACHINE, "measured-ghz", POSITIVE, AT(scale.measured_ghz), "F",
     "The clock of the run (as recorded)"},
    {TAKES_TARGET_MACHINE, "efficiency", POSITIVE, AT(scale.efficiency), "FRACTION",
     "Of perfect scaling (1)"},
    {TAKES_TARGET_MACHINE, "against", TEXT, AT(scale.against), "FILE.csv",
     "Figures of other hardware to compare with"},
    {TAKES_FORMAT, "format", FORMAT, AT(format), "FORMAT", "text, csv, markdown or html"},
    {TAKES_FORMAT, "paper", FLAG, AT(paper), NULL, "Begin with the paper's claims beside these records'"},
    {TAKES_PROGRAM, "build", TEXT, AT(study.tree.build), "COMMAND",
     "In place of a file: how the project builds itself, with $CC and $CXX"},
    {TAKES_PROGRAM, "run", TEXT, AT(study.tree.run), "COMMAND", "How its program is then run"},
    {TAKES_PROGRAM, "source", TEXT, AT(study.tree.source), "DIR", "Its tree, which is copied (.)"},
    {TAKES_PROGRAM, "patch", TEXT, AT(study.tree.patch), "FILE",
     "Apply this to pisa's copy of the tree or the file"},
    {TAKES_PROGRAM, "original", TEXT, AT(study.tree.original), "DIR",
     "An unedited tree, to time as a baseline too"},
    {TAKES_PROGRAM, "function", PATHS, AT(study.toolchain.functions), "NAME",
     "Only this function of a program or a listing; repeats"},
    {TAKES_PROGRAM, "check", TEXT, AT(study.engine.check_command), "COMMAND",
     "Judges a run in place of comparing output, which it is given as input"},
    {TAKES_PROGRAM, "args", TEXT, AT(study.engine.program_arguments), "WORDS",
     "Arguments for a file that has its own main"},
    {TAKES_PROGRAM, "ignore-lines", TEXT, AT(study.engine.ignored_lines), "REGEX",
     "Lines of its output not to compare"},
    {TAKES_WORKLOADS, "workload", PATHS, AT(workloads), "NAME", "Only this workload; repeats"},
    {TAKES_SLURM, "slurm", NAMES, AT(partitions), "PARTITION,...", "Run on each partition, and compare"},
    {TAKES_EXAMPLE, "example", TEXT, AT(example), "NAME",
     "bytedot, bytematch, fp8dot, histogram, select or sha512"},
    {TAKES_HEADER, "header", FLAG, AT(header), NULL, "Print the generated header"},
    {TAKES_RECORD, "json", FLAG, AT(json), NULL, "Print the result record, and nothing else"},
    {TAKES_RECORD, "verbose", FLAG, AT(verbose), NULL, "Show all that was timed, and the model's notes"},
    {TAKES_RECORD, "output", TEXT, AT(output), "DIR", "Write result.json and the reports there"},
};

static bool parse_number(const option *o, const char *text, void *field, GError **error)
{
    if (o->kind == WHOLE)
        return g_ascii_string_to_signed(text, 10, 0, G_MAXINT64, field, NULL) ||
               FAIL(error, STATUS_INPUT, "--%s: cannot use '%s'. Give a whole number, 0 or more.", o->name,
                    text);
    char *end;
    const double least = o->kind == POSITIVE ? 1e-3 : 0;
    const double value = *(double *)field = g_ascii_strtod(text, &end);
    return (!*end && end != text && value >= least && value <= 1e6) ||
           FAIL(error, STATUS_INPUT, "--%s: cannot use '%s'. Give a number from %g to 1000000.", o->name,
                text, least);
}

static bool parse_format(const char *text, report_format *format, GError **error)
{
    static const char *const NAMES_OF[] = {
        [FORMAT_TEXT] = "text", [FORMAT_CSV] = "csv", [FORMAT_MARKDOWN] = "markdown", [FORMAT_HTML] = "html"};
    for (*format = 0; *format < G_N_ELEMENTS(NAMES_OF); ++*format)
        if (g_strcmp0(NAMES_OF[*format], text) == 0)
            return true;
    return FAIL(error, STATUS_INPUT, "--format: there is no '%s'. Choose from: text, csv, markdown, html.",
                text);
}

static bool parse_values(const char *text, values_choice *choice, GError **error)
{
    static const char *const NAMES_OF[] = {
        [CHOOSE_AUTO] = "auto", [CHOOSE_GARBAGE] = "garbage", [CHOOSE_REPLAYED] = "replayed"};
    for (*choice = 0; *choice < G_N_ELEMENTS(NAMES_OF); ++*choice)
        if (g_str_equal(NAMES_OF[*choice], text))
            return true;
    return FAIL(error, STATUS_INPUT, "--values: there is no '%s'. Choose from: auto, garbage, replayed.",
                text);
}

static const option *option_named(const char *name)
{
    const option *o = OPTIONS;
    while (!g_str_equal(o->name, name))
        o++;
    return o;
}

bool settings_take(settings *options, const char *name, const char *text, GError **error)
{
    const option *o = option_named(name);
    strings_addf(options->given, "--%s%s%s", name, o->kind == FLAG ? "" : "=", o->kind == FLAG ? "" : text);
    void *field = (char *)options + o->field;
    GPtrArray **list = field;
    switch (o->kind) {
    case FLAG:
        *(bool *)field = true;
        return true;
    case TEXT:
        g_free(*(char **)field);
        *(char **)field = g_strdup(text);
        return *text ||
               FAIL(error, STATUS_INPUT, "--%s: the value is empty. Give a %s.", name, o->placeholder);
    case PATHS:
        strings_add(*list, text);
        return true;
    case NAMES:
        *list = *list ? *list : strings_new();
        g_ptr_array_extend_and_steal(*list, strings_split(text, ","));
        return true;
    case FORMAT:
        return parse_format(text, field, error);
    case VALUES:
        return parse_values(text, field, error);
    case SIZES:
        return sizes_parse(text, *(GArray **)field, error);
    case LATENCIES:
        return cycles_parse(o->name, text, HARDWARE_LEAST_LATENCY, *(GArray **)field, error);
    case THROUGHPUTS:
        return cycles_parse(o->name, text, HARDWARE_LEAST_THROUGHPUT, *(GArray **)field, error);
    default:
        return parse_number(o, text, field, error);
    }
}

static gboolean take_value(const char *given, const char *text, void *data, GError **error)
{
    return settings_take(data, g_str_equal(given, "-o") ? "output" : given + 2, text, error);
}

const char *settings_names(unsigned groups)
{
    g_autoptr(GPtrArray) names = strings_new();
    for (const option *o = OPTIONS; o < OPTIONS + G_N_ELEMENTS(OPTIONS); o++)
        if ((o->group & groups) && o->kind != FLAG)
            strings_add(names, o->name);
    return strings_join(names, " ");
}

static GOptionContext *context_new(const command_syntax *syntax, settings *options)
{
    GOptionContext *context = g_option_context_new(syntax->operands);
    GOptionGroup *group = g_option_group_new("main", "", "", options, NULL);
    for (const option *o = OPTIONS; o < OPTIONS + G_N_ELEMENTS(OPTIONS); o++) {
        /* As a file name, a value reaches us byte for byte whatever the locale. */
        const GOptionEntry entry[2] = {{o->name, g_str_equal(o->name, "output") ? 'o' : 0,
                                        o->kind == FLAG ? G_OPTION_FLAG_NO_ARG : G_OPTION_FLAG_FILENAME,
                                        G_OPTION_ARG_CALLBACK, (void *)take_value, o->help, o->placeholder}};
        if (o->group & syntax->options)
            g_option_group_add_entries(group, entry);
    }
    g_option_context_set_main_group(context, group);
    g_option_context_set_summary(context, syntax->summary);
    g_option_context_set_help_enabled(context, FALSE);
    return context;
}

static settings *settings_new(const command_syntax *syntax)
{
    settings *options = g_new0(settings, 1);
    *options = (settings){
        .command = syntax->name,
        .folder = g_get_current_dir(),
        .study.engine = {.seed = 1, .timeout = 10},
        .study.toolchain.seeks = syntax->options & TAKES_GROUPS,
        .suggest = {.inputs = 3, .length = 4},
        .validation.max_error = -1,
        .scale.efficiency = 1,
    };
    options->arguments = strings_new();
    options->given = strings_new();
    options->workloads = strings_new();
    options->study.files = strings_new();
    options->study.toolchain.arguments = strings_new();
    options->study.toolchain.isa = strings_new();
    options->study.toolchain.kernels = strings_new();
    options->study.toolchain.functions = strings_new();
    options->study.toolchain.writable = strings_new();
    options->validation.targets = strings_new();
    options->study.sizes = g_array_new(FALSE, FALSE, sizeof(size_t));
    options->explore.map.latencies = VALUES_NEW(double);
    options->explore.map.throughputs = VALUES_NEW(double);
    const char *cc = g_getenv("CC");
    options->study.toolchain.cc = g_strdup(cc && cc[strspn(cc, " \t")] ? cc : "cc");
    return options;
}

static bool check_program_options(const engine_options *engine, GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autoptr(GRegex) pattern =
        engine->ignored_lines ? g_regex_new(engine->ignored_lines, G_REGEX_RAW, 0, &cause) : NULL;
    if (engine->ignored_lines && !pattern)
        return FAIL(error, STATUS_INPUT, "%s. Correct --ignore-lines.", cause->message);
    if (engine->program_arguments && !g_shell_parse_argv(engine->program_arguments, NULL, NULL, &cause))
        return FAIL(error, STATUS_INPUT, "%s. Correct --args.", cause->message);
    return true;
}

/* The tree takes the place of the files. */
static bool take_tree_options(study_options *given, GError **error)
{
    tree_options *tree = &given->tree;
    if (!tree->build && !tree->run && !tree->source && !tree->original)
        return true;
    if (!tree->build || !tree->run)
        return FAIL(
            error, STATUS_INPUT,
            "a project with its own build needs both --build and --run, as in: --build make --run ./app");
    if (given->files->len > 0 || given->toolchain.arguments->len > 0 || given->engine.program_arguments)
        return FAIL(error, STATUS_INPUT,
                    "--build takes the place of files, of flags after -- and of --args. Put those in the two "
                    "commands, and name the tree with --source.");
    tree->source = tree->source ? tree->source : g_strdup(".");
    strings_add(given->files, tree->source);
    return true;
}

bool settings_finish(settings *options, GError **error)
{
    if (options->study.engine.seconds == 0) {
        options->study.engine.seconds = USUAL_SECONDS;
        options->study.engine.stops_early = true;
    }
    if (options->study.tree.patch && options->study.files->len > 1)
        return FAIL(error, STATUS_INPUT,
                    "--patch is for one file or one tree. Give the others a run of their own.");
    return check_program_options(&options->study.engine, error) && take_tree_options(&options->study, error);
}

settings *settings_for_workload(const settings *command)
{
    settings *options = settings_new(&(command_syntax){command->command});
    EACH (char, word, command->given) {
        g_auto(GStrv) parts = g_strsplit(word + 2, "=", 2);
        if (!(option_named(parts[0])->group & OF_A_WORKLOAD))
            continue;
        const bool is_path = text_among(parts[0], "isa writable") ||
                             (g_str_equal(parts[0], "cc") && g_str_has_prefix(parts[1], "."));
        g_autofree char *value =
            is_path ? g_canonicalize_filename(parts[1], command->folder) : g_strdup(parts[1]);
        settings_take(options, parts[0], value, NULL);
    }
    strings_extend(options->study.toolchain.arguments, command->study.toolchain.arguments);
    return options;
}

static bool read_options(const command_syntax *syntax, GOptionContext *context, settings *options,
                         GPtrArray *words, GError **error)
{
    g_auto(GStrv) rest = g_new0(char *, words->len + 1);
    for (unsigned i = 0; i < words->len; i++)
        rest[i] = g_strdup(words->pdata[i]);
    g_autoptr(GError) cause = NULL;
    if (!g_option_context_parse_strv(context, &rest, &cause))
        return FAIL(error, STATUS_INPUT, "%s%s 'pisa %s --help' lists the options.", cause->message,
                    cause->domain == G_OPTION_ERROR ? "." : "", syntax->name);
    for (char **file = rest + 1; *file; file++)
        strings_add(options->study.files, *file);
    if (!settings_finish(options, error))
        return false;
    const unsigned count = options->study.files->len;
    if (count < syntax->min_files || count > syntax->max_files ||
        (options->study.toolchain.arguments->len && !(syntax->options & TAKES_BUILD)))
        return FAIL(error, STATUS_INPUT, "%s. Usage: pisa %s %s",
                    count < syntax->min_files ? "a file is missing" : "too many arguments", syntax->name,
                    syntax->operands);
    return true;
}

settings *settings_parse(const command_syntax *syntax, char **argv, char **help, GError **error)
{
    g_autoptr(settings) options = settings_new(syntax);
    g_autoptr(GPtrArray) words = strings_new();
    GPtrArray *into = words;
    for (char **word = argv + 1; *word; word++) {
        strings_add(options->arguments, *word);
        if (into == words && g_str_equal(*word, "--"))
            into = options->study.toolchain.arguments;
        else
            strings_add(into, *word);
    }
    g_set_prgname(text_intern("pisa %s", syntax->name));
    g_autoptr(GOptionContext) context = context_new(syntax, options);
    if (strings_have(words, "--help") || strings_have(words, "-h"))
        *help = g_option_context_get_help(context, TRUE, NULL);
    else if (!read_options(syntax, context, options, words, error))
        return NULL;
    return g_steal_pointer(&options);
}

void settings_free(settings *options)
{
    for (const option *o = OPTIONS; o < OPTIONS + G_N_ELEMENTS(OPTIONS); o++) {
        void *field = (char *)options + o->field;
        if (o->kind == TEXT)
            g_clear_pointer((char **)field, g_free);
        else if (o->kind == PATHS || o->kind == NAMES)
            g_clear_pointer((GPtrArray **)field, g_ptr_array_unref);
    }
    g_ptr_array_unref(options->arguments);
    g_ptr_array_unref(options->given);
    g_ptr_array_unref(options->study.files);
    g_ptr_array_unref(options->study.toolchain.arguments);
    g_array_unref(options->study.sizes);
    g_array_unref(options->explore.map.latencies);
    g_array_unref(options->explore.map.throughputs);
    g_free(options->folder);
    g_free(options);
}
