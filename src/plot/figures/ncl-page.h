/* Lays out a figure: the plots of a view on white, with their titles, verdicts and legend. */
#pragma once

#include "ncl-layout.h"

#define NCL_POINTS_PER_INCH 72

typedef struct {
  double width, height; /* in the figure's unit */
  double scale;         /* that unit's share of one in which the style's sizes are given */
  gboolean is_cramped;  /* at the size of its type, the text leaves the plots no room */
} NclPage;

/* Fills in what the settings leave open. The results must have the needs of their scene's view. */
NclPage ncl_page_measure (const NclFigure *figure, const NclResults *results);

/* Draws the page `width` wide in the coordinates of `cr`. `svg_text` is the pen's, or NULL. */
void ncl_page_draw (const NclPage *self, const NclFigure *figure, const NclResults *results,
                    cairo_t *cr, double width, GString *svg_text);
