/* One result record in; a report out. A record with `runs` holds several, to be set side by side. */
#pragma once
#include "base/support/json.h"

char *report_text(const json_t *record, bool colour, bool verbose);
char *report_markdown(const json_t *record, bool verbose);

/* One page that needs no other file. If `charts` is given, it gets each chart's file name and SVG. */
char *report_html(const json_t *record, bool verbose, GHashTable *charts);

/* The port pressure of every result as text, or NULL if none has any. */
char *report_ports(const json_t *record);
