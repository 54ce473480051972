#include "layout/grid.h"

#include "base/memory.h"

#include <string.h>

void grid_add(grid *table, const char *const cells[GRID_COLUMNS])
{
    table->rows = xgrow(table->rows, table->count, &table->capacity, sizeof *table->rows);
    grid_row *row = &table->rows[table->count++];
    for (size_t column = 0; column < GRID_COLUMNS; column++)
        row->cells[column] = xstrdup(cells[column] ? cells[column] : "");
}

static size_t column_width(const grid *table, size_t column)
{
    size_t width = 0;
    for (size_t i = 0; i < table->count; i++) {
        size_t size = strlen(table->rows[i].cells[column]);
        if (size > width)
            width = size;
    }
    return width;
}

static void write_row(const grid_row *row, const size_t *widths, buffer *out)
{
    size_t gap = 0; /* written only before a cell, so that no line ends in spaces */
    for (size_t column = 0; column < GRID_COLUMNS; column++) {
        const char *cell = row->cells[column];
        if (*cell) {
            buffer_printf(out, "%*s%s", (int)gap, "", cell);
            gap = 0;
        }
        if (widths[column] > 0)
            gap += widths[column] - strlen(cell) + 2;
    }
    buffer_putc(out, '\n');
}

void grid_flush(grid *table, const char *indent, buffer *out)
{
    size_t widths[GRID_COLUMNS];
    for (size_t column = 0; column < GRID_COLUMNS; column++)
        widths[column] = column_width(table, column);
    for (size_t i = 0; i < table->count; i++) {
        buffer_puts(out, indent);
        write_row(&table->rows[i], widths, out);
        for (size_t column = 0; column < GRID_COLUMNS; column++)
            free(table->rows[i].cells[column]);
    }
    free(table->rows);
    *table = (grid){0};
}
