#include "proxies/reading/keys.h"
#include "proxies/operand.h"
#include "base/support/text.h"
#include <math.h>

static unsigned possible_units(const instruction *proposed)
{
    unsigned units = x86_units_of(operand_main_bank(proposed).kind);
    unsigned accesses = 0;
    EACH (operand, item, proposed->operands)
        accesses |= item->memory == MEMORY_WRITE ? ON(UNIT_STORE) : item->memory ? ON(UNIT_LOAD) : 0;
    return units & (accesses | ~(ON(UNIT_LOAD) | ON(UNIT_STORE)));
}

static bool read_unit(const mapping *r, instruction *proposed)
{
    const unsigned possible = possible_units(proposed);
    g_autoptr(GPtrArray) names = strings_new();
    for (hardware_unit unit = 0; unit < UNITS; unit++)
        if (possible & ON(unit))
            strings_add(names, x86_unit_name(unit));
    const char *choices = strings_join(names, ", ");
    const yaml_node_t *node = value_at(r, "unit");
    if (!node)
        return REFUSE(r, r->node, "'hardware' has no 'unit'. Choose from: %s.", choices);
    const char *name = yaml_text(r->tree, node, "unit", r->error);
    if (!name)
        return false;
    hardware_unit unit = 0;
    while (unit < UNITS && !g_str_equal(name, x86_unit_name(unit)))
        unit++;
    if (unit == UNITS)
        return REFUSE(r, node, "there is no unit '%.100s'. Choose from: %s.", name, choices);
    proposed->hardware.unit = unit;
    static const char *const FILES[] = {
        [KIND_VECTOR] = "vectors", [KIND_MASK] = "masks", [KIND_SCALAR] = "scalar integers"};
    if (possible & ON(unit))
        return true;
    if (unit == UNIT_LOAD || unit == UNIT_STORE)
        return REFUSE(
            r, node, "%s has no operand for the unit '%s' to %s. Choose from: %s.", proposed->name, name,
            unit == UNIT_LOAD ? "read, such as a pointer to const" : "write, named under 'memory'", choices);
    return REFUSE(r, node, "%s works on %s, which have no unit '%s'. Choose from: %s.", proposed->name,
                  FILES[operand_main_bank(proposed).kind], name, choices);
}

static bool read_real(const mapping *r, const instruction *proposed, const char *key, bool *real)
{
    const yaml_node_t *node = value_at(r, key);
    *real = node && g_strcmp0(yaml_text(r->tree, node, key, NULL), "real") == 0;
    return !*real || proposed->real.text ||
           REFUSE(r, node, "'%s: real' is for an instruction with a 'real' form. Give a number.", key);
}

static bool read_latency_map(const mapping *r, instruction *proposed)
{
    g_autoptr(GPtrArray) names = yaml_keys(r->tree, r->node, "latency", NULL, r->error);
    if (!names)
        return false;
    EACH (char, name, names) {
        const operand *item = operand_find(proposed, name, r->error);
        if (!item)
            return located(r, value_at(r, name));
        if (item->role == ROLE_TEMP || item->type->kind == KIND_IMMEDIATE)
            return REFUSE(r, value_at(r, name),
                          "'%s' is %s, so it has no latency. Name an input or an output.", name,
                          item->role == ROLE_TEMP ? "a temp" : "an immediate");
        if (!read_number(r, name, HARDWARE_LEAST_LATENCY, HARDWARE_MOST_CYCLES,
                         &proposed->hardware.latency[item->index]))
            return false;
    }
    return true;
}

static bool has_output(const instruction *proposed)
{
    EACH (operand, item, proposed->operands)
        if (item->role == ROLE_OUTPUT)
            return true;
    return false;
}

static bool read_latency(const mapping *r, instruction *proposed)
{
    hardware *stated = &proposed->hardware;
    const yaml_node_t *node = value_at(r, "latency");
    if (node && node->type == YAML_SEQUENCE_NODE)
        return REFUSE(r, node,
                      "'latency' is a list. Give a number of cycles, or a map such as {a: 4, b: 2}.");
    if (node && !has_output(proposed) && g_strcmp0(yaml_text(r->tree, node, "latency", NULL), "real") != 0)
        return REFUSE(r, node,
                      "%s has no result in a register, and a latency into memory cannot be imitated. Leave "
                      "it out, or write a 'proxy'.",
                      proposed->name);
    if (node && node->type == YAML_MAPPING_NODE)
        return read_latency_map(&(mapping){r->tree, node, r->budget, r->error}, proposed);
    double cycles = (double)NAN;
    if (!read_real(r, proposed, "latency", &stated->real_latency) ||
        (!stated->real_latency &&
         !read_number(r, "latency", HARDWARE_LEAST_LATENCY, HARDWARE_MOST_CYCLES, &cycles)))
        return false;
    EACH (operand, item, proposed->operands)
        stated->latency[item->index] = cycles;
    return true;
}

static bool read_uops(const mapping *r, instruction *proposed)
{
    hardware *stated = &proposed->hardware;
    double count = 1;
    if (!read_real(r, proposed, "uops", &stated->real_uops) ||
        (!stated->real_uops && !read_number(r, "uops", 1, LIMIT_STAND_IN_STEPS, &count)))
        return false;
    stated->uops = (unsigned)count;
    return stated->uops == count ||
           REFUSE(r, value_at(r, "uops"), "'uops' cannot be %g. Give a whole number of operations.", count);
}

bool hardware_key_read(const mapping *r, instruction *proposed)
{
    const mapping inner = {r->tree, value_at(r, "hardware"), r->budget, r->error};
    if (!inner.node)
        return true;
    hardware *stated = &proposed->hardware;
    *stated = (hardware){yaml_line(inner.node), .throughput = (double)NAN};
    for (unsigned i = 0; i < LIMIT_OPERANDS; i++)
        stated->latency[i] = (double)NAN;
    g_autoptr(GPtrArray) keys =
        yaml_keys(r->tree, inner.node, "hardware", "unit latency throughput uops", r->error);
    return keys && read_unit(&inner, proposed) && read_latency(&inner, proposed) &&
           read_uops(&inner, proposed) &&
           read_real(&inner, proposed, "throughput", &stated->real_throughput) &&
           (stated->real_throughput || read_number(&inner, "throughput", HARDWARE_LEAST_THROUGHPUT,
                                                   HARDWARE_MOST_CYCLES, &stated->throughput));
}
