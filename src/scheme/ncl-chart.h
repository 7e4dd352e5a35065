/* The coordinates in which the reference solver works. They have no units.
 *
 * A variable with a boundary on one side is taken as the logarithm of its distance from it, and one
 * between two boundaries as a logit. It then never crosses them, keeps the relative accuracy of its
 * distance however small that gets, and its approach does not make the system stiff. A total that
 * is kept on the start's level alone may repel, so states are scaled back onto that level. */
#pragma once

#include "ncl-model.h"

typedef struct NclChart NclChart;

/* One thread at a time. The arguments must outlive the chart. `layer` is as in NclHolding. */
NclChart *ncl_chart_new (const NclModel *model, const double *values, double layer);
void ncl_chart_free (NclChart *self);

/* Chooses the coordinates for a solution through `state`. `y` receives those of the state, and
 * `floors` the size below which the error of each no longer needs to shrink with it. */
void ncl_chart_fit (NclChart *self, const double *state, double time, double *y, double *floors);

void ncl_chart_to_state (const NclChart *self, const double *y, double *state);

/* The rates of the coordinates. FALSE unless all are finite. */
gboolean ncl_chart_rates (NclChart *self, double time, const double *y, double *rates);

/* Their derivatives, row by row, with zero in place of what is undefined. */
void ncl_chart_jacobian (NclChart *self, double time, const double *y, double *by_y,
                         double *by_time);

/* The derivative of a variable by its coordinate. */
double ncl_chart_stretch (const NclChart *self, guint variable, double y);

/* The distance from a variable to its nearest boundary, signed as the way that its coordinate goes
 * when that distance grows; or INFINITY if it has none. */
double ncl_chart_clearance (const NclChart *self, guint variable, double y);

/* Whether a variable and its coordinate are zero together, with no boundary there. */
gboolean ncl_chart_has_origin (const NclChart *self, guint variable);

/* Whether the rate of such a variable would vanish if it were put to zero. */
gboolean ncl_chart_rests_at_origin (NclChart *self, guint variable, double time,
                                    const double *state);

/* Whether a rate has been seen not to vanish on what was taken for a boundary. The next fit does
 * without it. */
gboolean ncl_chart_is_breached (const NclChart *self);
