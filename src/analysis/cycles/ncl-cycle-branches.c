#include "ncl-cycle-branches.h"

#include <glib/gi18n.h>
#include <string.h>

/* Two cycles are alike within this share of their period, and of their size. */
#define ALIKE 0.02

static const struct {
  const char *id, *name;
} types[] = {
  [NCL_CYCLE_FOLD] = { "cycle-fold", N_ ("fold of cycles") },
  [NCL_CYCLE_DOUBLING] = { "period-doubling", N_ ("period doubling") },
  [NCL_CYCLE_TORUS] = { "torus", N_ ("torus") },
  [NCL_CYCLE_CROSSING] = { "cycle-crossing", N_ ("crossing of cycles") },
  [NCL_CYCLE_HOMOCLINIC] = { "homoclinic", N_ ("homoclinic") },
  [NCL_CYCLE_HETEROCLINIC] = { "heteroclinic", N_ ("heteroclinic") },
  /* Translators: a saddle-node on an invariant circle */
  [NCL_CYCLE_SNIC] = { "snic", N_ ("SNIC") },
};

const char *
ncl_cycle_bifurcation_id (NclCycleBifurcationType type)
{
  return types[type].id;
}

const char *
ncl_cycle_bifurcation_name (NclCycleBifurcationType type)
{
  return _ (types[type].name);
}

const char *
ncl_cycle_end_id (NclCycleEnd end)
{
  static const char *const ids[] = {
    [NCL_END_BORDER] = "border",   [NCL_END_JOINS] = "joins",   [NCL_END_CLOSES] = "closed",
    [NCL_END_ENDLESS] = "endless", [NCL_END_LEAVES] = "leaves", [NCL_END_UNFINISHED] = "unfinished",
  };

  return ids[end];
}

void
ncl_cycle_point_free (NclCyclePoint *self)
{
  ncl_loop_free (self->loop);
  g_free (self);
}

NclCycleBranch *
ncl_cycle_branch_new (void)
{
  NclCycleBranch *self = g_new0 (NclCycleBranch, 1);

  self->points = g_ptr_array_new_with_free_func ((GDestroyNotify)ncl_cycle_point_free);
  return self;
}

void
ncl_cycle_branch_free (NclCycleBranch *self)
{
  g_ptr_array_unref (self->points);
  g_free (self);
}

NclCycleBranches *
ncl_cycle_branches_new (const NclProblem *problem)
{
  NclCycleBranches *self = g_new0 (NclCycleBranches, 1);

  self->branches = g_ptr_array_new_with_free_func ((GDestroyNotify)ncl_cycle_branch_free);
  self->bifurcations = g_array_new (FALSE, FALSE, sizeof (NclCycleBifurcation));
  self->is_draft = ncl_problem_is_draft (problem);
  memcpy (self->box, problem->box, ncl_problem_order (problem) * sizeof (NclRange));
  return self;
}

void
ncl_cycle_branches_free (NclCycleBranches *self)
{
  g_ptr_array_unref (self->branches);
  g_array_unref (self->bifurcations);
  g_free (self);
}

void
ncl_cycle_state (const NclCycleBranches *self, const NclCyclePoint *point, guint index,
                 double *state)
{
  ncl_loop_to_state (point->loop, self->box, ncl_loop_node (point->loop, index, 0), state);
}

gboolean
ncl_cycle_branches_fall_short (const NclCycleBranches *self)
{
  gboolean falls_short = self->has_unfollowed;

  for (guint k = 0; k < 2 * self->branches->len; k++)
    falls_short |= ncl_cycle_branch (self, k / 2)->ends[k % 2] == NCL_END_UNFINISHED;
  return falls_short && !self->is_draft;
}

static gboolean
is_about (double value, double a, double b, double slack)
{
  return fabs (value - (a + b) / 2) <= fabs (b - a) + slack;
}

gboolean
ncl_cycle_is_between (const NclCyclePoint *a, const NclCyclePoint *b, const NclRange *box,
                      double period, const NclRange *extent)
{
  const double size = ncl_extent_size (box, a->loop->n, extent);
  gboolean alike = is_about (period, a->period, b->period, ALIKE * period);

  for (guint i = 0; i < a->loop->n && alike; i++) {
    const double slack = ALIKE * size * ncl_range_width (box[i]);

    alike = is_about (extent[i].lo, a->extent[i].lo, b->extent[i].lo, slack)
            && is_about (extent[i].hi, a->extent[i].hi, b->extent[i].hi, slack);
  }
  return alike;
}

gboolean
ncl_cycle_branches_have (const NclCycleBranches *self, double value, double period,
                         const NclRange *extent)
{
  for (guint c = 0; c < self->branches->len; c++) {
    const NclCycleBranch *branch = ncl_cycle_branch (self, c);

    for (guint k = 1; k < branch->points->len; k++) {
      const NclCyclePoint *a = ncl_cycle_point (branch, k - 1), *b = ncl_cycle_point (branch, k);

      if ((a->value - value) * (b->value - value) <= 0
          && ncl_cycle_is_between (a, b, self->box, period, extent))
        return TRUE;
    }
  }
  return FALSE;
}
