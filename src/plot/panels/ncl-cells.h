/* Grids of cells, as of basins and regime maps, drawn as sharp images. */
#pragma once

#include "ncl-drawing.h"

/* How a cell looks. Where two groups meet, a border is drawn. */
typedef struct {
  guint32 color, stripe;
  guint group;
} NclLook;

NclLook ncl_look_plain (NclColor color, guint group);

/* `looks` goes row by row, from the low ends of the two ranges of `region`. */
void ncl_draw_cells (const NclDrawing *self, const NclLook *looks, guint n_columns, guint n_rows,
                     const NclRange *region);
