#include "study.h"

#include "ncl-equilibria.h"
#include "ncl-spec.h"

#include <string.h>

void
study_cover (Study *self, const NclSweep *sweeps, guint n_sweeps)
{
  NclModel *model = self->model;

  self->scope = ncl_scope_find (
      &(NclScopeSpec){ model, self->values + ncl_slot_parameter (model, 0), self->start, 1,
                       model->total, self->given, NULL, sweeps, n_sweeps });
  memcpy (self->box, self->scope.box, sizeof self->box);
  ncl_scope_stamp (&self->scope, model, self->values);
  ncl_scope_stamp (&self->scope, model, self->true_values);
}

Study *
study_new (const StudySpec *spec)
{
  Study *self = g_new0 (Study, 1);
  g_autoptr (GError) error = NULL;
  NclModel *model = self->model = setup_model (spec->model);
  const NclPhi phi = setup_phi (model, spec->phi);
  const double dt = spec->dt > 0 ? spec->dt : model->dt;

  self->true_values = setup_values (model, spec->set, dt);
  self->values = setup_values (model, spec->set, dt);
  setup_start (model, spec->start, self->start);
  for (guint i = 0; i < model->n; i++)
    self->box[i] = model->variables[i].box;
  if (spec->box != NULL)
    ncl_spec_box (model, spec->box, self->box, &error);
  g_assert_no_error (error);
  memcpy (self->given, self->box, sizeof self->given);
  study_cover (self, NULL, 0);

  self->true_map = ncl_map_new (model, NCL_REFERENCE, NULL);
  self->map = ncl_map_new (model, spec->scheme != NULL ? spec->scheme : NCL_REFERENCE, &error);
  g_assert_no_error (error);
  self->truth = (NclProblem){ self->true_map, self->true_values,  self->box, phi, NCL_FINAL_BUDGET,
                              NULL,           self->scope.search, NULL,      NULL };
  self->problem = (NclProblem){ self->map, self->values,       self->box, phi, NCL_FINAL_BUDGET,
                                NULL,      self->scope.search, NULL,      NULL };
  self->equilibria = ncl_equilibria_find (&self->truth);
  self->tuning = ncl_points_tune (self->equilibria, self->map, phi, self->values);
  return self;
}

void
study_free (Study *self)
{
  ncl_points_free (self->equilibria);
  ncl_map_unref (self->true_map);
  ncl_map_unref (self->map);
  ncl_model_unref (self->model);
  g_free (self->true_values);
  g_free (self->values);
  g_free (self);
}

NclSweep
study_sweep (const Study *self, const char *text)
{
  g_autoptr (GError) error = NULL;
  NclSweep sweep = { 0 };

  ncl_spec_sweep (self->model, text, &sweep, &error);
  g_assert_no_error (error);
  return sweep;
}

GArray *
study_true_fates (const Study *self)
{
  return ncl_fates_find (&self->truth, self->equilibria, self->start, 1, self->model->total);
}

NclVerdict *
study_verdict (const Study *self)
{
  g_autoptr (GArray) fates = study_true_fates (self);

  return ncl_verdict_new (&self->problem, &(NclTruth){ &self->truth, self->equilibria, self->start,
                                                       fates, self->model->total });
}

NclBasins *
study_basins (const Study *self, guint grid)
{
  const guint second = self->model->n > 1;
  const NclSlice spec = {
    { 0, second }, { { self->box[0], FALSE }, { self->box[second], FALSE } }, grid, self->start
  };
  g_autoptr (NclBasins) truth = ncl_basins_new (&self->truth, self->equilibria, &spec, NULL);

  if (ncl_map_is_truth (self->map))
    return g_steal_pointer (&truth);

  g_autoptr (NclPoints) fixed = ncl_fixed_points_find (&self->problem, self->equilibria);
  return ncl_basins_new (&self->problem, fixed, &spec, truth);
}

const NclPoint *
study_find_point (const NclPoints *points, const double *state, double tolerance)
{
  for (guint k = 0; k < points->points->len; k++) {
    gboolean near = TRUE;

    for (guint i = 0; i < points->n; i++)
      near &= fabs (ncl_points_get (points, k)->state[i] - state[i]) <= tolerance * fabs (state[i]);
    if (near)
      return ncl_points_get (points, k);
  }
  g_error ("no point has the first coordinate %g and the rest as expected", state[0]);
}

char *
study_take_pair (const char **text, double *number)
{
  const char *word = *text + strspn (*text, ", ");
  const gsize length = strcspn (word, " ");
  char *end = NULL;

  if (length == 0)
    return NULL;
  *number = g_ascii_strtod (word + length, &end);
  *text = end;
  return g_strndup (word, length);
}

NclCurves *
study_errors (const Study *self, guint64 steps)
{
  g_autoptr (NclYardstick) run = ncl_yardstick_along_run (&self->truth, self->start, steps);

  return ncl_error_curve (&self->problem, run, steps);
}

NclConvergence *
study_convergence (const Study *self, double duration, NclRange steps)
{
  g_autoptr (NclYardstick) checkpoints =
      ncl_yardstick_at_checkpoints (&self->truth, self->start, duration);

  return ncl_convergence_new (&self->problem, checkpoints, steps);
}
