#include "ncl-lyapunov.h"

#include <string.h>

/* In boxes: the square root of the precise solver's error. */
#define NEIGHBOR 1e-6

/* A flow has no formula for its derivative, so a neighboring solution stands in for it. */
static void
stretch_by_flow (NclFamily *family, NclFlow *flow, const double *before, const double *after,
                 const double *tangent, double *stretched)
{
  const guint n = family->own.n;
  const double distance =
      NEIGHBOR
      / ncl_box_distance (family->problem->box, n, tangent, (const double[NCL_MAX_VARIABLES]){ 0 });

  for (guint i = 0; i < n; i++)
    stretched[i] = before[i] + distance * tangent[i];
  ncl_flow_start (flow, stretched, before[n], 1);
  ncl_flow_advance (flow, family->values[ncl_slot_step (family->truth->model)]);
  for (guint i = 0; i < n; i++)
    stretched[i] = (ncl_flow_state (flow)[i] - after[i]) / distance;
}

double
ncl_lyapunov_exponent (NclFamily *family, NclStepper *stepper, guint steps)
{
  const NclMap *map = family->problem->map;
  const guint n = family->own.n;
  g_autoptr (NclFlow) flow = map->kind == NCL_MAP_FLOW
                                 ? ncl_flow_new (map->model, family->values, NCL_ACCURACY_PRECISE)
                                 : NULL;
  const double *state = ncl_stepper_states (stepper);
  double tangent[NCL_MAX_VARIABLES], stretched[NCL_MAX_VARIABLES], before[NCL_MAX_ORDER], sum = 0;

  /* The derivative of a step leaves out its jumps. */
  if (ncl_model_has_events (map->model))
    return NAN;
  for (guint i = 0; i < n; i++)
    tangent[i] = 1 / sqrt (1 + i);
  for (guint step = 0; step < NCL_TANGENT_WARM_UP + steps; step++) {
    memcpy (before, state, (n + 1) * sizeof *state);
    ncl_stepper_advance (stepper, 1, 1);
    if (!ncl_stepper_is_sound (stepper, 0))
      return NAN;
    if (flow != NULL) {
      stretch_by_flow (family, flow, before, state, tangent, stretched);
    } else {
      ncl_linearizer_matrix (family->linearizer, before, before[n], state, family->own.scratch);
      ncl_transform (n, family->own.scratch, tangent, stretched);
    }
    const double size = ncl_dot (n, stretched, stretched);
    if (size == 0)
      return -INFINITY;
    for (guint i = 0; i < n; i++)
      tangent[i] = stretched[i] / sqrt (size);
    sum += step >= NCL_TANGENT_WARM_UP ? log (size) / 2 : 0;
  }
  return sum / steps;
}
