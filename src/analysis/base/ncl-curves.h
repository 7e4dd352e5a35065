/* A set of polylines. */
#pragma once

#include <glib.h>

typedef struct {
  guint width;    /* doubles in a point */
  GArray *points; /* of double */
  GArray *firsts; /* of guint: the point at which each curve starts */
} NclCurves;

NclCurves *ncl_curves_new (guint width);
void ncl_curves_free (NclCurves *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclCurves, ncl_curves_free)

/* Starts a new curve, dropping the previous one if it has fewer than two points. Call it after the
 * last curve too. */
void ncl_curves_break (NclCurves *self);
void ncl_curves_add (NclCurves *self, const double *point);

/* Reverses the curve that is being added, so that it can be extended at its other end. */
void ncl_curves_turn (NclCurves *self);

guint ncl_curves_count (const NclCurves *self);
const double *ncl_curves_get (const NclCurves *self, guint index, guint *n_points);
