#include "pisa/cli/study/plan.h"
#include "base/support/system/path.h"
#include "base/support/text.h"
#include "pisa/cli/ranges.h"

/* What the workloads' descriptions offer. */
typedef struct {
    GPtrArray *features, *usual_features; /* the second are the user's own, and not optional */
    GHashTable *swept;                    /* from a mnemonic with `hardware` to its feature; interned */
} offer;

static void add_offer(offer *o, const toolchain *tools)
{
    for (unsigned i = 0; i < tools->catalog->len; i++)
        EACH (instruction, each, ((description *)tools->catalog->pdata[i])->instructions) {
            const bool is_own = i < tools->descriptions->len;
            if (each->real.text && !is_own)
                continue;
            strings_add_once(o->features, each->feature);
            if (is_own && !each->optional)
                strings_add_once(o->usual_features, each->feature);
            if (each->hardware.line > 0)
                g_hash_table_insert(o->swept, (void *)text_keep(each->mnemonic),
                                    (void *)text_keep(each->feature));
        }
}

static bool read_workload(const mapping *top, const yaml_node_t *node, study_plan *plan, workload *added,
                          offer *o)
{
    const mapping m = {top->tree, node, top->budget, top->error};
    if (!workload_read(top, &m, added))
        return false;
    EACH_VALUE (workload, earlier, plan->workloads)
        if (earlier != added && earlier->name == added->name)
            return REFUSE(&m, node, "a second workload is named '%s'. Give each its own name.", added->name);
    const study_options *given = &added->options->study;
    g_autoptr(toolchain) tools =
        toolchain_open(&given->toolchain, given->toolchain.isa, given->files, m.error);
    if (!tools)
        return located(&m, node);
    add_offer(o, tools);
    return true;
}

static GPtrArray *entries_at(const mapping *m, const char *key, unsigned most)
{
    yaml_node_t *node = value_at(m, key);
    g_autoptr(GPtrArray) items = node && node->type != YAML_MAPPING_NODE
                                     ? yaml_items(m->tree, node, key, m->error)
                                     : g_ptr_array_new();
    if (node && node->type == YAML_MAPPING_NODE)
        g_ptr_array_add(items, node);
    if (!node || (items->len > 0 && items->len <= most))
        return g_steal_pointer(&items);
    (void)REFUSE(m, node, "'%s' has %u entries. Give it from 1 to the limit of %u.", key, items->len, most);
    return NULL;
}

static bool read_workloads(const mapping *top, const settings *defaults, study_plan *plan, offer *o)
{
    g_autoptr(GPtrArray) items =
        require(top, "workloads") ? entries_at(top, "workloads", LIMIT_WORKLOADS) : NULL;
    for (unsigned i = 0; items && i < items->len; i++) {
        g_array_append_val(plan->workloads, ((workload){NULL, settings_for_workload(defaults)}));
        if (!read_workload(top, items->pdata[i], plan, &g_array_index(plan->workloads, workload, i), o))
            return false;
    }
    return items != NULL;
}

/* Takes over the set. */
static void add_set(study_cells *cells, GPtrArray *set)
{
    strings_sort(set);
    EACH (GPtrArray, earlier, cells->feature_sets)
        if (strings_join(earlier, ",") == strings_join(set, ",")) {
            g_ptr_array_unref(set);
            return;
        }
    g_ptr_array_add(cells->feature_sets, set);
}

static bool read_set(const mapping *top, yaml_node_t *node, const offer *o, study_cells *cells)
{
    g_autoptr(GPtrArray) items = yaml_items(top->tree, node, "features", top->error);
    g_autoptr(GPtrArray) set = strings_new();
    for (unsigned i = 0; items && i < items->len; i++) {
        const char *name = yaml_text(top->tree, items->pdata[i], "features", top->error);
        if (!name)
            return false;
        if (!strings_have(o->features, name))
            return REFUSE(top, (yaml_node_t *)items->pdata[i], "no description has the feature '%s'. %s",
                          name, text_suggest(name, o->features));
        strings_add_once(set, name);
    }
    if (!items || (set->len == 0 &&
                   !REFUSE(top, node, "a set of features is empty. Leave it out: that is today's code.")))
        return false;
    add_set(cells, g_steal_pointer(&set));
    return true;
}

static bool read_sets(const mapping *top, const offer *o, study_cells *cells)
{
    g_autoptr(GPtrArray) items = entries_at(top, "features", LIMIT_FEATURE_SETS);
    for (unsigned i = 0; items && i < items->len; i++)
        if (!read_set(top, items->pdata[i], o, cells))
            return false;
    if (!items || items->len > 0)
        return items != NULL;
    if (o->usual_features->len == 0 || o->usual_features->len >= LIMIT_FEATURE_SETS)
        return REFUSE(top, top->node,
                      "'features' is missing. List the sets to try, as in [[a], [b], [a, b]], from: %s.",
                      strings_join(o->features, ", "));
    EACH (char, feature, o->usual_features)
        add_set(cells, strings_split(feature, ","));
    add_set(cells, strings_copy(o->usual_features));
    return true;
}

static GPtrArray *all_features(const study_cells *cells)
{
    GPtrArray *all = strings_new();
    EACH (GPtrArray, set, cells->feature_sets)
        EACH (char, feature, set)
            strings_add_once(all, feature);
    return all;
}

static bool read_cycles(const mapping *m, const char *key, double least, GArray *cycles)
{
    g_autoptr(GPtrArray) items = entries_at(m, key, LIMIT_DESIGNS);
    for (unsigned i = 0; items && i < items->len; i++) {
        const char *text = yaml_text(m->tree, items->pdata[i], key, m->error);
        if (!text || !(cycles_parse(key, text, least, cycles, m->error) || located(m, items->pdata[i])))
            return false;
    }
    return items != NULL;
}

static bool read_swept(const mapping *m, const offer *o, const study_cells *cells, GPtrArray *mnemonics)
{
    const yaml_node_t *node = value_at(m, "instruction");
    const char *mnemonic =
        require(m, "instruction") ? yaml_text(m->tree, node, "instruction", m->error) : NULL;
    if (!mnemonic)
        return false;
    g_autoptr(GPtrArray) on = all_features(cells);
    g_autoptr(GPtrArray) choices = strings_new();
    g_autoptr(GList) names = g_hash_table_get_keys(o->swept);
    for (const GList *at = names; at; at = at->next)
        if (strings_have(on, g_hash_table_lookup(o->swept, at->data)))
            strings_add(choices, at->data);
    strings_sort(choices);
    EACH_VALUE (map_options, earlier, cells->sweeps)
        if (strings_have(earlier->mnemonics, mnemonic))
            return REFUSE(m, node, "'%s' is swept twice. Give one sweep all its figures.", mnemonic);
    strings_add(mnemonics, mnemonic);
    return strings_have(choices, mnemonic) ||
           REFUSE(m, node, "the study's features have no '%s' with 'hardware' to vary. %s", mnemonic,
                  text_suggest(mnemonic, choices));
}

static bool read_sweep(const mapping *m, const offer *o, study_cells *cells)
{
    const map_options map = {VALUES_NEW(double), VALUES_NEW(double), strings_new()};
    g_array_append_val(cells->sweeps, map);
    g_autoptr(GPtrArray) keys =
        yaml_keys(m->tree, m->node, "a sweep", "instruction latency throughput", m->error);
    if (!keys || !read_swept(m, o, cells, map.mnemonics) ||
        !read_cycles(m, "latency", HARDWARE_LEAST_LATENCY, map.latencies) ||
        !read_cycles(m, "throughput", HARDWARE_LEAST_THROUGHPUT, map.throughputs))
        return false;
    if (map.latencies->len + map.throughputs->len == 0)
        return REFUSE(m, m->node, "the sweep varies nothing. Give it a 'latency' or a 'throughput'.");
    add_set(cells, all_features(cells));
    return MAX(1, map.latencies->len) * MAX(1, map.throughputs->len) <= LIMIT_DESIGNS ||
           REFUSE(m, m->node, "the sweep has more than the limit of %d designs. Give fewer.", LIMIT_DESIGNS);
}

static bool read_parts(const mapping *top, const settings *defaults, study_plan *plan, offer *o)
{
    g_autoptr(GPtrArray) keys =
        yaml_keys(top->tree, top->node, "a study", "isa features workloads sweep", top->error);
    if (!keys || !read_workloads(top, defaults, plan, o) || !read_sets(top, o, &plan->cells))
        return false;
    g_autoptr(GPtrArray) sweeps = entries_at(top, "sweep", LIMIT_FEATURE_SETS);
    for (unsigned i = 0; sweeps && i < sweeps->len; i++)
        if (!read_sweep(&(mapping){top->tree, sweeps->pdata[i], top->budget, top->error}, o, &plan->cells))
            return false;
    EACH_VALUE (workload, each, plan->workloads)
        each->options->study.toolchain.features = all_features(&plan->cells);
    unsigned columns = plan->cells.feature_sets->len;
    EACH_VALUE (map_options, map, plan->cells.sweeps)
        columns += MAX(1, map->latencies->len) * MAX(1, map->throughputs->len);
    return sweeps && (columns * plan->workloads->len <= LIMIT_CELLS ||
                      REFUSE(top, top->node, "its %u cells are over the limit of %d. Split the study.",
                             columns * plan->workloads->len, LIMIT_CELLS));
}

static void workload_clear(void *data)
{
    settings_free(((workload *)data)->options);
}

static void sweep_clear(void *data)
{
    const map_options *map = data;
    g_array_unref(map->latencies);
    g_array_unref(map->throughputs);
    g_ptr_array_unref(map->mnemonics);
}

static study_plan *plan_new(const char *path)
{
    g_autofree char *whole = g_canonicalize_filename(path, NULL), *folder = g_path_get_dirname(whole);
    study_plan *plan = g_new(study_plan, 1);
    *plan = (study_plan){
        text_keep(folder), VALUES_NEW(workload), {LIST_NEW(g_ptr_array_unref), VALUES_NEW(map_options)}};
    g_array_set_clear_func(plan->workloads, workload_clear);
    g_array_set_clear_func(plan->cells.sweeps, sweep_clear);
    return plan;
}

study_plan *study_plan_read(const settings *command, GError **error)
{
    const char *path = command->study.files->pdata[0];
    g_autofree char *text = text_load(path, LIMIT_DESCRIPTION_BYTES, error);
    g_autoptr(yaml_tree) tree = text ? yaml_tree_parse(path, text, error) : NULL;
    if (!tree)
        return NULL;
    size_t budget = LIMIT_DESCRIPTION_BYTES;
    const mapping top = {tree, yaml_document_get_root_node(&tree->document), &budget, error};
    if (!top.node)
        return FAIL_NULL(error, STATUS_INPUT, "%s:1: it is empty. Give it 'workloads'.", path);
    g_autoptr(study_plan) plan = plan_new(path);
    g_autoptr(GPtrArray) features = strings_new();
    g_autoptr(GPtrArray) usual = strings_new();
    g_autoptr(GHashTable) swept = g_hash_table_new(g_str_hash, g_str_equal);
    g_autofree char *earlier = path_enter(plan->folder, error);
    if (!earlier)
        return NULL;
    const bool read = read_parts(&top, command, plan, &(offer){features, usual, swept});
    g_free(path_enter(earlier, NULL));
    return read ? g_steal_pointer(&plan) : NULL;
}

void study_plan_free(study_plan *plan)
{
    g_array_unref(plan->workloads);
    g_ptr_array_unref(plan->cells.feature_sets);
    g_array_unref(plan->cells.sweeps);
    g_free(plan);
}
