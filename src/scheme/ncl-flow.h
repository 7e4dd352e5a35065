/* The reference solver: GSL's adaptive methods, changing to a stiff one when that pays, within a
 * bound on work. It works in the coordinates of ncl-chart.h, and takes its scales from the slots of
 * the values, so that no choice of units changes its accuracy. */
#pragma once

#include "ncl-jumper.h"
#include "ncl-linalg.h"

typedef enum {
  NCL_RUN_OK,
  NCL_RUN_DIVERGED,
  NCL_RUN_UNDEFINED,
  NCL_RUN_NO_CONVERGENCE, /* of an implicit step */
  NCL_RUN_STALLED,        /* the reference solver ran out of work, or met events that pile up */
} NclRunStatus;

typedef enum {
  NCL_ACCURACY_PLOT,    /* about 1e-7, with steps short enough to interpolate */
  NCL_ACCURACY_PRECISE, /* about 1e-12 */
} NclAccuracy;

typedef struct NclFlow NclFlow;

/* What a step counts for in an allowance of them: each eight variables cost about as much as the
 * solver's own work. */
static inline guint
ncl_flow_step_cost (guint n)
{
  return 1 + n / 8;
}

/* One thread at a time. The model must outlive the solver; the values are copied. */
NclFlow *ncl_flow_new (const NclModel *model, const double *values, NclAccuracy accuracy);
/* The same, allowing `easing` times the error in each step. */
NclFlow *ncl_flow_new_eased (const NclModel *model, const double *values, NclAccuracy accuracy,
                             double easing);
/* A second solver for the same problem, whose errors have nothing in common with those of `other`.
 * The distance between their solutions is about the error of `other`, or up to ten times that. */
NclFlow *ncl_flow_new_rival (const NclFlow *other);
void ncl_flow_free (NclFlow *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclFlow, ncl_flow_free)

/* `direction` is 1, or −1 to follow the solution backward. */
void ncl_flow_start (NclFlow *self, const double *state, double time, int direction);

/* Takes one step of the solver's choosing, but no longer than `longest`. A step ends at an event,
 * and the next, which has no length, is its jump. Going backward, the solution stalls there. */
NclRunStatus ncl_flow_step (NclFlow *self, double longest);

/* Goes on for exactly `duration`. */
NclRunStatus ncl_flow_advance (NclFlow *self, double duration);

/* Whether the last step was a jump, or the next will be. */
gboolean ncl_flow_is_jumping (const NclFlow *self);

/* Whether it has changed to the stiff method, whose steps cost the cube of the variables. */
gboolean ncl_flow_is_stiff (const NclFlow *self);

/* Since the start. */
const NclJumpLog *ncl_flow_jumps (const NclFlow *self);

guint ncl_flow_order (const NclFlow *self);
const double *ncl_flow_state (const NclFlow *self);

/* The time since the start, counted upward in either direction, and the length of the last step. */
double ncl_flow_elapsed (const NclFlow *self);
double ncl_flow_last_step (const NclFlow *self);

/* The time since the start at `fraction` (0 to 1) of the last step. */
double ncl_flow_elapsed_at (const NclFlow *self, double fraction);

/* The state at `fraction` (0 to 1) of the last step. */
void ncl_flow_interpolate (const NclFlow *self, double fraction, double *state);

/* The rates at the present state, in the direction of travel. */
void ncl_flow_velocity (NclFlow *self, double *rates);

/* Whether some variable is too near a boundary, such as zero, for its motion to show, but is moving
 * away from it. A pause is then no rest. */
gboolean ncl_flow_is_escaping (const NclFlow *self);

/* A second solver that has taken the last step again, as far as `fraction` of it; or NULL if that
 * failed. It belongs to the first, and lasts until the next call. */
NclFlow *ncl_flow_retrace (NclFlow *self, double fraction);
