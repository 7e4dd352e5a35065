#include "ncl-pace.h"

/* Each step that is compared is this factor later than the last, so that an early transient counts
 * however long the run. */
#define SPACING 1.06
/* Gauss–Newton steps each time that the fitted part of the run is doubled, and for the whole. */
#define EARLY_ROUNDS 2
#define LAST_ROUNDS 12
/* None of them changes the pace by more than this factor, and a smaller share ends them. */
#define LARGEST_CHANGE 1.5
#define SETTLED 1e-5
/* Distances are shares of the way that the orbit goes. It follows the path if it stays this near.
 */
#define ON_PATH 0.3
/* A pace varies along the way, so a step may be early or late by this share of the time that the
 * true solution takes over the first half of it. */
#define SLACK 0.5
/* A distance that the straight pieces of the true path could explain. */
#define PATH_ERROR 1e-4
/* Some step must be where the true solution moves this far in the time that it took to get there.
 * A leap straight to rest fits any pace that is high enough. */
#define LEAST_MOTION 0.02

typedef struct {
  const NclOrbit *orbit, *truth;
  const NclRange *box;
  guint n;
} Pair;

typedef struct {
  double correction; /* to the pace */
  double distance;   /* the largest */
  double motion;     /* the largest of speed × time */
} Fit;

static double
elapsed (const NclOrbit *orbit, guint index)
{
  return ncl_orbit_point (orbit, index)[orbit->width - 1] - orbit->points[orbit->width - 1];
}

static double
way_at (const Pair *pair, const NclOrbit *orbit, guint index)
{
  return ncl_box_distance (pair->box, pair->n, orbit->points, ncl_orbit_point (orbit, index));
}

static guint
next_compared (guint index)
{
  return MAX (index + 1, (guint)(index * SPACING));
}

/* How far an orbit gets from its start. */
static double
way_of (const Pair *pair, const NclOrbit *orbit)
{
  double way = 0;

  for (guint k = 1; k < orbit->n_in_run; k = next_compared (k))
    way = fmax (way, way_at (pair, orbit, k));
  return way;
}

/* When an orbit first gets so far, which it must; `index` receives the point after that. */
static double
time_to_go (const Pair *pair, const NclOrbit *orbit, double way, guint *index)
{
  guint k = 1;

  while (way_at (pair, orbit, k) < way)
    k++;

  const double before = way_at (pair, orbit, k - 1);
  *index = k;
  return ncl_range_at ((NclRange){ elapsed (orbit, k - 1), elapsed (orbit, k) },
                       (way - before) / (way_at (pair, orbit, k) - before));
}

/* The first point at or after a time, or the number of points. */
static guint
find_time (const NclOrbit *orbit, double time)
{
  guint low = 1, high = orbit->length;

  while (low < high) {
    const guint middle = (low + high) / 2;

    if (elapsed (orbit, middle) < time)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/* Compares the steps before `end`, as far as the true solution is known. */
static Fit
fit_at (const Pair *pair, double pace, guint end)
{
  double pull = 0, stiffness = 0;
  Fit fit = { 0, NAN, 0 };

  for (guint k = 1; k < end; k = next_compared (k)) {
    const double time = pace * elapsed (pair->orbit, k), weight = next_compared (k) - k;
    const guint after = find_time (pair->truth, time);

    if (after == pair->truth->length)
      break;

    const double *own = ncl_orbit_point (pair->orbit, k),
                 *from = ncl_orbit_point (pair->truth, after - 1),
                 *to = ncl_orbit_point (pair->truth, after);
    const double since = time - elapsed (pair->truth, after - 1),
                 span = to[pair->n] - from[pair->n];
    for (guint i = 0; i < pair->n && span > 0; i++) {
      const double side = ncl_range_width (pair->box[i]), speed = (to[i] - from[i]) / span,
                   gap = (own[i] - from[i] - since * speed) / side, motion = time * speed / side;

      pull += weight * gap * motion;
      stiffness += weight * motion * motion;
      fit.distance = fmax (fit.distance, fabs (gap));
      fit.motion = MAX (fit.motion, fabs (motion));
    }
  }
  fit.correction = stiffness > 0 ? pull / stiffness : 0;
  return fit;
}

static double
refine (const Pair *pair, double pace, guint end, guint rounds)
{
  for (guint round = 0; round < rounds; round++) {
    const double correction = fit_at (pair, pace, end).correction;

    pace *= CLAMP (1 + correction, 1 / LARGEST_CHANGE, LARGEST_CHANGE);
    if (fabs (correction) < SETTLED)
      break;
  }
  return pace;
}

/* On a cycle many paces fit the late steps, so the fit starts from the first stretch of the way and
 * is widened by degrees. */
static double
fit_pace (const Pair *pair, double stretch)
{
  const guint length = pair->orbit->n_in_run;
  guint end = 0;
  double pace = time_to_go (pair, pair->truth, stretch, &end);

  pace /= time_to_go (pair, pair->orbit, stretch, &end);
  for (end++; end < length; end *= 2)
    pace = refine (pair, pace, end, EARLY_ROUNDS);
  return refine (pair, pace, length, LAST_ROUNDS);
}

/* Whether each step is within `reach` of the true solution at about its time. */
static gboolean
stays_near (const Pair *pair, double pace, double slack, double reach)
{
  for (guint k = 1; k < pair->orbit->n_in_run; k = next_compared (k)) {
    const double time = pace * elapsed (pair->orbit, k);
    const guint last = find_time (pair->truth, time + slack);
    guint near = find_time (pair->truth, time - slack) - 1;

    if (last == pair->truth->length && find_time (pair->truth, time) == last)
      break;
    while (ncl_box_distance (pair->box, pair->n, ncl_orbit_point (pair->orbit, k),
                             ncl_orbit_point (pair->truth, near))
           > reach)
      if (++near > MIN (last, pair->truth->length - 1))
        return FALSE;
  }
  return TRUE;
}

NclPace
ncl_pace_measure (const NclOrbit *orbit, const NclOrbit *truth, const NclRange *box)
{
  const Pair pair = { orbit, truth, box, orbit->width - 1 };
  const double way = way_of (&pair, orbit), shared = fmin (way, way_of (&pair, truth));

  if (!(shared > NCL_ROUNDING))
    return (NclPace){ NAN, 0 };

  const double lag = fit_at (&pair, 1, orbit->n_in_run).distance / way;
  if (lag <= PATH_ERROR)
    return (NclPace){ 1, lag };

  const double pace = fit_pace (&pair, shared / 2);
  const Fit fit = fit_at (&pair, pace, orbit->n_in_run);
  const double slack = SLACK * time_to_go (&pair, truth, shared / 2, &(guint){ 0 });
  const gboolean follows =
      fit.motion >= LEAST_MOTION * way && stays_near (&pair, pace, slack, ON_PATH * shared);
  return (NclPace){ follows ? pace : NAN, lag };
}
