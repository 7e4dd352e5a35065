#include "ncl-locus-tracer.h"

#include "ncl-sorting.h"

#include <string.h>

/* Lengths are in the continuation's units, of which each sweep has one. */
#define LONGEST_STEP 0.012
#define SHORTEST_STEP 1e-7
/* A step over a change that shows in the picture is at most this long, which is under a pixel. */
#define FINE_STEP 1e-3
#define LOCATED 1e-10
#define MAX_BISECTIONS 32
/* The cosine of the largest angle by which a long step turns in the plane. */
#define STRAIGHT 0.99
/* An entry of a tangent that is below this may be all error. */
#define UPRIGHT 1e-9
/* An unknown that has less than this share of the tangent is getting nowhere. */
#define STILL 1e-5
/* Where a quantity passes through zero, and not through a pole or a jump, it falls to this share.
 */
#define VANISHED 0.1
/* In boxes. Where a curve leaves the domain it meets the fixed points on the border, so the
 * equations are singular and its steps dwindle this far before. */
#define BEFORE_BORDER 1e-3

/* Steps for all the curves, in a model of up to SMALL_ORDER variables. */
static const NclAllowance STEPS = { 1000, 12000 };
#define SMALL_ORDER 8

typedef struct {
  NclLocusNode at;
  double heading[2]; /* the unit direction in the plane */
  double speed;      /* the share of the tangent that lies in the plane */
  double coefficient;
  NclCriticality criticality;
} Node;

struct NclLocusTracer {
  NclLocusEquations equations;
  const NclRange *domain;
  NclLoci *result;
  GArray *seeds;
  NclHopfForm *form;
  NclLocus curve;
  Node start, here;
  double tangent[NCL_MAX_LOCUS_ORDER]; /* here */
  gboolean has_left_start;
  NclLocusEnd end; /* unfinished, until a step finds otherwise */
};

static double
dot (const double *a, const double *b)
{
  return a[0] * b[0] + a[1] * b[1];
}

/* Where the curve has no direction in the plane, it keeps that of `before`. */
static void
inspect (NclLocusTracer *self, Node *node, const double *place, const double *tangent,
         const double *before)
{
  NclLocusEquations *equations = &self->equations;
  const guint n = equations->n;

  ncl_locus_node_init (&node->at, equations, place);
  node->speed = hypot (tangent[n], tangent[n + 1]);
  for (guint k = 0; k < 2; k++)
    node->heading[k] = node->speed > UPRIGHT ? tangent[n + k] / node->speed : before[k];
  node->coefficient = NAN;
  node->criticality = NCL_CRITICALITY_NONE;
  if (equations->type != NCL_BIFURCATION_HOPF)
    return;

  double swept[NCL_MAX_LOCUS_ORDER];
  NclRange units[NCL_MAX_LOCUS_ORDER];
  memcpy (swept, place, n * sizeof *place);
  memcpy (units, equations->units, n * sizeof *units);
  for (guint k = 0; k < 2; k++) {
    swept[n + k] = node->at.values[k];
    units[n + k] = (NclRange){ 0, ncl_spacing_width_at (equations->spans[k], swept[n + k]) };
  }
  if (self->form == NULL)
    self->form = ncl_hopf_form_new (equations->family);
  node->criticality =
      ncl_hopf_form_judge (self->form, swept, units, node->at.critical, &node->coefficient);
}

static void
emit (NclLocusTracer *self, const Node *node)
{
  const NclLocusVertex vertex = { { node->at.values[0], node->at.values[1] },
                                  node->at.borders,
                                  node->criticality };

  g_array_append_val (self->curve.vertices, vertex);
}

typedef gboolean (*Change) (const Node *from, const Node *to);

static gboolean
turns_back (const Node *from, const Node *to)
{
  return dot (from->heading, to->heading) < 0;
}

static gboolean
ceases (const Node *from, const Node *to)
{
  return from->at.exists && !to->at.exists;
}

static gboolean
passes_double_value (const Node *from, const Node *to)
{
  return from->at.odd != to->at.odd;
}

static gboolean
changes_criticality (const Node *from, const Node *to)
{
  return from->coefficient * to->coefficient < 0;
}

/* The last node before a change, between here and `to`. */
static Node
locate (NclLocusTracer *self, const Node *to, Change change)
{
  NclContinuation *continuation = &self->equations.continuation;
  Node low = self->here, high = *to, middle;
  double chord[NCL_MAX_LOCUS_ORDER], guess[NCL_MAX_LOCUS_ORDER], place[NCL_MAX_LOCUS_ORDER],
      tangent[NCL_MAX_LOCUS_ORDER];

  for (guint k = 0; k < MAX_BISECTIONS; k++) {
    const double length =
        ncl_box_chord (continuation->units, continuation->size, low.at.place, high.at.place, chord);

    if (length < LOCATED)
      break;
    for (guint i = 0; i < continuation->size; i++)
      guess[i] = place[i] = (low.at.place[i] + high.at.place[i]) / 2;

    /* Beside a singular place the corrector fails, but there the chord is as good as the curve. */
    const gboolean on_curve =
        ncl_continuation_correct (continuation, place, chord)
        && ncl_box_distance (continuation->units, continuation->size, guess, place) < length
        && ncl_continuation_tangent (continuation, place, chord, tangent);
    inspect (self, &middle, on_curve ? place : guess, on_curve ? tangent : chord, low.heading);
    *(change (&self->here, &middle) ? &high : &low) = middle;
  }
  return low;
}

static double
end_at (NclLocusTracer *self, const Node *node, NclLocusEnd end)
{
  emit (self, node);
  self->end = end;
  return NCL_CURVE_ENDS;
}

/* An oscillation ceases where its frequency falls to zero. */
static double
end_where_it_ceases (NclLocusTracer *self, const Node *to)
{
  Node last = locate (self, to, ceases);

  if (last.at.critical.im < VANISHED * self->here.at.critical.im
      && (self->curve.type == NCL_BIFURCATION_HOPF || last.at.critical.re > 0))
    ncl_loci_add_landmark (self->result, NCL_LANDMARK_BOGDANOV_TAKENS, last.at.values);
  last.criticality = self->here.criticality;
  return end_at (self, &last, NCL_LOCUS_END_NATURAL);
}

static void
pass_bautin (NclLocusTracer *self, const Node *to)
{
  const Node *from = &self->here;

  if (from->criticality == to->criticality || !changes_criticality (from, to))
    return;

  Node at = locate (self, to, changes_criticality);
  if (fabs (at.coefficient) < VANISHED * fmax (fabs (from->coefficient), fabs (to->coefficient))
      && fabs (at.coefficient) <= fabs (from->coefficient))
    ncl_loci_add_landmark (self->result, NCL_LANDMARK_BAUTIN, at.at.values);
  at.criticality = NCL_CRITICALITY_DEGENERATE;
  emit (self, &at);
}

static void
sow_oscillation (NclLocusTracer *self, const Node *to)
{
  const Node at = locate (self, to, passes_double_value);
  NclLocusSeed seed = { self->equations.family->continuous ? NCL_BIFURCATION_HOPF
                                                           : NCL_BIFURCATION_NEIMARK_SACKER,
                        .across = { self->here.heading[0], self->here.heading[1] },
                        .tentative = TRUE };

  memcpy (seed.place, at.at.place, (self->equations.n + 2) * sizeof (double));
  g_array_append_val (self->seeds, seed);
}

/* Whether a step passes the start. States may differ, as an angle's do after a whole turn. */
static gboolean
comes_round (NclLocusTracer *self, const Node *to)
{
  const double *start = self->start.at.place + self->equations.n,
               *end = to->at.place + self->equations.n;
  const double gap =
      ncl_loci_distance (self->result, self->start.at.values, self->here.at.values, to->at.values);

  self->has_left_start |= gap > LONGEST_STEP;
  return self->has_left_start && gap < NCL_ON_LOCUS
         && dot (self->start.heading, to->heading) > STRAIGHT
         && dot (end, to->heading) >= dot (start, to->heading);
}

static gboolean
needs_fine_step (const Node *from, const Node *to)
{
  return fabs (dot (from->heading, to->heading)) < STRAIGHT || from->at.borders != to->at.borders
         || ceases (from, to);
}

static double
take_cb (NclContinuation *continuation, const NclCurveStep *step)
{
  NclLocusTracer *self = (NclLocusTracer *)continuation;
  const Node *from = &self->here;
  Node to;

  inspect (self, &to, step->place, step->tangent, from->heading);
  /* A turn is judged against where the curve last had a direction. */
  if (to.speed <= UPRIGHT)
    memcpy (to.at.unfolding, from->at.unfolding, sizeof to.at.unfolding);
  if (!step->closes
      && (to.at.imperfect || (step->length > FINE_STEP && needs_fine_step (from, &to))))
    return 0;
  if (ceases (from, &to))
    return end_where_it_ceases (self, &to);
  if (!step->at_corner && turns_back (from, &to)) {
    const Node tip = locate (self, &to, turns_back);

    /* Any other turn is at a pitchfork, past which a mirror image retraces the curve. */
    if (!(dot (from->at.unfolding, to.at.unfolding) > 0))
      return end_at (self, &tip, NCL_LOCUS_END_NATURAL);
    ncl_loci_add_landmark (self->result, NCL_LANDMARK_CUSP, tip.at.values);
    emit (self, &tip);
  }
  if (passes_double_value (from, &to))
    sow_oscillation (self, &to);
  pass_bautin (self, &to);
  if (step->closes || comes_round (self, &to))
    return end_at (self, &self->start, NCL_LOCUS_END_CLOSED);

  /* Then the state is on its way to infinity. */
  const gboolean has_limit =
      MAX (from->speed, to.speed) <= STILL
      && !ncl_box_has (continuation->home, self->equations.n, step->place, 0);
  if (has_limit || (self->curve.spurious && !to.at.borders))
    return end_at (self, &to, NCL_LOCUS_END_NATURAL);
  emit (self, &to);
  self->here = to;
  memcpy (self->tangent, step->tangent, continuation->size * sizeof (double));
  ncl_locus_equations_renew (&self->equations, &to.at, to.heading);
  return INFINITY;
}

/* For a curve whose steps have come to an end by themselves. */
static NclLocusEnd
judge_end (const NclLocusTracer *self)
{
  const NclLocusEquations *equations = &self->equations;
  NclLocusEnd end = NCL_LOCUS_END_UNFINISHED;

  /* A smooth fold that runs into a corner meets a fold along it. */
  ncl_family_move (equations->family, self->here.at.values);
  if (equations->type == NCL_BIFURCATION_FOLD && equations->corner < 0
      && ncl_corners_find (equations->corners, self->here.at.place) >= 0)
    return NCL_LOCUS_END_NATURAL;
  for (guint i = 0; i < equations->n + 2; i++) {
    const NclRange region = equations->region[i];
    const double wall = self->tangent[i] > 0 ? region.hi : region.lo,
                 near = BEFORE_BORDER * ncl_range_width (equations->box[i]);

    if (fabs (self->tangent[i]) > STILL && fabs (wall - self->here.at.place[i]) < near) {
      if (i >= equations->n
          || !ncl_range_has (self->domain[i], wall + copysign (near, self->tangent[i])))
        return NCL_LOCUS_END_NATURAL;
      end = NCL_LOCUS_END_OUT_OF_BOX;
    }
  }
  return end;
}

static NclLocusEnd
follow (NclLocusTracer *self, const double *place, const double *tangent)
{
  NclContinuation *continuation = &self->equations.continuation;

  ncl_continuation_visit (continuation, place);
  inspect (self, &self->start, place, tangent, (const double[]){ 0, 0 });
  self->here = self->start;
  memcpy (self->tangent, tangent, continuation->size * sizeof *tangent);
  self->has_left_start = FALSE;
  self->end = NCL_LOCUS_END_UNFINISHED;
  if (self->curve.vertices->len == 0)
    emit (self, &self->start);
  ncl_continuation_follow (continuation, place, tangent);
  return self->end == NCL_LOCUS_END_UNFINISHED ? judge_end (self) : self->end;
}

/* Curves of different fixed points that coincide in the plane are one, unless only the new one
 * borders a stable state. The tip of a pitchfork can pass for a fold. */
static gboolean
is_known (const NclLocusTracer *self, const NclLocusNode *node)
{
  const NclBifurcationType type = self->equations.type;

  for (guint k = 0; k < self->result->curves->len; k++) {
    const NclLocus *curve = ncl_loci_get (self->result, k);
    guint stretch = 0;

    if ((curve->type == type
         || (ncl_bifurcation_is_crossing (curve->type) && ncl_bifurcation_is_singular (type)))
        && ncl_loci_distance_to_curve (self->result, node->values, curve, &stretch) < NCL_ON_LOCUS
        && (ncl_locus_stretch (curve, stretch).borders || !node->borders))
      return TRUE;
  }
  return FALSE;
}

/* Moves a tentative seed a little way onto its curve, if there is one. */
static gboolean
leave_double_value (NclLocusTracer *self, NclLocusSeed *seed, double *direction)
{
  NclContinuation *continuation = &self->equations.continuation;
  const guint n = self->equations.n;
  double tangent[NCL_MAX_LOCUS_ORDER], place[NCL_MAX_LOCUS_ORDER];
  NclLocusNode node;

  direction[n] = seed->across[0];
  direction[n + 1] = seed->across[1];
  if (!ncl_continuation_tangent (continuation, seed->place, direction, tangent))
    return FALSE;
  for (int side = -1; side <= 1; side += 2) {
    for (guint i = 0; i < n + 2; i++)
      place[i] =
          seed->place[i] + side * FINE_STEP * tangent[i] * ncl_range_width (continuation->units[i]);
    if (!ncl_continuation_correct (continuation, place, tangent)
        || ncl_box_distance (continuation->units, n + 2, place, seed->place) > 2 * FINE_STEP
        || !ncl_box_within (continuation->region, n + 2, place))
      continue;
    ncl_locus_node_init (&node, &self->equations, place);
    if (node.exists) {
      memcpy (seed->place, place, (n + 2) * sizeof *place);
      memcpy (direction, tangent, (n + 2) * sizeof *tangent);
      return TRUE;
    }
  }
  return FALSE;
}

gboolean
ncl_locus_tracer_trace (NclLocusTracer *self, NclLocusSeed seed, gboolean insist)
{
  NclLocusEquations *equations = &self->equations;
  NclContinuation *continuation = &equations->continuation;
  const guint n = equations->n;
  double along[NCL_MAX_LOCUS_ORDER] = { 0 }, place[NCL_MAX_LOCUS_ORDER],
         tangent[NCL_MAX_LOCUS_ORDER];
  NclLocusNode node;

  along[n] = seed.across[1];
  along[n + 1] = seed.across[0];
  ncl_locus_equations_aim (equations, seed.type, seed.place, seed.across);
  if (seed.tentative && !leave_double_value (self, &seed, along))
    return TRUE;
  memcpy (place, seed.place, sizeof place);

  const gboolean is_regular =
      ncl_continuation_correct (continuation, place, along)
      && ncl_box_distance (continuation->box, n + 2, place, seed.place) < LONGEST_STEP
      && ncl_continuation_tangent (continuation, place, along, tangent);
  ncl_locus_node_init (&node, equations, is_regular ? place : seed.place);

  const gboolean spurious = ncl_family_is_spurious (equations->family, node.place);
  if (node.imperfect || (spurious && !node.borders) || is_known (self, &node) || !node.exists)
    return TRUE;
  if (!is_regular && !insist)
    return FALSE;
  self->curve = (NclLocus){ seed.type,
                            spurious,
                            g_array_new (FALSE, FALSE, sizeof (NclLocusVertex)),
                            { NCL_LOCUS_END_UNFINISHED, NCL_LOCUS_END_UNFINISHED } };
  if (!is_regular)
    emit (self, &(Node){ .at = node });
  for (guint side = 0; side < 2 && is_regular; side++) {
    for (guint i = 0; i < continuation->size; i++)
      tangent[i] = -tangent[i];
    ncl_reverse (self->curve.vertices->data, self->curve.vertices->len, sizeof (NclLocusVertex));
    ncl_locus_equations_aim (equations, seed.type, place, seed.across);
    self->curve.ends[side] = self->curve.ends[0] == NCL_LOCUS_END_CLOSED
                                 ? NCL_LOCUS_END_CLOSED
                                 : follow (self, place, tangent);
  }
  g_array_append_val (self->result->curves, self->curve);
  return is_regular;
}

NclLocusTracer *
ncl_locus_tracer_new (NclFamily *family, const NclRange *domain, NclLoci *result, GArray *seeds)
{
  NclLocusTracer *self = g_new0 (NclLocusTracer, 1);
  NclContinuation *continuation = &self->equations.continuation;

  ncl_locus_equations_init (&self->equations, family, result->sweeps);
  continuation->longest_step = LONGEST_STEP;
  continuation->shortest_step = SHORTEST_STEP;
  continuation->steps_left =
      ncl_afford_count (family->problem, STEPS) * SMALL_ORDER / MAX (family->own.n, SMALL_ORDER);
  continuation->take = take_cb;
  self->domain = domain;
  self->result = result;
  self->seeds = seeds;
  return self;
}

void
ncl_locus_tracer_free (NclLocusTracer *self)
{
  ncl_locus_equations_clear (&self->equations);
  g_clear_pointer (&self->form, ncl_hopf_form_free);
  g_free (self);
}
