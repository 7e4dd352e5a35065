#include "ncl-arc-private.h"
#include "ncl-parallel.h"
#include "ncl-roots.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define QUICK_SLICES 7
#define FULL_SLICES 129
#define QUICK_STRIDE 0.02
#define FULL_STRIDE 0.003
#define SHORTEST_STRIDE 1e-8
/* The cosine of the sharpest turn in one step. */
#define STRAIGHT_ENOUGH 0.99
#define SAME_BIFURCATION 2e-5
/* A step goes this many times as far as to where the margin is expected to vanish. */
#define OVERSHOOT 1.5
/* A neutral point's margin moves by less than this. */
#define MARGIN_NOISE 1e-12
#define QUICK_BUDGET 1500
#define FULL_BUDGET 60000
#define MAX_STEPS 8000

typedef struct {
  const NclProblem *problem;
  const NclSurvey *survey;
  NclSweep sweep;
  NclArc arc;
  NclBranches *result;
  double stride;
  guint budget; /* steps left */
  double *slice_values;
  NclRoots **slices;
} Tracer;

static const struct {
  const char *id, *name;
} types[] = {
  [NCL_BIFURCATION_FOLD] = { "fold", N_ ("fold") },
  [NCL_BIFURCATION_TRANSCRITICAL] = { "transcritical", N_ ("transcritical") },
  [NCL_BIFURCATION_PITCHFORK] = { "pitchfork", N_ ("pitchfork") },
  [NCL_BIFURCATION_HOPF] = { "hopf", N_ ("Hopf") },
  [NCL_BIFURCATION_FLIP] = { "flip", N_ ("flip") },
  [NCL_BIFURCATION_NEIMARK_SACKER] = { "neimark-sacker", N_ ("Neimark–Sacker") },
};

const char *
ncl_bifurcation_id (NclBifurcationType type)
{
  return types[type].id;
}

const char *
ncl_bifurcation_name (NclBifurcationType type)
{
  return _ (types[type].name);
}

static void
emit (Tracer *self, const NclStation *station, gboolean stable)
{
  const guint n = self->arc.n;
  double point[NCL_MAX_VARIABLES + NCL_BRANCH_EXTRAS];

  memcpy (point, station->place, (n + 1) * sizeof *point);
  ncl_family_move (self->arc.family, &point[n]);
  point[n + NCL_BRANCH_STABLE] = stable;
  point[n + NCL_BRANCH_SPURIOUS] = ncl_family_is_spurious (self->arc.family, point);
  ncl_curves_add (self->result->curves, point);
}

static gboolean
is_near (const Tracer *self, const NclBifurcation *a, const NclBifurcation *b)
{
  return fabs (a->value - b->value) < SAME_BIFURCATION * ncl_range_width (self->sweep.range)
         && ncl_box_distance (self->arc.region, self->arc.n, a->state, b->state)
                < 50 * SAME_BIFURCATION;
}

static gboolean
is_crossing (NclBifurcationType type)
{
  return type == NCL_BIFURCATION_TRANSCRITICAL || type == NCL_BIFURCATION_PITCHFORK;
}

static void
record (Tracer *self, NclBifurcationType type, const NclStation *station)
{
  GArray *known = self->result->bifurcations;
  NclBifurcation found = { .type = type, .value = station->place[self->arc.n] };

  for (guint i = 0; i < self->arc.n; i++)
    found.state[i] = fabs (station->place[i]) < 1e-8 * ncl_range_width (self->arc.region[i])
                         ? 0
                         : station->place[i];
  found.value = fabs (found.value) < 1e-10 * ncl_range_width (self->sweep.range) ? 0 : found.value;
  for (guint k = 0; k < known->len; k++) {
    NclBifurcation *other = &g_array_index (known, NclBifurcation, k);
    if (!is_near (self, other, &found)
        || (other->type != type && MAX (other->type, type) > NCL_BIFURCATION_PITCHFORK))
      continue;
    /* The tip of a pitchfork can pass for a fold. */
    other->type = is_crossing (other->type) ? other->type : type;
    return;
  }
  g_array_append_val (known, found);
}

/* With `wary` set, adds nothing and returns FALSE if the step may have changed branches. */
static gboolean
pass_bifurcations (Tracer *self, const NclStation *from, const NclStation *to, gboolean wary)
{
  NclStation before = *from;

  for (guint count = 0; before.n_unstable != to->n_unstable && count < 4; count++) {
    NclStation at = *to;
    NclBifurcationType type = NCL_BIFURCATION_FOLD;

    const NclArcEvent event = ncl_arc_locate (&self->arc, &before, &at, &type);
    if (event == NCL_ARC_DOUBTFUL && wary && count == 0)
      return FALSE;
    if (event != NCL_ARC_JUMP)
      record (self, type, &at);
    emit (self, &at, before.stable || at.stable);
    before = at;
  }
  return TRUE;
}

/* Shortens a step that would leave the region so that it ends on the border, which then becomes
 * the plane to correct in. */
static gboolean
clip (const Tracer *self, const NclStation *from, double *stride, double *normal)
{
  int wall = -1;

  for (guint i = 0; i <= self->arc.n; i++) {
    const NclRange range = self->arc.region[i];
    const double room = ((from->tangent[i] > 0 ? range.hi : range.lo) - from->place[i])
                        / (from->tangent[i] * ncl_range_width (range));

    if (from->tangent[i] != 0 && room < *stride) {
      *stride = MAX (room, 0);
      wall = (int)i;
    }
  }
  for (guint i = 0; i <= self->arc.n; i++)
    normal[i] = wall < 0 ? from->tangent[i] : i == (guint)wall;
  return wall >= 0;
}

static gboolean
try_step (Tracer *self, const NclStation *from, double stride, const double *normal, NclStation *to)
{
  const guint n = self->arc.n;
  double aim[NCL_MAX_ORDER], direction[NCL_MAX_ORDER], alignment = 0;

  /* A straight aim can end nearer to a branch that crosses at a narrow angle than to this one. But
   * a step to the border must end on it. */
  for (guint i = 0; i <= n; i++)
    to->place[i] = aim[i] =
        from->place[i]
        + stride * (from->tangent[i] + (normal[i] == 1 ? 0 : stride * from->bend[i] / 2))
              * ncl_range_width (self->arc.region[i]);
  if (!ncl_arc_correct (&self->arc, to->place, normal)
      || ncl_arc_chord (&self->arc, aim, to->place, direction) > 0.15 * stride + 1e-12
      || !ncl_box_has (self->arc.region, n + 1, to->place, 1e-9))
    return FALSE;
  /* A step that ends right on a crossing has no tangent of its own, and keeps the one it had. */
  if (!ncl_arc_survey (&self->arc, to, from->tangent))
    memcpy (to->tangent, from->tangent, sizeof to->tangent);
  for (guint i = 0; i <= n; i++) {
    alignment += from->tangent[i] * to->tangent[i];
    to->bend[i] = (to->tangent[i] - from->tangent[i]) / stride;
  }
  return alignment > STRAIGHT_ENOUGH;
}

/* Two changes of stability within one step would cancel, so as the margin falls, steps reach only a
 * little beyond where it would vanish. */
static double
choose_stride (const Tracer *self, const NclStation *from, const NclStation *to, double taken)
{
  const double stride = MIN (1.4 * taken, self->stride), fall = from->margin - to->margin;

  if (self->problem->effort == NCL_EFFORT_QUICK || from->n_unstable != to->n_unstable
      || !(fall > MARGIN_NOISE))
    return stride;
  return fmin (stride, fmax (OVERSHOOT * taken * to->margin / fall, SAME_BIFURCATION));
}

/* Returns whether the branch came back to where it began. */
static gboolean
follow (Tracer *self, const NclStation *start)
{
  const guint n = self->arc.n;
  NclStation here = *start, next;
  double stride = self->stride / 4, normal[NCL_MAX_ORDER], home[NCL_MAX_ORDER];

  for (guint count = 0; count < MAX_STEPS && stride > SHORTEST_STRIDE && self->budget > 0
                        && !ncl_problem_is_cancelled (self->problem);
       count++) {
    double taken = stride, ahead = 0, agreement = 0;
    const double distance = ncl_arc_chord (&self->arc, here.place, start->place, home);

    for (guint i = 0; i <= n; i++) {
      ahead += home[i] * here.tangent[i];
      agreement += start->tangent[i] * here.tangent[i];
    }
    if (count > 3 && distance < 1.2 * stride && ahead > STRAIGHT_ENOUGH && agreement > 0.9) {
      pass_bifurcations (self, &here, start, FALSE);
      emit (self, start, start->stable);
      return TRUE;
    }

    const gboolean last = clip (self, &here, &taken, normal);
    self->budget--;
    if (taken < 1e-12)
      break;
    /* A value that is critical right at the border is not known to change there. */
    if (!try_step (self, &here, taken, normal, &next)
        || ((!last || next.margin > 1e-9 * here.margin)
            && !pass_bifurcations (self, &here, &next,
                                   self->problem->effort == NCL_EFFORT_FULL
                                       && taken > SAME_BIFURCATION))) {
      stride = taken / 2;
      continue;
    }
    emit (self, &next, next.stable);
    if (last)
      break;
    stride = choose_stride (self, &here, &next, taken);
    here = next;
  }
  return FALSE;
}

static gboolean
is_traced (Tracer *self, const double *place)
{
  const NclCurves *curves = self->result->curves;
  const guint n = self->arc.n;
  double x[NCL_MAX_VARIABLES];

  ncl_family_move (self->arc.family, &place[n]);
  for (guint c = 0; c < ncl_curves_count (curves); c++) {
    guint count = 0;
    const double *a = ncl_curves_get (curves, c, &count);

    for (guint k = 1; k < count; k++, a += curves->width) {
      const double *b = a + curves->width, share = (place[n] - a[n]) / (b[n] - a[n]);
      if (!(share >= -1e-3 && share <= 1 + 1e-3))
        continue;
      for (guint i = 0; i < n; i++)
        x[i] = a[i] + share * (b[i] - a[i]);
      if (ncl_box_distance (self->arc.region, n, x, place) < 2 * self->stride
          && (!ncl_swept_polish (&self->arc.family->own, x)
              || ncl_box_distance (self->arc.region, n, x, place) < 1e-7))
        return TRUE;
    }
  }
  return FALSE;
}

static void
trace_from (Tracer *self, const double *state, double value)
{
  const guint n = self->arc.n;
  double upward[NCL_MAX_ORDER] = { 0 };
  NclStation start = { 0 };

  memcpy (start.place, state, n * sizeof *state);
  start.place[n] = value;
  upward[n] = 1;
  if (self->budget == 0 || is_traced (self, start.place)
      || !ncl_arc_survey (&self->arc, &start, upward))
    return;
  emit (self, &start, start.stable);
  for (guint side = 0; side < 2; side++) {
    for (guint i = 0; i <= n; i++)
      start.tangent[i] = -start.tangent[i];
    if (follow (self, &start))
      break;
    if (side == 0)
      ncl_curves_turn (self->result->curves);
  }
  ncl_curves_break (self->result->curves);
}

static void
search_slice (guint index, gpointer data)
{
  const Tracer *self = data;
  g_autoptr (NclFamily) family = ncl_family_new (self->problem, &self->sweep, 1, self->survey);
  NclProblem problem = *self->problem;

  ncl_family_move (family, &self->slice_values[index]);
  problem.values = family->values;
  problem.effort = NCL_EFFORT_QUICK;
  self->slices[index] = ncl_roots_find (&problem);
}

static void
trace_slices (Tracer *self, double *values, guint count)
{
  g_autofree NclRoots **slices = g_new0 (NclRoots *, count + 1);

  self->slice_values = values;
  self->slices = slices;
  ncl_parallel_for (count, search_slice, self);
  /* The model's own steady states first, in case a scheme's many spurious ones use up the budget.
   */
  for (guint pass = 0; pass < 2; pass++)
    for (guint k = 0; k < count; k++)
      for (guint j = 0; j < slices[k]->roots->len; j++) {
        const NclRoot *root = &g_array_index (slices[k]->roots, NclRoot, j);

        ncl_family_move (self->arc.family, &values[k]);
        if (root->simple && ncl_family_is_spurious (self->arc.family, root->state) == (pass == 1))
          trace_from (self, root->state, values[k]);
      }
  for (guint k = 0; k < count; k++)
    ncl_roots_free (slices[k]);
}

/* A branch that leaves a crossing may be too short for any slice to have met it. */
static void
trace_beside_crossings (Tracer *self)
{
  g_autoptr (GArray) values = g_array_new (FALSE, FALSE, sizeof (double));

  for (guint k = 0; k < 2 * MIN (self->result->bifurcations->len, 32); k++) {
    const NclBifurcation *found =
        &g_array_index (self->result->bifurcations, NclBifurcation, k / 2);
    const double value =
        found->value + (k % 2 == 0 ? -7e-4 : 7e-4) * ncl_range_width (self->sweep.range);

    if (is_crossing (found->type) && ncl_range_has (self->sweep.range, value))
      g_array_append_val (values, value);
  }
  trace_slices (self, (double *)(gpointer)values->data, values->len);
}

static void
trace_like (Tracer *self, const NclBranches *truth)
{
  for (guint c = 0; c < ncl_curves_count (truth->curves); c++) {
    guint count = 0;
    const double *points = ncl_curves_get (truth->curves, c, &count);

    /* Two tries, in case the first lands on a bifurcation. */
    for (gsize k = 1; k <= 2; k++) {
      const double *point = points + k * count / 3 * truth->curves->width;

      trace_from (self, point, point[self->arc.n]);
    }
  }
}

static void
mark_artifacts (const Tracer *self, const NclBranches *truth)
{
  for (guint k = 0; k < self->result->bifurcations->len; k++) {
    NclBifurcation *found = &g_array_index (self->result->bifurcations, NclBifurcation, k);

    found->artifact = TRUE;
    for (guint j = 0; j < truth->bifurcations->len; j++) {
      const NclBifurcation *real = &g_array_index (truth->bifurcations, NclBifurcation, j);
      if (is_near (self, real, found)
          && (real->type == found->type
              || (real->type == NCL_BIFURCATION_HOPF
                  && found->type == NCL_BIFURCATION_NEIMARK_SACKER)))
        found->artifact = FALSE;
    }
  }
}

static int
compare_values (gconstpointer left, gconstpointer right)
{
  const NclBifurcation *a = left, *b = right;

  return (a->value > b->value) - (a->value < b->value);
}

NclBranches *
ncl_branches_find (const NclProblem *problem, NclSweep sweep, const NclBranches *truth)
{
  const guint n = ncl_problem_order (problem);
  const gboolean quick = problem->effort == NCL_EFFORT_QUICK;
  const guint n_slices = quick ? QUICK_SLICES : n <= 4 ? FULL_SLICES : FULL_SLICES / 4;
  NclBranches *result = g_new (NclBranches, 1);
  g_autoptr (NclSurvey) survey = ncl_map_wants_landmarks (problem->map, problem->phi)
                                     ? ncl_survey_new (problem, &sweep, 1, n_slices)
                                     : NULL;
  g_autoptr (NclFamily) family = ncl_family_new (problem, &sweep, 1, survey);
  Tracer self = { problem,
                  survey,
                  sweep,
                  { .family = family, .n = n },
                  result,
                  quick ? QUICK_STRIDE : FULL_STRIDE,
                  quick ? QUICK_BUDGET : FULL_BUDGET,
                  NULL,
                  NULL };
  double values[FULL_SLICES];

  *result = (NclBranches){ ncl_curves_new (n + NCL_BRANCH_EXTRAS),
                           g_array_new (FALSE, FALSE, sizeof (NclBifurcation)) };
  memcpy (self.arc.region, problem->box, n * sizeof (NclRange));
  self.arc.region[n] = sweep.range;
  for (guint k = 0; k < n_slices; k++)
    values[k] = ncl_range_at (sweep.range, (k + 0.0137) / (n_slices - 0.9791));
  if (quick && truth != NULL && ncl_map_keeps_equilibria (problem->map))
    trace_like (&self, truth);
  else
    trace_slices (&self, values, n_slices);
  if (!quick)
    trace_beside_crossings (&self);
  if (truth != NULL)
    mark_artifacts (&self, truth);
  g_array_sort (result->bifurcations, compare_values);
  return result;
}

void
ncl_branches_free (NclBranches *self)
{
  ncl_curves_free (self->curves);
  g_array_unref (self->bifurcations);
  g_free (self);
}

gboolean
ncl_branches_have_spurious (const NclBranches *self)
{
  const NclCurves *curves = self->curves;

  for (guint k = curves->width - NCL_BRANCH_EXTRAS + NCL_BRANCH_SPURIOUS; k < curves->points->len;
       k += curves->width)
    if (g_array_index (curves->points, double, k) != 0)
      return TRUE;
  return FALSE;
}
