/* Draws one plot of a layout. The screen and every export come through here. */
#pragma once

#include "ncl-pen.h"
#include "ncl-results.h"

/* Draws on whatever is in `area` already, and returns where the data went. */
NclFrame ncl_panel_draw (NclPen *pen, const NclResults *results, NclPanel panel, NclRect area);

/* The part of `height` that a row of a layout gets: room for its axis, and its share of the rest.
 */
double ncl_row_height (const NclLayout *layout, guint row, double height, const NclStyle *style);

/* A translated name for what the panel shows. */
const char *ncl_panel_title (NclPanelKind kind);

/* A small picture of the true dynamics, without axes, from results with the needs of the phase
 * view. */
void ncl_thumbnail_draw (NclPen *pen, const NclResults *results, NclRect area);
