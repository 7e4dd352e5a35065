/* What every analysis starts from. */
#pragma once

#include "ncl-stepper.h"

#include <gio/gio.h>

typedef enum {
  NCL_EFFORT_QUICK, /* a millisecond or two, for a picture that follows a drag */
  NCL_EFFORT_FULL,
} NclEffort;

/* All borrowed. A cancelled analysis returns early, with a result that is only fit to be freed. */
typedef struct {
  const NclMap *map;
  const double *values; /* by slot, tuned for the map */
  const NclRange *box;  /* where to search; it also gives the variables' scales */
  NclPhi phi;
  NclEffort effort;
  GCancellable *cancellable; /* may be NULL */
} NclProblem;

static inline guint
ncl_problem_order (const NclProblem *self)
{
  return self->map->model->n;
}

static inline double
ncl_problem_step (const NclProblem *self)
{
  return self->values[ncl_slot_step (self->map->model)];
}

static inline gboolean
ncl_problem_is_cancelled (const NclProblem *self)
{
  return self->cancellable != NULL && g_cancellable_is_cancelled (self->cancellable);
}

/* The largest difference between two states, as a share of the box. */
double ncl_box_distance (const NclRange *box, guint n, const double *a, const double *b);

/* Whether a state is in the box, or outside by no more than `margin` of its size. */
gboolean ncl_box_has (const NclRange *box, guint n, const double *state, double margin);

/* The index-th point of a sequence that fills the unit cube evenly. */
void ncl_spread_point (guint index, guint n, double *fractions);

/* The same, in a box. */
void ncl_box_point (const NclRange *box, guint n, guint index, double *state);

/* What one step counts for against a budget of simple operations. */
guint ncl_problem_cost (const NclProblem *self);
