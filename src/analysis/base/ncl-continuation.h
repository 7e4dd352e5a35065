/* Follows a curve of solutions, in any number of unknowns, by pseudo-arclength continuation (Keller
 * 1977; Allgower and Georg, Numerical Continuation Methods, 1990). A point on the curve is called a
 * place. Lengths and directions are in local units, which grow with the distance
 * from home and shrink toward zero, so that few steps serve for features of any size. */
#pragma once

#include "ncl-newton.h"

#include <gio/gio.h>

typedef struct {
  const double *place, *tangent; /* where it ends */
  double length;
  gboolean at_border; /* it ends on the border of the region */
  gboolean at_corner; /* it begins where the curve has a corner */
  gboolean closes;    /* it ends where the curve began, and cannot be refused */
} NclCurveStep;

#define NCL_CURVE_ENDS (-1.0)

/* Embed it first in a struct with the callbacks' data. */
typedef struct NclContinuation NclContinuation;

struct NclContinuation {
  guint size;
  const NclRange *region; /* where the curve is followed */
  const NclRange *home;   /* the usual scales */
  NclRange *box, *units;  /* for judging and for stepping where it is, in the caller's memory */
  gboolean has_corners;   /* the Jacobian may jump */
  gboolean last_is_log;   /* the last unknown is measured by its logarithm */
  double longest_step, shortest_step;
  guint steps_left; /* for all the curves together */
  GCancellable *cancellable;
  /* Fills the size − 1 residuals and their Jacobian. Returns FALSE where they are undefined. */
  gboolean (*linearize) (NclContinuation *self, const double *place, double *residual,
                         double *jacobian);
  /* In place of `linearize`, for a curve on which the Jacobian may vanish: moves a place onto the
   * curve at right angles to `normal`. Secants then stand in for tangents. */
  gboolean (*project) (NclContinuation *self, double *place, const double *normal);
  /* Takes a step and returns the longest that the next may be, or NCL_CURVE_ENDS; or refuses it by
   * returning 0. */
  double (*take) (NclContinuation *self, const NclCurveStep *step);
};

/* Makes the box and the units those of this place. */
void ncl_continuation_visit (NclContinuation *self, const double *place);

/* Moves a place onto the curve, at right angles to `normal`. */
gboolean ncl_continuation_correct (NclContinuation *self, double *place, const double *normal);

/* The unit tangent at a place, pointing the way of `heading`. */
gboolean ncl_continuation_tangent (NclContinuation *self, const double *place,
                                   const double *heading, double *tangent);

/* Follows the curve one way from the place visited last, until it ends or leaves the region.
 * Returns whether it closed. */
gboolean ncl_continuation_follow (NclContinuation *self, const double *start,
                                  const double *tangent);

/* The most changes of stability that are told apart within one step. */
#define NCL_MAX_CHANGES_IN_STEP 4
/* A step goes this many times as far as to where the margin is expected to vanish. */
#define NCL_OVERSHOOT 1.5

/* Two changes of stability within one step would cancel. So after a step in which the margin of
 * stability fell by `fall`, the next reaches only a little beyond where it would vanish. */
static inline double
ncl_wary_step (double step, double margin, double fall)
{
  return NCL_OVERSHOOT * step * margin / fall;
}
