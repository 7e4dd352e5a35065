/* What a scene leaves open and computing decides: the fitted views, and the run of a bare model. */
#include "ncl-branches.h"
#include "ncl-fit.h"
#include "ncl-number.h"
#include "ncl-run-length.h"
#include "ncl-sampling.h"
#include "ncl-scene.h"

#include <math.h>
#include <string.h>

/* The usual run serves a model whose own is this many times shorter or longer, and so does the
 * usual step within the third factor, if it is stable. */
#define SHORTER_RUN 8
#define LONGER_RUN 2
#define OTHER_STEP 25
/* A chosen step divides the run into this many, or into more, up to the second number, for as long
 * as it is past this share of the fastest eigenvalue's time. */
#define STEPS 400
#define MOST_STEPS 20000
#define FASTEST_SHARE 0.5
/* Euler's method is stable on a decay up to this many of its times. */
#define STABLE_STEP 2
/* The step's slider reaches this factor each way from the step, or from the stable one if that is
 * shorter, and always a decade past the step. The model's own range stays if it is no wider than
 * the second factor in all. */
#define STEP_REACH 100
#define WIDEST_STEP_RANGE 2e5
/* The parameters that are tried for a bifurcation, and the share of their ranges at each end in
 * which one does not count: a rate of zero is degenerate, but no lesson. */
#define TRIED_PARAMETERS 6
#define SWEEP_END 0.01

/* Tried at a state with no special values. */
static gboolean
outlast_jumps (const NclTotals *totals, const NclModel *model, const NclRange *box, double *values)
{
  ncl_box_point (box, model->n, 1, values);
  for (guint k = 0; k < totals->count * model->events->len; k++) {
    const NclEvent *event = &g_array_index (model->events, NclEvent, k / totals->count);
    const double *weights = totals->weights + (gsize)(k % totals->count) * model->n;
    double change = 0, size = 0;

    for (guint i = 0; i < model->n; i++) {
      change +=
          weights[i] * (ncl_graph_evaluate (model->graph, event->after[i], values) - values[i]);
      size += fabs (weights[i] * values[i]);
    }
    if (!(fabs (change) <= NCL_ROUNDING * size))
      return FALSE;
  }
  return TRUE;
}

NclTotals *
ncl_scene_totals (const NclScene *self, const NclScope *scope, const NclSweep *sweeps,
                  guint n_sweeps)
{
  const NclModel *model = self->model;
  g_autofree double *parameters = ncl_scene_parameters (self);
  g_autofree double *values = ncl_model_values (model, parameters, self->dt.value);
  double start[NCL_MAX_VARIABLES];
  guint varied[2];

  /* They must not depend on where in the sweep the sliders stand. */
  for (guint k = 0; k < n_sweeps; k++) {
    varied[k] = ncl_sweep_slot (model, sweeps[k]);
    values[varied[k]] = ncl_range_at (sweeps[k].range, 0.5 + NCL_OFF_ROUND);
  }
  ncl_scope_stamp (scope, model, values);
  ncl_scene_typical_start (self, start);

  g_autoptr (NclTotals) totals = ncl_totals_find_across (model, values, start, varied, n_sweeps);
  return totals->count > 0 && totals->count < model->n
                 && outlast_jumps (totals, model, scope->box, values)
             ? g_steal_pointer (&totals)
             : NULL;
}

/* The true dynamics at the present values. */
typedef struct {
  NclScope scope;
  NclMap *map;
  double *values;
  NclProblem truth;
} Study;

static void
study_init (Study *self, const NclScene *scene, guint n_sweeps)
{
  g_autofree double *parameters = ncl_scene_parameters (scene);

  self->scope = ncl_scene_scope (scene, n_sweeps);
  self->map = ncl_map_new (scene->model, NCL_REFERENCE, NULL);
  self->values = ncl_model_values (scene->model, parameters, scene->dt.value);
  ncl_scope_stamp (&self->scope, scene->model, self->values);
  self->truth = (NclProblem){ .map = self->map,
                              .values = self->values,
                              .box = self->scope.box,
                              .phi = scene->phi,
                              .budget = NCL_DRAFT_BUDGET,
                              .search = self->scope.search };
}

static void
study_clear (Study *self)
{
  g_clear_pointer (&self->map, ncl_map_unref);
  g_free (self->values);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Study, study_clear)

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
    [NCL_FIT_BRANCHES] = self->view == NCL_VIEW_BIFURCATION && self->model->autonomous
                         && self->sweeps[0].parameter != NCL_SWEEP_DT,
  };

  for (guint i = 0; i < self->model->n && is_shown[fit]; i++)
    if (lacks_fit (self, fit, i))
      return TRUE;
  return FALSE;
}

static NclFitSpec
plan_fit (const NclScene *self, const Study *study, double *least)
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
make_fit (NclScene *self, NclFit fit, const Study *study)
{
  double least[NCL_MAX_VARIABLES];
  NclFitSpec spec = plan_fit (self, study, least);
  NclRange ranges[NCL_MAX_VARIABLES];

  for (guint i = 0; i < self->model->n; i++)
    least[i] = INFINITY;
  if (fit == NCL_FIT_STATES) {
    ncl_fit_states (&spec, ranges);
  } else if (fit == NCL_FIT_BRANCHES) {
    const NclSweep sweep = ncl_scene_view_sweep (self, 0);
    g_autoptr (NclTotals) totals = ncl_scene_totals (self, &study->scope, &sweep, 1);
    NclProblem on_levels = study->truth;

    on_levels.totals = totals;
    spec.truth = &on_levels;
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
fit_period (NclScene *self, const Study *study)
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
fit_aux (NclScene *self, Study *study)
{
  for (guint k = 0; k < self->n_series && self->view == NCL_VIEW_TIME; k++) {
    if (self->series[k] < self->model->n || !isnan (self->aux_fits[k].lo))
      continue;
    if (study->map == NULL)
      study_init (study, self, 0);

    NclFitSpec spec = plan_fit (self, study, NULL);
    spec.starts = spec.n_starts > 0 ? ncl_scene_start (self, self->selected) : NULL;
    self->aux_fits[k] = ncl_fit_aux (&spec, self->series[k]);
  }
}

void
ncl_scene_settle (NclScene *self)
{
  g_auto (Study) present = { .map = NULL }, swept = { .map = NULL };

  for (NclFit fit = 0; fit < NCL_N_FITS; fit++) {
    Study *study = fit == NCL_FIT_BRANCHES ? &swept : &present;

    if (!wants_fit (self, fit))
      continue;
    if (study->map == NULL)
      study_init (study, self, fit == NCL_FIT_BRANCHES ? 1 : 0);
    make_fit (self, fit, study);
  }
  fit_aux (self, &present);
  if (!wants_period_fit (self))
    return;
  if (swept.map == NULL)
    study_init (&swept, self, 1);
  fit_period (self, &swept);
}

static void
suit_length (NclScene *self, double duration, gboolean is_strict)
{
  const double usual = self->model->total;
  const gboolean is_unusual = is_strict || duration > LONGER_RUN * usual
                              || (duration < usual / SHORTER_RUN && !self->model->is_map);
  const double unit = is_unusual ? ncl_number_nice (duration / 10) : 1;

  ncl_scene_set_length (
      self, is_unusual ? ncl_number_round (unit * ceil (duration / unit), 3) : usual, FALSE, NULL);
  self->suited.length = self->length;
}

static double
decade_of (double value)
{
  return pow (10, round (log10 (value)));
}

static void
suit_step (NclScene *self, NclRunLength natural)
{
  const NclModel *model = self->model;
  const double duration = self->length_in_steps ? natural.duration : self->length;
  const double wanted =
      fmax (fmin (duration / STEPS, FASTEST_SHARE / natural.fastest), duration / MOST_STEPS);
  const double stable = STABLE_STEP / natural.fastest;
  const gboolean is_absurd =
      !model->states_dt && wanted > NCL_SMALLEST_STEP && wanted < NCL_LARGEST_VALUE
      && (fmax (wanted / model->dt, model->dt / wanted) > OTHER_STEP || model->dt > stable);

  self->suited.dt.value = is_absurd ? ncl_number_nice (wanted / 2) : model->dt;
  self->suited.dt.range = model->dt_range;
  if (is_absurd || model->dt_range.hi > WIDEST_STEP_RANGE * model->dt_range.lo) {
    const double step = self->suited.dt.value,
                 decade = decade_of (is_absurd ? fmin (step, stable) : step),
                 longest = fmax (decade * STEP_REACH, decade_of (10 * step));

    self->suited.dt.range =
        (NclRange){ fmax (ncl_number_round (decade / STEP_REACH, 1), NCL_SMALLEST_STEP),
                    fmin (ncl_number_round (longest, 1), NCL_LARGEST_VALUE) };
  }
  ncl_scene_reset_slider (self, NCL_SWEEP_DT);
}

static gboolean
bifurcates (const NclScene *scene, const Study *study, NclSweep sweep)
{
  g_autoptr (NclTotals) totals = ncl_scene_totals (scene, &study->scope, &sweep, 1);
  NclProblem truth = study->truth;

  truth.totals = totals;
  g_autoptr (NclBranches) branches = ncl_branches_find (&truth, sweep, NULL);
  const NclRange inner = { ncl_range_at (sweep.range, SWEEP_END),
                           ncl_range_at (sweep.range, 1 - SWEEP_END) };

  for (guint k = 0; k < branches->bifurcations->len; k++)
    if (ncl_range_has (inner, g_array_index (branches->bifurcations, NclBifurcation, k).value))
      return TRUE;
  return FALSE;
}

static void
suit_sweep (NclScene *self, const Study *study)
{
  const NclModel *model = self->model;
  guint tried = 0;

  for (guint i = 0; i < model->n_parameters && tried < TRIED_PARAMETERS; i++) {
    if (model->parameters[i].constant)
      continue;
    tried++;
    if (bifurcates (self, study, ncl_scene_default_sweep (self, (int)i))) {
      ncl_scene_set_sweep (self, 0, ncl_scene_default_sweep (self, (int)i));
      break;
    }
  }
  self->suited.sweep = self->sweeps[0];
}

void
ncl_scene_suit (NclScene *self, NclChoices open)
{
  const NclModel *model = self->model;
  const NclSweep step_sweep = ncl_scene_default_sweep (self, NCL_SWEEP_DT);
  double start[NCL_MAX_VARIABLES];
  g_auto (Study) study = { .map = NULL };

  study_init (&study, self, 0);
  ncl_scene_typical_start (self, start);

  const NclRunLength natural = ncl_run_length_find (&study.truth, start);
  if ((open & NCL_CHOICE_LENGTH) != 0 && !model->states_total)
    suit_length (self,
                 model->states_dt || (open & NCL_CHOICE_STEP) == 0
                     ? CLAMP (natural.duration, self->dt.value, MOST_STEPS * self->dt.value)
                     : natural.duration,
                 natural.is_strict);
  if ((open & NCL_CHOICE_STEP) != 0 && !model->is_map)
    suit_step (self, natural);
  for (guint k = 0; k < 2; k++)
    if (self->sweeps[k].parameter == NCL_SWEEP_DT && self->sweeps[k].range.lo == step_sweep.range.lo
        && self->sweeps[k].range.hi == step_sweep.range.hi)
      self->sweeps[k] = ncl_scene_default_sweep (self, NCL_SWEEP_DT);
  if ((open & NCL_CHOICE_SWEEP) != 0 && model->n_sweeps == 0 && model->autonomous
      && model->n_parameters > 1)
    suit_sweep (self, &study);
}
