/* What the panels of the stability view share: the numbers of the steady states, which of them
 * stand out, and their eigenvalues or multipliers as points of the complex plane. */
#pragma once

#include "ncl-drawing.h"

/* Adds the number of a steady state to a list in Pango markup. */
void ncl_add_state_number (GString *markup, const NclDrawing *drawing, guint index);

/* Whether a steady state is the first, or among the first, whose stability the side gets wrong. */
gboolean ncl_sets_critical_step (const NclSide *side, guint index);

/* A steady state recedes if others set the critical step. A pane where none does follows the
 * other panes, so that the same states can be compared. */
gboolean ncl_state_recedes (const NclDrawing *drawing, guint index);

/* The hue of a steady state, paler if it recedes. */
NclColor ncl_state_color (const NclDrawing *drawing, guint index);

void ncl_explain_state_numbers (NclLegend *legend, const NclDrawing *drawing);

typedef struct {
  NclComplex value;
  NclMark mark;
  int owner; /* the steady state, or −1 */
} NclSpectrumPoint;

/* Draws an array of them with their numbers. One that is out of view is an arrow at the border. */
void ncl_draw_spectrum (const NclDrawing *drawing, const GArray *points);

/* The multipliers of the side's fixed points against the unit circle, in a frame that is open. */
void ncl_draw_multipliers (const NclDrawing *drawing);

/* Half the side of a square that holds the unit circle with room to spare. */
#define NCL_CIRCLE_ROOM 1.3

/* In ncl-stability-region.c: a scheme's region, and what stands in for it where there is none. */
extern const NclPanelKind ncl_region_panel, ncl_no_region_panel;
