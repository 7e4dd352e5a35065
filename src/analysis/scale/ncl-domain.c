#include "ncl-domain.h"

#include "ncl-points.h"
#include "ncl-sampling.h"
#include "ncl-wrap.h"

#include <string.h>

/* States at which the rates are tried. Each variable is up to this many decades above its size, and
 * twice as many below. */
#define SAMPLES 96
#define DECADES 2
/* Rates that differ by less than this share are equal but for rounding. */
#define EQUAL_RATES 1e-9

static const NclRange positive = { 0, INFINITY };

typedef struct {
  const NclModel *model;
  const double *sizes;
  NclProgram *rates; /* for a map, the change in one step */
  NclRange *domain;
} Trial;

NclRange
ncl_domain_chosen (NclDomainChoice choice)
{
  if (choice == NCL_DOMAIN_PROPORTION)
    return (NclRange){ 0, 1 };
  return choice == NCL_DOMAIN_POSITIVE ? positive : NCL_WHOLE_LINE;
}

/* The index-th state in the domain as it stands, followed by a time. */
static void
sample (const Trial *self, guint index, double *x)
{
  const NclModel *model = self->model;

  ncl_spread_point (index, model->n + 1, x);
  for (guint i = 0; i < model->n; i++) {
    const gboolean is_signed = self->domain[i].lo < 0;
    const double place = is_signed ? 2 * x[i] - 1 : x[i];

    x[i] = copysign (self->sizes[i] * pow (10, DECADES * (3 * fabs (place) - 2)), place);
  }
  /* A single equation is solved backward too, through points of its slope field. */
  x[model->n] =
      model->t0
      + (model->n == 1 && !model->is_map ? 2 * x[model->n] - 1 : x[model->n]) * model->total;
}

static double
rate_at (const Trial *self, double *x, guint variable, double value)
{
  double rates[NCL_MAX_VARIABLES];

  x[variable] = value;
  ncl_program_evaluate (self->rates, x, self->model->n + 1, rates);
  return rates[variable];
}

static gboolean
can_go_negative (const Trial *self, guint variable)
{
  double x[NCL_MAX_ORDER];

  for (guint k = 0; k < SAMPLES; k++) {
    sample (self, k, x);
    if (rate_at (self, x, variable, 0) < 0)
      return TRUE;
  }
  return FALSE;
}

/* Whether the variable stands still at `value`, whatever the others do. */
static gboolean
is_barrier (const Trial *self, guint variable, double value)
{
  double x[NCL_MAX_ORDER];

  for (guint k = 0; k < SAMPLES; k++) {
    sample (self, k, x);
    if (fabs (rate_at (self, x, variable, value))
        > EQUAL_RATES * fabs (rate_at (self, x, variable, value * (0.5 + NCL_OFF_ROUND))))
      return FALSE;
  }
  return TRUE;
}

/* Whether f(c·x) = c·f(x). */
static gboolean
scales_by (const Trial *self, double c)
{
  const guint n = self->model->n;
  double x[NCL_MAX_ORDER], rates[NCL_MAX_VARIABLES], scaled[NCL_MAX_VARIABLES];

  for (guint k = 0; k < SAMPLES; k++) {
    sample (self, k, x);
    ncl_program_evaluate (self->rates, x, n + 1, rates);
    for (guint i = 0; i < n; i++)
      x[i] *= c;
    ncl_program_evaluate (self->rates, x, n + 1, scaled);
    for (guint i = 0; i < n; i++)
      if (!(fabs (scaled[i] - c * rates[i]) <= EQUAL_RATES * fabs (rates[i])))
        return FALSE;
  }
  return TRUE;
}

static gboolean
is_driven (const NclModel *model, guint variable)
{
  for (guint j = 0; j < model->n; j++)
    if (j != variable && model->jacobian[variable * model->n + j] != NCL_ZERO)
      return TRUE;
  return FALSE;
}

static gboolean
has_saddle_at_origin (const NclProblem *truth)
{
  const guint n = ncl_problem_order (truth);
  g_autoptr (NclProgram) jacobian = ncl_problem_compile_jacobian (truth);
  NclPoint origin = { .n_degenerate = 0 };

  ncl_spectrum_at (jacobian, n, origin.state, origin.spectrum);
  ncl_point_classify (&origin, n, truth->map->model->is_map);
  return origin.type == NCL_POINT_SADDLE && !truth->map->model->is_map;
}

/* Whether anything suggests that the model is about positive quantities. A model that is the same
 * on both sides of zero is not, unless it is linear: decay and growth are, but a saddle is not. */
static gboolean
suggests_populations (const Trial *self, const NclProblem *truth, const NclRange *seen,
                      const NclRoots *roots, gboolean interact)
{
  const guint n = self->model->n;
  gboolean starts_positive = FALSE, rests_positive = FALSE;

  for (guint i = 0; i < n; i++) {
    starts_positive |= seen[i].hi > 0;
    for (guint k = 0; k < roots->roots->len; k++)
      rests_positive |= g_array_index (roots->roots, NclRoot, k).state[i] > 0;
  }
  /* x′ = 1 + x² passes through zero as through any other value. */
  if (n == 1 && self->model->autonomous && roots->roots->len == 0
      && !ncl_model_has_events (self->model) && !self->model->is_map
      && fabs (rate_at (self, (double[]){ 0, self->model->t0 }, 0, 0)) > 0)
    return FALSE;
  if (scales_by (self, -1))
    return starts_positive && scales_by (self, 2) && !has_saddle_at_origin (truth);
  return starts_positive || (rests_positive && interact);
}

/* A variable that nothing else drives has a barrier at each steady state, so those mean nothing. */
static double
find_ceiling (const Trial *self, guint variable, NclRange seen, const NclRoots *roots)
{
  const gboolean is_timed = ncl_graph_uses (self->model->graph, self->model->rates[variable],
                                            ncl_slot_time (self->model), 1);
  double ceiling = INFINITY;

  if (!is_driven (self->model, variable) && !is_timed)
    return ceiling;
  for (guint k = 0; k <= roots->roots->len; k++) {
    const double value =
        k < roots->roots->len ? g_array_index (roots->roots, NclRoot, k).state[variable] : 1;

    if (value > 0 && value >= seen.hi * (1 - NCL_SAME_ROOT) && value < ceiling
        && is_barrier (self, variable, value))
      ceiling = value;
  }
  return ceiling;
}

void
ncl_domain_find (const NclProblem *truth, const NclRange *seen, const NclRoots *roots,
                 NclRange *domain, NclRange *search)
{
  const NclModel *model = truth->map->model;
  const NclProgramSpec spec = ncl_problem_timed_spec (truth, truth->map->balance, model->n);
  gboolean interact = FALSE, all_positive = TRUE;
  g_autoptr (NclProgram) rates = ncl_program_new (&spec);
  const Trial self = { model, truth->values + ncl_slot_size (model, 0), rates, domain };
  for (guint i = 0; i < model->n; i++) {
    domain[i] = positive;
    interact |= is_driven (model, i);
  }

  const gboolean plausible = suggests_populations (&self, truth, seen, roots, interact);
  for (guint i = 0; i < model->n; i++)
    if (!plausible || ncl_round_to_zero (seen[i].lo, truth->box[i]) < 0)
      domain[i] = NCL_WHOLE_LINE;
  /* A variable that can go negative may take others with it. */
  for (gboolean changed = TRUE; changed;) {
    changed = FALSE;
    for (guint i = 0; i < model->n; i++)
      if (domain[i].lo == 0 && can_go_negative (&self, i)) {
        domain[i] = NCL_WHOLE_LINE;
        changed = TRUE;
      }
  }
  for (guint i = 0; i < model->n; i++)
    all_positive &= domain[i].lo == 0;
  for (guint i = 0; i < model->n; i++) {
    const gboolean is_confined = interact && (all_positive || is_barrier (&self, i, 0));

    if (domain[i].lo == 0)
      domain[i].hi = find_ceiling (&self, i, seen[i], roots);
    search[i] = is_confined ? domain[i] : NCL_WHOLE_LINE;
    for (guint k = 0; k < roots->roots->len && !is_confined; k++)
      if (g_array_index (roots->roots, NclRoot, k).state[i] < 0)
        domain[i] = NCL_WHOLE_LINE;
    if (ncl_wrap_find (truth, i, &domain[i]))
      search[i] = domain[i];
  }
}
