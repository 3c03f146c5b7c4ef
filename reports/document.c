#include "reports/document.h"
#include "base/support/text.h"

static void row_free(row *r)
{
    g_ptr_array_unref(r->cells);
    g_free(r);
}

static void block_free(block *b)
{
    g_ptr_array_unref(b->rows);
    g_string_free(b->align, TRUE);
    g_free(b);
}

document *document_new(bool full, bool verbose)
{
    document *doc = g_new(document, 1);
    *doc = (document){g_ptr_array_new_with_free_func((GDestroyNotify)block_free), full, verbose};
    return doc;
}

void document_free(document *doc)
{
    g_ptr_array_unref(doc->blocks);
    g_free(doc);
}

static block *add_block(document *doc, block_kind kind)
{
    block *b = g_new(block, 1);
    *b = (block){kind, .rows = g_ptr_array_new_with_free_func((GDestroyNotify)row_free),
                 .align = g_string_new(NULL)};
    g_ptr_array_add(doc->blocks, b);
    return b;
}

block *say(document *doc, block_kind kind, const char *format, ...)
{
    block *b = add_block(doc, kind);
    va_list arguments;
    va_start(arguments, format);
    b->text = text_intern_list(format, arguments);
    va_end(arguments);
    return b;
}

block *table_new(document *doc, const char *columns)
{
    block *table = add_block(doc, BLOCK_TABLE);
    table->header = columns != NULL;
    if (!columns)
        return table;
    table_row(table);
    g_auto(GStrv) names = g_strsplit(columns, "|", -1);
    for (char **name = names; *name; name++)
        table_column(table, *name + (**name == '>'), **name == '>' ? 'r' : 'l');
    return table;
}

void table_column(block *table, const char *name, char align)
{
    table_text(table, name);
    g_string_append_c(table->align, align);
}

row *table_row(block *table)
{
    row *r = g_new0(row, 1);
    r->cells = LIST_NEW(g_free);
    g_ptr_array_add(table->rows, r);
    return r;
}

cell *table_text(block *table, const char *text)
{
    cell *c = g_new0(cell, 1);
    c->text = text_keep(text);
    g_ptr_array_add(((row *)table->rows->pdata[table->rows->len - 1])->cells, c);
    return c;
}

cell *table_cell(block *table, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    cell *c = table_text(table, text_intern_list(format, arguments));
    va_end(arguments);
    return c;
}

void table_fact(block *table, const char *label, const char *format, ...)
{
    table_row(table);
    table_text(table, label);
    va_list arguments;
    va_start(arguments, format);
    table_text(table, text_intern_list(format, arguments));
    va_end(arguments);
}
