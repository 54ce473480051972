/* Rows of text whose columns line up. A zeroed grid is ready for use. */
#ifndef LAYOUT_GRID_H
#define LAYOUT_GRID_H

#include "base/buffer.h"

enum { GRID_COLUMNS = 5 };

typedef struct {
    char *cells[GRID_COLUMNS];
} grid_row;

typedef struct {
    grid_row *rows;
    size_t count, capacity;
} grid;

/* Copies the cells. NULL is an empty cell. */
void grid_add(grid *table, const char *const cells[GRID_COLUMNS]);
#define GRID_ADD(table, ...) grid_add(table, (const char *const[GRID_COLUMNS]){__VA_ARGS__})

/* Appends the rows, each after `indent`, and empties the grid. Empty columns take no room. */
void grid_flush(grid *table, const char *indent, buffer *out);

#endif
