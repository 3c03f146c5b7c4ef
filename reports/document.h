/* What a report says, before it has a format. Views write documents; renderers escape and lay them out.
 * Everything in a document is plain text, except a chart's SVG. */
#pragma once
#include "base/support/error.h"

typedef enum {
    BLOCK_HEADING,
    BLOCK_ANSWER, /* the sentence that the reader came for */
    BLOCK_TEXT,
    BLOCK_WARNING,
    BLOCK_FAILURE,
    BLOCK_CODE,
    BLOCK_TABLE,
    BLOCK_CHART,   /* HTML only */
    BLOCK_COLUMNS, /* in HTML, the tables that follow sit side by side */
} block_kind;

typedef struct {
    const char *text;
    double heat; /* 0 to 1 */
} cell;

typedef struct {
    GPtrArray *cells;
    bool marked; /* a proposed instruction */
} row;

typedef struct {
    block_kind kind;
    const char *text; /* of a table or chart: its caption, or NULL */
    const char *note; /* of a heading: small print. Of a chart: its SVG */

    GPtrArray *rows;
    bool header;    /* the first row names the columns */
    GString *align; /* 'l' or 'r' for each column */
    bool dense;     /* a listing: one space between columns */
} block;

typedef struct {
    GPtrArray *blocks;
    bool full;    /* with the detail that a terminal is spared */
    bool verbose; /* with the stand-ins' own rows, and the model's notes */
} document;

document *document_new(bool full, bool verbose);
void document_free(document *doc);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(document, document_free)

block *say(document *doc, block_kind kind, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* `columns` is like "kernel|>size|>time", where > aligns right. NULL makes a list of labelled facts. */
block *table_new(document *doc, const char *columns);
void table_column(block *table, const char *name, char align);
row *table_row(block *table);

/* Adds a cell to the last row. */
cell *table_cell(block *table, const char *format, ...) G_GNUC_PRINTF(2, 3);
cell *table_text(block *table, const char *text);
void table_fact(block *table, const char *label, const char *format, ...) G_GNUC_PRINTF(3, 4);

char *render_text(const document *doc, bool colour);
char *render_markdown(const document *doc);
char *render_html(const document *doc);
