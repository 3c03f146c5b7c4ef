/* The designs of stand-ins for some extensions on this host, and the headers that compile them. */
#pragma once
#include "mca/model/modeller.h"
#include "pisa/results/result.h"
#include "proxies/hardware/design.h"

typedef struct {
    design_brief brief;
    const char *cc;
    modeller *modeller;
    bool modelled; /* the host lacks a feature, so the parts have llvm-mca's figures */
    gauge *gauge;
    GPtrArray *designs;
    char *headers; /* their folder */
} blueprint;

/* It borrows the extensions, and gives their instructions temps and forms. */
blueprint *blueprint_new(const GPtrArray *extensions, const char *cc, modeller *m);
void blueprint_free(blueprint *b);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(blueprint, blueprint_free)

/* Adds a design, by `brief` as it now is. */
const design *blueprint_add(blueprint *b, GError **error);

/* Writes the headers, once all designs are added. With none added, they have the forms that the descriptions
 * give. */
bool blueprint_finish(blueprint *b, GError **error);

/* All three, with the one design that the descriptions ask for. Unless `always`, that is left out where
 * nothing can be timed and every instruction has a proxy. */
blueprint *blueprint_make(const GPtrArray *extensions, const char *cc, modeller *m, bool always,
                          GError **error);

/* Builds the proxies that the descriptions lack, if any. */
bool blueprint_fill_proxies(const GPtrArray *extensions, const char *cc, modeller *m, GError **error);

/* What llvm-mca's model must be able to run. */
const char *extensions_need(const GPtrArray *extensions);

assumption blueprint_assumption(const blueprint *b, const built_instruction *built);
