#include "pisa/tree/recipe_reader.h"
#include "base/binary/image.h"
#include "base/support/pattern.h"
#include "base/support/system/path.h"
#include "base/support/text.h"
#include "pisa/tree/compiler_call.h"
#include "pisa/tree/ledger.h"
#include "pisa/tree/object_origin.h"

enum { INPUT_INDEX, INPUT_PATH, INPUT_KEPT, INPUT_WORDS };

static GPtrArray *read_or_empty(const char *ledger, const char *name, const char *suffix)
{
    GPtrArray *note = name ? ledger_read(ledger, text_intern("%s%s", name, suffix)) : NULL;
    return note ? note : strings_new();
}

bool ledger_made(const char *ledger, const char *path)
{
    const char *name = ledger_name_of_link(path);
    return name && path_exists(ledger_path(ledger, name));
}

bool ledger_made_executable(const char *ledger, const char *path)
{
    g_autoptr(GPtrArray) note = read_or_empty(ledger, ledger_name_of_link(path), "");
    return note->len > 0 && !strings_have(note, "-shared") && !strings_have(note, "-Wl,-shared");
}

void ledger_libraries_of(const char *ledger, const char *path, GPtrArray *libraries)
{
    g_autoptr(GPtrArray) inputs = read_or_empty(ledger, ledger_name_of_link(path), ".inputs");
    for (unsigned i = 0; i + INPUT_WORDS <= inputs->len; i += INPUT_WORDS) {
        const char *library = inputs->pdata[i + INPUT_PATH], *kept = inputs->pdata[i + INPUT_KEPT];
        if (*kept || strings_have(libraries, library))
            continue;
        strings_add(libraries, library);
        ledger_libraries_of(ledger, library, libraries);
    }
}

/* ---- Commands ---- */

/* make's variable names descriptors that only its own children have. */
static recorded_command command_of(const char *ledger, const char *name)
{
    recorded_command command = {.words = read_or_empty(ledger, name, ""),
                                .environment = read_or_empty(ledger, name, ".environment")};
    command.folder = text_keep(command.words->pdata[0]);
    g_ptr_array_remove_index(command.words, 0);
    strings_add(command.environment, "MAKEFLAGS");
    g_ptr_array_add(command.environment, NULL);
    return command;
}

/* The source of the precompiled header at that path, or NULL. */
static const char *source_of_header(const recipe_reader *reader, const char *folder, const char *path)
{
    g_autofree char *whole = g_canonicalize_filename(path, folder);
    g_autoptr(GPtrArray) notes = ledger_list(reader->ledger, "header-");
    EACH (char, name, notes) {
        g_autoptr(GPtrArray) note = read_or_empty(reader->ledger, name, "");
        if (note->len == 2 && g_str_equal(note->pdata[0], whole))
            return text_keep(note->pdata[1]);
    }
    return NULL;
}

/* A precompiled header would keep the intrinsics of one mode in all the others. gcc notices that, and looks
 * for the source. clang must be given it, in a way that does not make it look for the other. */
static void do_without_precompiled(const recipe_reader *reader, recorded_command *command)
{
    g_autoptr(GPtrArray) given = g_steal_pointer(&command->words);
    g_autoptr(GPtrArray) headers = strings_new();
    command->words = strings_new();
    for (unsigned i = 0; i < given->len; i++) {
        const unsigned passed = g_str_equal(given->pdata[i], "-Xclang") && i + 3 < given->len;
        const char *word = given->pdata[i + passed];
        if (reader->clang && text_among(word, "-include -include-pch") && i + 1 < given->len) {
            const char *file = given->pdata[i += 1 + 2 * passed];
            const char *source = source_of_header(reader, command->folder, file);
            strings_add_once(headers, source ? source : file);
        } else if (!pattern_matches("^-(fpch-preprocess|W(error=)?invalid-pch)$", given->pdata[i])) {
            strings_add(command->words, given->pdata[i]);
        }
    }
    EACH (char, header, headers) {
        const char *words[] = {"-Xclang", "-include", "-Xclang", header};
        for (size_t i = 0; i < G_N_ELEMENTS(words); i++)
            strings_add(command->words, words[i]);
    }
    g_autoptr(GPtrArray) notes = reader->clang ? strings_new() : ledger_list(reader->ledger, "header-");
    EACH (char, name, notes) {
        g_autoptr(GPtrArray) note = read_or_empty(reader->ledger, name, "");
        g_autofree char *folder = note->len == 2 ? g_path_get_dirname(note->pdata[1]) : NULL;
        if (folder)
            strings_addf(command->words, "-idirafter%s", folder);
    }
}

static const recipe_unit *unit_named(const recipe_reader *reader, const char *name)
{
    recipe_unit *u = g_hash_table_lookup(reader->recipe->units, name);
    if (u)
        return u;
    const char *assembly = ledger_path(reader->ledger, text_intern("%s.s", name));
    g_autoptr(GPtrArray) extensions =
        read_or_empty(reader->ledger, reader->none_varies ? NULL : name, ".extensions");
    u = g_new(recipe_unit, 1);
    *u = (recipe_unit){command_of(reader->ledger, name), .assembly = path_exists(assembly) ? assembly : NULL,
                       .varies = reader->all_vary || extensions->len > 0};
    u->source = text_keep(u->command.words->pdata[0]);
    u->kept_source = ledger_path(reader->ledger, text_intern("%s.source", name));
    g_ptr_array_remove_index(u->command.words, 0);
    u->by_hand = is_assembly(u->source, recipe_language(u));
    u->varies &= !u->by_hand || extensions->len > 0;
    if (u->varies)
        do_without_precompiled(reader, &u->command);
    EACH (char, extension, extensions)
        strings_add_once(reader->extensions, extension);
    g_hash_table_insert(reader->recipe->units, g_strdup(name), u);
    return u;
}

/* ---- Objects ---- */

/* `linked` has the units whose code is in the module. Gives whether the object is pisa's. */
static bool add_object(const recipe_reader *reader, const GPtrArray *linked, const char *name,
                       const char *kept, GArray *objects)
{
    const char *file = ledger_path(reader->ledger, kept), *changes = NULL;
    g_autoptr(GPtrArray) units = object_origin(reader->ledger, kept, &changes);
    bool is_used = false;
    EACH (char, unit, units)
        is_used |= strings_have(linked, unit) ||
                   !path_exists(ledger_path(reader->ledger, text_intern("%s.s", unit)));
    if (!is_used) {
        g_array_append_val(objects, ((recipe_object){text_keep(name), file}));
        return units->len > 0;
    }
    EACH (char, unit, units) {
        const char *own = ledger_read_word(reader->ledger, text_intern("%s.object", unit));
        g_array_append_val(objects, ((recipe_object){text_keep(name),
                                                     units->len > 1 ? ledger_path(reader->ledger, own) : file,
                                                     unit_named(reader, unit), changes}));
    }
    return true;
}

static recipe_input input_of(const recipe_reader *reader, const GPtrArray *linked, char *const *note)
{
    const char *name = strrchr(note[INPUT_PATH], '/') + 1;
    const bool is_archive = g_str_has_prefix(note[INPUT_KEPT], "archive-");
    const recipe_input input = {(unsigned)g_ascii_strtoull(note[INPUT_INDEX], NULL, 10),
                                is_archive ? text_keep(name) : NULL, VALUES_NEW(recipe_object)};
    g_autoptr(GPtrArray) members = read_or_empty(reader->ledger, is_archive ? note[INPUT_KEPT] : NULL, "");
    bool all_ours = is_archive || add_object(reader, linked, name, note[INPUT_KEPT], input.objects);
    for (unsigned i = 0; i + 1 < members->len; i += 2)
        all_ours &= add_object(reader, linked, members->pdata[i], members->pdata[i + 1], input.objects);
    if (!all_ours)
        strings_add_once(reader->foreign, note[INPUT_PATH]);
    return input;
}

void recipe_read_module(const recipe_reader *reader, const char *path, const char *place)
{
    const char *name = ledger_name_of_link(path);
    g_autoptr(image) native = image_open(path, NULL);
    g_autoptr(GPtrArray) linked = ledger_units_in(path);
    g_autoptr(GPtrArray) inputs = read_or_empty(reader->ledger, name, ".inputs");
    recipe_module module = {command_of(reader->ledger, name), VALUES_NEW(recipe_input), text_keep(place),
                            name, image_section_address(native, ".text")};
    module.is_static = reader->recipe->modules->len == 0 && !image_section_address(native, ".interp");
    for (unsigned i = 0; i + INPUT_WORDS <= inputs->len; i += INPUT_WORDS)
        if (*(char *)inputs->pdata[i + INPUT_KEPT]) {
            const recipe_input input = input_of(reader, linked, (char **)inputs->pdata + i);
            g_array_append_val(module.inputs, input);
        }
    g_array_append_val(reader->recipe->modules, module);
}
