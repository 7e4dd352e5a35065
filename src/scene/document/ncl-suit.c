/* What a bare model leaves open and computing decides: its starts, its run and its sweep. */
#include "ncl-branches.h"
#include "ncl-equilibria.h"
#include "ncl-number.h"
#include "ncl-orbit.h"
#include "ncl-run-length.h"
#include "ncl-starts.h"
#include "ncl-study.h"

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
/* A range about zero is made this many times wider, if it then holds more bifurcations. */
#define WIDER 2.5
/* A map's sweep is cut where its orbits stop being bounded, as found at so many values in so many
 * steps. */
#define TRIED_VALUES 100
#define TRIED_STEPS 200
/* Chosen starts lie this share of the box from the origin, and less in each further variable. */
#define START_REACH 0.25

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
                 decade = ncl_number_decade (is_absurd ? fmin (step, stable) : step),
                 longest = fmax (decade * STEP_REACH, ncl_number_decade (10 * step));

    self->suited.dt.range =
        (NclRange){ fmax (ncl_number_round (decade / STEP_REACH, 1), NCL_SMALLEST_STEP),
                    fmin (ncl_number_round (longest, 1), NCL_LARGEST_VALUE) };
  }
  ncl_scene_reset_slider (self, NCL_SWEEP_DT);
}

static guint
count_bifurcations (const NclScene *scene, const NclStudy *study, NclSweep sweep)
{
  g_autoptr (NclTotals) totals = ncl_scene_totals (scene, &study->scope, &sweep, 1);
  NclProblem truth = study->truth;
  guint count = 0;

  truth.totals = totals;
  g_autoptr (NclBranches) branches = ncl_branches_find (&truth, sweep, NULL);
  const NclRange inner = { ncl_range_at (sweep.range, SWEEP_END),
                           ncl_range_at (sweep.range, 1 - SWEEP_END) };

  for (guint k = 0; k < branches->bifurcations->len; k++)
    count += ncl_range_has (inner, g_array_index (branches->bifurcations, NclBifurcation, k).value);
  return count;
}

static gboolean
has_usual_range (const NclScene *self, guint parameter)
{
  return ncl_range_equal (self->sliders[parameter].range,
                          ncl_range_around (self->model->parameters[parameter].value));
}

/* Whether a parameter meets a bifurcation. With `mirrored`, its range is tried with its mirror
 * image. The slider keeps the range that does. */
static gboolean
try_parameter (NclScene *self, const NclStudy *study, guint parameter, gboolean mirrored)
{
  NclSweep sweep = ncl_scene_default_sweep (self, (int)parameter), wider = sweep;
  const gboolean is_open = has_usual_range (self, parameter);

  if (mirrored && !(is_open && sweep.range.lo == 0))
    return FALSE;
  sweep.range.lo = mirrored ? -sweep.range.hi : sweep.range.lo;

  const guint count = count_bifurcations (self, study, sweep);
  if (count == 0)
    return FALSE;
  wider.range = (NclRange){ WIDER * sweep.range.lo, WIDER * sweep.range.hi };
  self->sliders[parameter].range = is_open && sweep.range.lo < 0 && !self->model->is_map
                                           && count_bifurcations (self, study, wider) > count
                                       ? wider.range
                                       : sweep.range;
  return TRUE;
}

/* The first that does, or −1. */
static int
find_parameter (NclScene *self, const NclStudy *study, gboolean keeps_parameter, gboolean mirrored)
{
  const NclModel *model = self->model;

  for (guint i = 0, tried = 0; i < model->n_parameters && tried < TRIED_PARAMETERS; i++) {
    if (keeps_parameter ? self->sweeps[0].parameter != (int)i : model->parameters[i].constant)
      continue;
    tried++;
    if (try_parameter (self, study, i, mirrored))
      return (int)i;
  }
  return -1;
}

static void
cut_sweep_of_map (NclScene *self, const NclStudy *study, guint parameter)
{
  NclSlider *slider = &self->sliders[parameter];
  const double unit = slider->range.hi / TRIED_VALUES;
  g_autofree double *values = ncl_problem_copy_values (&study->truth);
  NclProblem truth = study->truth;
  double start[NCL_MAX_VARIABLES];

  truth.values = values;
  ncl_scene_typical_start (self, start);
  for (guint k = TRIED_VALUES; k > 0 && k * unit > slider->value; k--) {
    values[ncl_slot_parameter (self->model, parameter)] = (k - 1) * unit;

    g_autoptr (GPtrArray) orbits = ncl_orbits_iterate (&truth, start, 1, TRIED_STEPS, 0);
    if (((const NclOrbit *)orbits->pdata[0])->status == NCL_RUN_OK) {
      slider->range.hi = ncl_number_round ((k - ((k - 1) * unit > slider->value)) * unit, 12);
      return;
    }
  }
}

/* The rates of a model of populations stay positive, but a normal form's parameter passes zero. */
static void
suit_sweep (NclScene *self, const NclStudy *study, gboolean keeps_parameter)
{
  int parameter = find_parameter (self, study, keeps_parameter, FALSE);

  if (parameter < 0 && (self->model->n_parameters == 1 || !ncl_is_population (&study->scope, 0)))
    parameter = find_parameter (self, study, keeps_parameter, TRUE);
  if (parameter >= 0 && self->model->is_map && has_usual_range (self, (guint)parameter))
    cut_sweep_of_map (self, study, (guint)parameter);
  if (parameter >= 0)
    ncl_scene_set_sweep (self, 0, ncl_scene_default_sweep (self, parameter));
  self->suited.sweep = self->sweeps[0];
}

/* It is not if nothing moves from there, or if the orbit runs off and misses the steady states. */
static gboolean
is_origin_telling (const NclScene *self, const NclStudy *study)
{
  const NclModel *model = self->model;
  gboolean moves = FALSE;

  for (guint i = 0; i < model->n; i++)
    moves |= fabs (ncl_graph_evaluate (model->graph, model->rates[i], study->values)) > 0;
  if (!moves || !model->autonomous)
    return !model->autonomous;

  g_autoptr (NclPoints) equilibria = ncl_equilibria_find (&study->truth);
  g_autoptr (GArray) fates =
      ncl_fates_find (&study->truth, equilibria, ncl_scene_start (self, 0), 1, 0);
  return equilibria->points->len == 0 || g_array_index (fates, NclFate, 0).kind != NCL_FATE_FAILED;
}

/* On a line or in the plane, a second start on the other side keeps the domain as it is. */
static void
suit_starts (NclScene *self)
{
  const NclModel *model = self->model;
  g_auto (NclStudy) study = { .map = NULL };
  double start[NCL_MAX_VARIABLES], opposite[NCL_MAX_VARIABLES];
  /* A lone equation with a rate and a capacity, as the logistic one has, is of a population. */
  gboolean has_sides =
      !model->is_map && (model->n == 2 || (model->n == 1 && model->n_parameters < 2));

  ncl_study_init (&study, self, 0);
  if (is_origin_telling (self, &study))
    return;
  for (guint i = 0; i < model->n; i++) {
    const NclRange box = study.scope.box[i];

    start[i] = ncl_number_round (START_REACH * (box.hi > 0 ? box.hi : box.lo) / (1 + i), 1);
    opposite[i] = -start[i];
    has_sides &= !ncl_is_population (&study.scope, i);
  }
  g_array_set_size (self->starts, 0);
  g_array_append_vals (self->starts, start, model->n);
  g_array_append_vals (self->starts, opposite, has_sides ? model->n : 0);
  self->suited.starts = ncl_scene_digest_starts (self);
  ncl_scene_refit (self, NCL_ALL_FITS);
}

void
ncl_scene_suit (NclScene *self, NclChoices open)
{
  const NclModel *model = self->model;
  const NclSweep step_sweep = ncl_scene_default_sweep (self, NCL_SWEEP_DT);
  double start[NCL_MAX_VARIABLES];
  g_auto (NclStudy) study = { .map = NULL };

  if ((open & NCL_CHOICE_STARTS) != 0 && ncl_scene_has_open_starts (self))
    suit_starts (self);
  ncl_study_init (&study, self, 0);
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
    if (self->sweeps[k].parameter == NCL_SWEEP_DT
        && ncl_range_equal (self->sweeps[k].range, step_sweep.range))
      self->sweeps[k] = ncl_scene_default_sweep (self, NCL_SWEEP_DT);
  if ((open & (NCL_CHOICE_SWEEP | NCL_CHOICE_RANGE)) != 0 && model->n_sweeps == 0
      && model->autonomous)
    suit_sweep (self, &study, (open & NCL_CHOICE_SWEEP) == 0);
}
