/* Typesets equations, breaking long ones before an operator. */
#pragma once

#include "ncl-invariants.h"
#include "ncl-map.h"
#include "ncl-notation.h"
#include "ncl-pen.h"
#include "ncl-results.h"

/* Arrays of NclNotation that the caller owns: a model's equations with its helper definitions, and
 * the lines of ncl_map_describe(). */
GPtrArray *ncl_equations_of_model (const NclModel *model);
GPtrArray *ncl_equations_of_lines (const GArray *lines);

/* The update formula of a pane's scheme, as text. Free with g_free(). */
char *ncl_formula_of_pane (const NclResults *results, guint pane);

/* Adds a row for each of the first few. */
void ncl_equations_add_invariants (GPtrArray *equations, const NclInvariants *invariants);

/* Sets the equations from the top left of `area`, within its width, and returns the room that they
 * take. It draws them only if `draw` is set. */
NclRect ncl_typeset (NclPen *pen, const GPtrArray *equations, NclRect area, gboolean draw);

/* The parts of a row from `first` up to `end`. */
typedef struct {
  const NclNotation *row;
  guint first, end;
} NclStretch;

/* The same on one line, in a font of `size` pixels, with its baseline starting at the origin. */
NclRect ncl_typeset_inline (cairo_t *cr, const NclStyle *style, NclStretch stretch, double size,
                            gboolean draw);
