#include "ncl-ray-cycles.h"

/* In boxes: how far outside a ray reaches. */
#define RAY_MARGIN 0.25
/* Where the search has no end, a ray goes on past that for this share as many radii again, each
 * this many times the last. */
#define OUTER_RADII 0.25
#define OUTER_GROWTH 1.25
/* The scanning solver's error, as a share of the distance from the center. */
#define SCAN_NOISE 3e-6
#define MAX_REFINEMENTS 40
/* Orbits this share of the radius beside a cycle return in its period, to within the second share.
 */
#define BESIDE_CYCLE 1e-8
#define SIMILAR_PERIOD 0.02

static const NclAllowance RADII = { 10, 56 }, CHASING_TURNS = { 4, 20 };
#define RADII_SAVING 2.5
/* A cycle is looked for within this share of its last radius. */
#define NEAR_GUESS 0.08

/* How much farther out the ray is met after one turn, as a share of the radius; or NaN. */
typedef struct {
  double radius, move, period;
} Turn;

typedef struct {
  NclSection *coarse, fine;
  gboolean is_draft;
  GArray *cycles;
} Scan;

static Turn
take_turn (NclSection *section, double radius)
{
  double state[] = { section->origin[0] + radius, section->origin[1] };
  const double period = ncl_section_return (section, state);

  return (Turn){ radius, isnan (period) ? NAN : (state[0] - section->origin[0]) / radius - 1,
                 period };
}

static gboolean
takes_as_long (NclSection *section, double radius, double period)
{
  return fabs (take_turn (section, radius).period - period) < SIMILAR_PERIOD * period;
}

/* Beside a homoclinic loop orbits nearly close too, but their times of return have no limit, and so
 * depend on the least change of the radius or of the solver. */
static gboolean
has_finite_period (Scan *self, Turn turn)
{
  return takes_as_long (&self->fine, turn.radius * (1 - BESIDE_CYCLE), turn.period)
         && takes_as_long (&self->fine, turn.radius * (1 + BESIDE_CYCLE), turn.period)
         && takes_as_long (self->coarse, turn.radius, turn.period);
}

/* Whether the search ends with this turn, which is kept if it is a cycle. */
static gboolean
ends_search (Scan *self, Turn turn)
{
  const NclRayCycle cycle = { turn.radius, turn.period };

  if (fabs (turn.move) >= (self->is_draft ? SCAN_NOISE : NCL_CLOSED))
    return FALSE;
  if (!isnan (turn.move) && (self->is_draft || has_finite_period (self, turn)))
    g_array_append_val (self->cycles, cycle);
  return TRUE;
}

static double
secant (Turn a, Turn b)
{
  return a.radius + (b.radius - a.radius) * a.move / (a.move - b.move);
}

/* Between a radius that moves out and one that moves in lies an attracting cycle, or a break in the
 * return map. The Illinois method (Dowell and Jarratt, BIT 11, 1971) tells which. */
static void
refine (Scan *self, Turn *ends)
{
  for (int k = 0, last_end = -1; k < MAX_REFINEMENTS; k++) {
    const Turn turn = take_turn (&self->fine, secant (ends[0], ends[1]));
    const int end = (turn.move > 0) == (ends[0].move > 0) ? 0 : 1;

    if (ends_search (self, turn))
      return;
    ends[end] = turn;
    if (end == last_end)
      ends[1 - end].move /= 2;
    last_end = end;
  }
}

/* A cycle may have no radius on its far side, as a second cycle or a separatrix is close behind it.
 * An orbit never passes it, so that is followed toward `limit`, with secants to save turns. */
static void
chase (Scan *self, Turn behind, Turn turn, double limit)
{
  for (guint k = 0; k < ncl_afford_count (self->fine.path.problem, CHASING_TURNS); k++) {
    const double image = turn.radius * (1 + turn.move), leap = secant (behind, turn);
    Turn next = { .move = NAN };

    if ((limit - image) * turn.move <= 0)
      return;
    if ((leap - image) * (limit - leap) > 0)
      next = take_turn (&self->fine, leap);
    if (!(next.move / turn.move < 1))
      next = take_turn (&self->fine, image);
    if (ends_search (self, next) || (k > 0 && next.move / turn.move >= 1))
      return;
    if (next.move * turn.move < 0) {
      refine (self, (Turn[]){ turn, next });
      return;
    }
    behind = turn;
    turn = next;
  }
}

static gboolean
moves (Turn turn, int way)
{
  return way * turn.move > SCAN_NOISE;
}

/* Chases the orbits that go one `way` past `turn`, if they move least there or stop coming back
 * beyond it. It has two neighbors on each side. */
static void
chase_into_lull (Scan *self, const Turn *turn, int way)
{
  const Turn from = turn[-way], past = turn[way];

  if (!moves (*turn, way) || way * past.move < way * turn->move)
    return;
  if (isnan (past.move) || isnan (from.move))
    chase (self, from, *turn, past.radius);
  else if (way * from.move > way * turn->move)
    chase (self, turn[-2 * way], from, past.radius);
}

GArray *
ncl_ray_cycles_find (NclSection *section, NclFlow *precise)
{
  const NclProblem *truth = section->path.problem;
  const gboolean is_open = ncl_problem_search (truth)[0].hi > truth->box[0].hi;
  const guint inner = (guint)ceil (ncl_afford (truth, RADII) * ncl_spare (truth, RADII_SAVING)),
              count = inner + (is_open ? (guint)(OUTER_RADII * inner) : 0);
  const double reach = ncl_range_at (truth->box[0], 1 + RAY_MARGIN) - section->origin[0];
  g_autofree Turn *turns = g_new0 (Turn, count + 4);
  Scan self = { section, *section, ncl_problem_is_draft (truth),
                g_array_new (FALSE, FALSE, sizeof (NclRayCycle)) };

  self.fine.path.flow = self.is_draft ? section->path.flow : precise;
  for (guint k = 1; k < count + 4; k++) {
    const double radius =
        reach * (k <= inner + 1 ? pow ((k - 1.0) / inner, 2) : pow (OUTER_GROWTH, k - 1 - inner));

    turns[k] = k > 1 && k < count + 2 && !ncl_problem_is_cancelled (truth)
                   ? take_turn (section, radius)
                   : (Turn){ radius, NAN, NAN };
  }
  for (guint k = 2, outward = 0; k < count + 2 && !ncl_problem_is_cancelled (truth); k++) {
    if (moves (turns[k], -1) && outward > 0)
      refine (&self, (Turn[]){ turns[outward], turns[k] });
    if (!(fabs (turns[k].move) <= SCAN_NOISE))
      outward = moves (turns[k], 1) ? k : 0;
    chase_into_lull (&self, turns + k, 1);
    /* Inside the first radius orbits slow down toward the center itself. */
    if (k > 2)
      chase_into_lull (&self, turns + k, -1);
  }
  return self.cycles;
}

gboolean
ncl_ray_cycle_find_near (NclSection *section, double radius, NclRayCycle *cycle)
{
  g_autoptr (GArray) found = g_array_new (FALSE, FALSE, sizeof (NclRayCycle));
  Scan self = { section, *section, TRUE, found };
  const Turn turn = take_turn (section, radius);

  if (isnan (turn.move))
    return FALSE;

  const int way = turn.move > 0 ? 1 : -1;
  const Turn beyond = take_turn (section, radius * (1 + way * NEAR_GUESS));
  if (moves (beyond, -way) && !ends_search (&self, turn))
    refine (&self, (Turn[]){ turn, beyond });
  if (found->len > 0)
    *cycle = g_array_index (found, NclRayCycle, 0);
  return found->len > 0;
}
