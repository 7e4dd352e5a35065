/* The fitted views of a scene. */
#include "ncl-fit.h"
#include "ncl-study.h"

#include <math.h>
#include <string.h>

/* A given side stands in for a fit, but not against time, nor where it has no logarithm. */
static gboolean
lacks_fit (const NclScene *self, NclFit fit, guint variable)
{
  const double lo = self->box[variable].lo;

  return isnan (self->fits[fit][variable].lo)
         && (fit == NCL_FIT_SERIES || isnan (lo)
             || (lo <= 0 && ncl_scene_is_log (self, NCL_VARIABLE (variable))));
}

static gboolean
wants_fit (const NclScene *self, NclFit fit)
{
  const gboolean is_shown[NCL_N_FITS] = {
    [NCL_FIT_STATES] = TRUE,
    [NCL_FIT_SERIES] = self->view == NCL_VIEW_PHASE || self->view == NCL_VIEW_TIME
                       || self->view == NCL_VIEW_COBWEB,
    /* The step moves no branch of the ODE, and the schemes' orbits need the room of a portrait. */
    [NCL_FIT_BRANCHES] = self->view == NCL_VIEW_BIFURCATION
                         && self->sweeps[0].parameter != NCL_SWEEP_DT
                         && (self->model->autonomous || ncl_scene_has_strobe (self)),
  };

  for (guint i = 0; i < self->model->n && is_shown[fit]; i++)
    if (lacks_fit (self, fit, i))
      return TRUE;
  return FALSE;
}

static NclFitSpec
plan_fit (const NclScene *self, const NclStudy *study, double *least)
{
  return (NclFitSpec){ &study->truth,
                       &study->scope,
                       (const double *)(gconstpointer)self->starts->data,
                       ncl_scene_count_starts (self),
                       ncl_scene_duration (self),
                       least,
                       self->dt.value };
}

static void
make_fit (NclScene *self, NclFit fit, const NclStudy *study)
{
  double least[NCL_MAX_VARIABLES];
  NclFitSpec spec = plan_fit (self, study, least);
  NclRange ranges[NCL_MAX_VARIABLES];

  for (guint i = 0; i < self->model->n; i++)
    least[i] = INFINITY;
  if (fit == NCL_FIT_STATES) {
    ncl_fit_states (&spec, ranges);
  } else if (fit == NCL_FIT_BRANCHES && !self->model->autonomous) {
    ncl_fit_forced (&spec, ncl_scene_view_sweep (self, 0), ranges);
  } else if (fit == NCL_FIT_BRANCHES) {
    const NclSweep sweep = ncl_scene_view_sweep (self, 0);
    g_autoptr (NclTotals) totals = ncl_scene_totals (self, &study->scope, &sweep, 1);
    NclProblem on_levels = study->truth;

    on_levels.totals = totals;
    spec.truth = &on_levels;
    /* The negative fixed points of a map of populations would squash its orbit diagram. */
    NclScope scope = study->scope;
    if (self->model->is_map)
      memcpy (scope.domain, ncl_scene_scope (self, 0).domain, sizeof scope.domain);
    spec.scope = &scope;
    ncl_fit_branches (&spec, sweep, ranges);
  } else {
    spec.starts = spec.n_starts > 0 ? ncl_scene_start (self, self->selected) : NULL;
    ncl_fit_series (&spec, self->box, ranges);
  }
  for (guint i = 0; i < self->model->n; i++)
    if (lacks_fit (self, fit, i))
      self->fits[fit][i] = ncl_scene_is_log (self, NCL_VARIABLE (i))
                               ? ncl_range_for_log (ranges[i], least[i])
                               : ranges[i];
}

static gboolean
wants_period_fit (const NclScene *self)
{
  return isnan (self->period_fit) && self->view == NCL_VIEW_BIFURCATION && self->model->autonomous
         && !self->model->is_map && self->sweeps[0].parameter != NCL_SWEEP_DT
         && ncl_scene_shows (self, NCL_LAYER_PERIOD);
}

static void
fit_period (NclScene *self, const NclStudy *study)
{
  const NclSweep sweep = ncl_scene_view_sweep (self, 0);
  g_autoptr (NclTotals) totals = ncl_scene_totals (self, &study->scope, &sweep, 1);
  NclProblem on_levels = study->truth;
  double start[NCL_MAX_VARIABLES];

  on_levels.totals = totals;
  ncl_scene_typical_start (self, start);
  self->period_fit = ncl_fit_period (&on_levels, sweep, start);
}

static void
fit_aux (NclScene *self, NclStudy *study)
{
  for (guint k = 0; k < self->n_series && self->view == NCL_VIEW_TIME; k++) {
    if (self->series[k] < self->model->n || !isnan (self->aux_fits[k].lo))
      continue;
    if (study->map == NULL)
      ncl_study_init (study, self, 0);

    NclFitSpec spec = plan_fit (self, study, NULL);
    spec.starts = spec.n_starts > 0 ? ncl_scene_start (self, self->selected) : NULL;
    self->aux_fits[k] = ncl_fit_aux (&spec, self->series[k]);
  }
}

void
ncl_scene_settle (NclScene *self)
{
  g_auto (NclStudy) present = { .map = NULL }, swept = { .map = NULL };

  for (NclFit fit = 0; fit < NCL_N_FITS; fit++) {
    NclStudy *study = fit == NCL_FIT_BRANCHES ? &swept : &present;

    if (!wants_fit (self, fit))
      continue;
    if (study->map == NULL)
      ncl_study_init (study, self, fit == NCL_FIT_BRANCHES ? 1 : 0);
    make_fit (self, fit, study);
  }
  fit_aux (self, &present);
  if (!wants_period_fit (self))
    return;
  if (swept.map == NULL)
    ncl_study_init (&swept, self, 1);
  fit_period (self, &swept);
}
