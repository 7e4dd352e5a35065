#include "ncl-surface.h"

#include "ncl-vectors.h"

#include <math.h>
#include <string.h>

/* A crossing is bracketed on the interpolant, which is good to about 2⁻¹⁶ of a step. Newton's
 * method ends with a move so short that a straight line makes it, to the square of LAST_MOVE. */
#define BISECTIONS 16
#define MAX_LANDINGS 6
#define LAST_MOVE 1e-7

static double
bisect_interpolant (const NclSurface *self, const NclFlow *flow, double *state)
{
  const gboolean ends_above = self->height (self, ncl_flow_state (flow), NULL) > 0;
  NclRange bracket = { 0, 1 };

  for (guint k = 0; k < BISECTIONS; k++) {
    const double middle = ncl_range_at (bracket, 0.5);

    ncl_flow_interpolate (flow, middle, state);
    if ((self->height (self, state, NULL) > 0) == ends_above)
      bracket.hi = middle;
    else
      bracket.lo = middle;
  }
  return ncl_range_at (bracket, 0.5);
}

/* Each try repeats the step from its beginning, since a stiff problem cannot be followed backward.
 */
double
ncl_surface_locate (const NclSurface *self, NclFlow *flow, double *state)
{
  const guint n = ncl_flow_order (flow);
  const double step = ncl_flow_last_step (flow);
  double gradient[NCL_MAX_VARIABLES], rates[NCL_MAX_VARIABLES] = { 0 };
  double fraction = bisect_interpolant (self, flow, state);

  for (guint k = 0; k < MAX_LANDINGS; k++) {
    NclFlow *probe = ncl_flow_retrace (flow, fraction);

    if (probe == NULL)
      return NAN;
    memcpy (state, ncl_flow_state (probe), n * sizeof *state);
    ncl_flow_velocity (probe, rates);

    const double height = self->height (self, state, gradient),
                 move = -height / (ncl_dot (n, gradient, rates) * step);
    fraction = CLAMP (fraction + move, 0, 1);
    if (fabs (move) < LAST_MOVE) {
      ncl_add_multiple (n, move * step, rates, state);
      break;
    }
  }
  return fraction;
}
