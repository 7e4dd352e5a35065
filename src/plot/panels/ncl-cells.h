/* Grids of cells, as of basins and regime maps, drawn as sharp images. */
#pragma once

#include "ncl-drawing.h"

/* How a cell looks. Where two groups meet, a border is drawn. */
typedef struct {
  NclFill fill;
  guint group;
} NclLook;

/* `looks` goes row by row, from the low ends of the two ranges of `region`. */
void ncl_draw_cells (const NclDrawing *self, const NclLook *looks, guint n_columns, guint n_rows,
                     const NclSpacing *region);

/* Which of `count` cells over `region` lies at a fraction of an axis, or −1. */
int ncl_cell_at (const NclAxis *axis, NclSpacing region, guint count, double fraction);
