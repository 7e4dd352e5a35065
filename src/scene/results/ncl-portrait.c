/* Each solution goes through the place that is farthest from all the curves so far. */
#include "ncl-portrait.h"

#include "ncl-number.h"
#include "ncl-results.h"

/* The places on each side of the view among which it chooses. */
#define SIDE 40
#define MOST_SOLUTIONS 24
/* As shares of the view: a gap that needs no further solution, and a move too small to matter. */
#define NARROW_GAP 0.075
#define SMALL_MOVE 0.01
/* A map's iterates cover nothing, so its starts are a grid with this many on a side. */
#define MAP_SIDE 5
#define START_DIGITS 6

typedef struct {
  guint shown[2]; /* the coordinates of an orbit's points */
  NclSpacing spans[2];
  double gaps[SIDE * SIDE]; /* the squares of the distances to the nearest curve */
} Cover;

/* The two axes are offset differently, to stay off a symmetric model's diagonal. */
static double
fraction_of (guint place, guint axis)
{
  const guint index = axis == 0 ? place % SIDE : place / SIDE;

  return (index + (axis == 0 ? 0.5 : 0.4)) / SIDE;
}

/* A place near an edge counts as half covered, or the first choices would all be corners. */
static void
begin_cover (Cover *self)
{
  for (guint k = 0; k < SIDE * SIDE; k++) {
    const double edge =
        0.5 - MAX (fabs (fraction_of (k, 0) - 0.5), fabs (fraction_of (k, 1) - 0.5));

    self->gaps[k] = pow (NARROW_GAP / 2 + edge, 2);
  }
}

static void
cover (Cover *self, const NclOrbit *orbit)
{
  double last[] = { INFINITY, INFINITY };

  for (guint j = 0; j < orbit->length; j++) {
    const double x = ncl_spacing_fraction (self->spans[0],
                                           ncl_orbit_point (orbit, j)[self->shown[0]]),
                 y = ncl_spacing_fraction (self->spans[1],
                                           ncl_orbit_point (orbit, j)[self->shown[1]]);

    if (MAX (fabs (x - 0.5), fabs (y - 0.5)) > 0.5 || hypot (x - last[0], y - last[1]) < SMALL_MOVE)
      continue;
    last[0] = x;
    last[1] = y;
    for (guint k = 0; k < SIDE * SIDE; k++) {
      const double dx = fraction_of (k, 0) - x, dy = fraction_of (k, 1) - y;

      self->gaps[k] = MIN (self->gaps[k], dx * dx + dy * dy);
    }
  }
}

/* Moves the shown coordinates of a point into the widest gap, unless that is narrow. */
static gboolean
find_gap (const Cover *self, double *point)
{
  guint widest = 0;

  for (guint k = 1; k < SIDE * SIDE; k++)
    widest = self->gaps[k] > self->gaps[widest] ? k : widest;
  for (guint axis = 0; axis < 2; axis++) {
    const NclSpacing span = self->spans[axis];
    const double value = ncl_spacing_at (span, fraction_of (widest, axis)),
                 rounded = ncl_number_round (value, START_DIGITS);

    /* In a deep zoom, rounding would move it out of its gap. */
    point[self->shown[axis]] = CLAMP (
        fabs (rounded - value) < SMALL_MOVE * ncl_spacing_width_at (span, value) ? rounded : value,
        -NCL_LARGEST_VALUE, NCL_LARGEST_VALUE);
  }
  return self->gaps[widest] > NARROW_GAP * NARROW_GAP;
}

static void
spread_solutions (NclScene *scene, const NclResults *results)
{
  const guint n = scene->model->n;
  const GPtrArray *separatrices = results->truth.separatrices;
  NclProblem problem = ncl_results_problem (results, &results->truth);
  g_autoptr (NclFlow) flow = ncl_flow_new (scene->model, problem.values, NCL_ACCURACY_PLOT);
  Cover view = { .shown = { scene->axes[0], n > 1 ? scene->axes[1] : n } };
  double point[NCL_MAX_ORDER];

  problem.budget = NCL_DRAFT_BUDGET;
  for (guint axis = 0; axis < 2; axis++) {
    const guint i = view.shown[axis];

    view.spans[axis] =
        i < n ? (NclSpacing){ ncl_scene_meaningful_range (scene, i, results->scopes[0].domain[i]),
                              ncl_scene_is_log (scene, NCL_VARIABLE (i)) }
              : ncl_scene_time_spacing (scene);
  }
  begin_cover (&view);
  for (guint k = 0; separatrices != NULL && k < separatrices->len; k++)
    cover (&view, separatrices->pdata[k]);
  ncl_scene_typical_start (scene, point);
  point[n] = scene->model->t0;
  scene->n_through = 0;
  if (n > 1)
    g_array_set_size (scene->starts, 0);
  for (guint k = 0; n == 1 && k < results->truth.orbits->len; k++)
    cover (&view, results->truth.orbits->pdata[k]);
  for (guint k = 0; k < MOST_SOLUTIONS && (find_gap (&view, point) || k == 0); k++) {
    const double duration =
        n > 1 ? ncl_scene_duration (scene) : ncl_range_width (view.spans[1].range);

    (n > 1 ? ncl_scene_add_start : ncl_scene_add_through) (scene, point, NULL);
    for (int direction = -1; direction <= 1; direction += 2) {
      g_autoptr (NclOrbit) orbit = ncl_orbit_solve_from (
          &problem, flow, point, direction * duration, direction < 0 && n > 1 ? 1 : INFINITY);

      cover (&view, orbit);
    }
  }
  scene->selected = 0;
}

void
ncl_scene_fill_portrait (NclScene *self)
{
  const NclModel *model = self->model;
  const gboolean is_flow = model->n > 1 && !model->is_map;
  const NclParts curves = is_flow && model->autonomous ? NCL_NEED (SEPARATRICES) : 0;

  self->view = NCL_VIEW_PHASE;
  ncl_scene_settle (self);

  g_autoptr (NclResults) results = ncl_results_compute (
      self, (NclNeeds){ ncl_scene_has_slopes (self) ? NCL_NEED (ORBITS) : curves, 0 },
      NCL_DRAFT_BUDGET, NULL, NULL);
  if (model->is_map)
    ncl_scene_fill_domain (self, MAP_SIDE, results->scopes[0].domain);
  else
    spread_solutions (self, results);
  if (is_flow)
    self->layers |= NCL_BIT (NCL_LAYER_ARROWS) | NCL_BIT (NCL_LAYER_BACKWARD)
                    | NCL_BIT (NCL_LAYER_SEPARATRICES);
}
