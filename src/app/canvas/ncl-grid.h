/* Where a layout's panels go on the screen: many panes wrap into two bands. */
#pragma once

#include "ncl-layout.h"

typedef struct {
  NclLayout layout; /* the same panels in the same order, in the rows that they are shown in */
  guint places[NCL_MAX_PANELS], columns[NCL_MAX_PANELS]; /* each one's column, and of how many */
} NclGrid;

/* The room is in units of the text size. */
NclGrid ncl_grid_new (const NclLayout *layout, double width, double height);
