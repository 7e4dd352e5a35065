#include "ncl-recipes.h"

#include "ncl-equilibria.h"
#include "ncl-nuances.h"
#include "ncl-nullclines.h"
#include "ncl-separatrices.h"
#include "ncl-stability.h"
#include "ncl-starts.h"
#include "ncl-sweep-recipes.h"

#include <math.h>
#include <string.h>

/* Operations for all the orbits of a pane in a draft, and the steps that each gets in any case. */
#define DRAFT_OPERATIONS 2e7
#define LEAST_STEPS 2000
/* Fewer orbits than this cost as much, as they fill no more of the processor's vectors. */
#define FEWEST_LANES 16
/* With long steps a run has few; the phase plane goes on to this many, to show where they lead. */
#define LATER_STEPS 300
/* The attractor of a map is a cloud of points, which takes more. */
#define LATER_MAP_STEPS 3000
#define GRAPH_POINTS 800
/* A graph leaps across a pole when it jumps by this share of the view against its trend. */
#define POLE_JUMP 0.05
/* More starts than this are followed backward only briefly. */
#define MANY_STARTS 30
#define MOST_TRUE_ERROR_STEPS 20000

static const NclAllowance FLOW_GRAPH_STRIDE = { 8, 1 }, STABILITY_POINTS = { 200, 800 };
/* Of the points of those curves, on the least budget. */
#define CURVE_SAVING 4

static const double *
starts_of (const NclScene *scene)
{
  return (const double *)(gconstpointer)scene->starts->data;
}

static gpointer
make_equilibria (NclMaking *making)
{
  NclPoints *points = ncl_equilibria_find (&making->problem);

  ncl_nuances_find (&making->problem, points);
  making->final |= points->complete;
  return points;
}

/* The problem over its box and the view together, which `region` receives. */
static NclProblem
cover_view (const NclMaking *making, NclRange *region)
{
  const NclScene *scene = making->scene;
  NclProblem problem = making->problem;

  memcpy (region, problem.box, scene->model->n * sizeof *region);
  for (guint k = 0; k < 2; k++) {
    const NclRange seen = ncl_making_range (making, scene->axes[k]);
    NclRange *side = &region[scene->axes[k]];
    *side = ncl_range_join (*side, seen);
  }
  problem.box = region;
  problem.search = NULL;
  return problem;
}

static gpointer
make_visible (NclMaking *making)
{
  NclRange region[NCL_MAX_VARIABLES];
  const NclProblem problem = cover_view (making, region);
  NclPoints *points = ncl_equilibria_find (&problem);

  ncl_nuances_find (&making->problem, points);
  making->final |= points->complete;
  ncl_points_merge (points, making->truth->equilibria, region);
  return points;
}

static gboolean
are_decided (const GArray *fates)
{
  for (guint k = 0; k < fates->len; k++)
    if (g_array_index (fates, NclFate, k).kind != NCL_FATE_POINT
        && g_array_index (fates, NclFate, k).kind != NCL_FATE_FAILED)
      return FALSE;
  return TRUE;
}

static gpointer
make_fates (NclMaking *making)
{
  const NclScene *scene = making->scene;

  return ncl_fates_find (&making->problem, making->truth->equilibria, starts_of (scene),
                         ncl_scene_count_starts (scene), ncl_scene_duration (scene));
}

static gpointer
make_field (NclMaking *making)
{
  const NclScene *scene = making->scene;
  const guint n = scene->model->n,
              count = n == 1 ? NCL_FIELD_SIDE : NCL_FIELD_SIDE * NCL_FIELD_SIDE;
  double *field = g_new0 (double, 2 * (gsize)n * count);

  for (guint axis = 0; axis < n; axis++) {
    const NclSpacing span = ncl_making_span (making, scene->axes[axis]);

    for (guint k = 0; k < count; k++) {
      const guint place = axis == 0 ? k % NCL_FIELD_SIDE : k / NCL_FIELD_SIDE;
      field[scene->axes[axis] * count + k] = ncl_spacing_at (span, (place + 0.5) / NCL_FIELD_SIDE);
    }
  }
  ncl_rates_at (&making->problem, field, count, field + (gsize)n * count);
  making->final = TRUE;
  return field;
}

/* A curve through the points (x, y), broken where y is undefined or leaps across a pole. */
static NclCurves *
join_samples (const double *x, const double *y, NclRange view)
{
  NclCurves *curves = ncl_curves_new (2);

  for (guint k = 0; k < GRAPH_POINTS; k++) {
    const gboolean leaps = k > 1 && k + 1 < GRAPH_POINTS
                           && fabs (y[k] - y[k - 1]) > POLE_JUMP * ncl_range_width (view)
                           && (y[k] - y[k - 1]) * (y[k - 1] - y[k - 2]) < 0
                           && (y[k] - y[k - 1]) * (y[k + 1] - y[k]) < 0;

    if (leaps || !isfinite (y[k]))
      ncl_curves_break (curves);
    if (isfinite (y[k]))
      ncl_curves_add (curves, (double[]){ x[k], y[k] });
  }
  ncl_curves_break (curves);
  return curves;
}

static gpointer
make_rate (NclMaking *making)
{
  const NclSpacing view = ncl_making_span (making, 0);
  double x[GRAPH_POINTS], rates[GRAPH_POINTS];

  for (guint k = 0; k < GRAPH_POINTS; k++)
    x[k] = ncl_spacing_at (view, k / (GRAPH_POINTS - 1.0));
  ncl_rates_at (&making->problem, x, GRAPH_POINTS, rates);
  making->final = TRUE;
  return join_samples (x, rates, view.range);
}

static gpointer
make_graph (NclMaking *making)
{
  const NclMap *map = making->problem.map;
  const NclSpacing view =
      map->kind == NCL_MAP_FLOW
          ? ncl_making_span (making, 0)
          : ncl_making_span_over (making, 0, ncl_scene_view_range (making->scene, 0));
  g_autoptr (NclStepper) stepper = ncl_stepper_new (map, making->problem.values, NULL, 0, FALSE);
  const guint stride = map->kind == NCL_MAP_FLOW
                           ? (guint)(ncl_afford_count (&making->problem, FLOW_GRAPH_STRIDE)
                                     / ncl_spare (&making->problem, CURVE_SAVING))
                           : 1;
  double x[GRAPH_POINTS], next[GRAPH_POINTS];

  for (guint k = 0; k < GRAPH_POINTS; k++) {
    x[k] = ncl_spacing_at (view, (k - k % stride) / (double)(GRAPH_POINTS - stride));
    if (k % stride == 0 && !ncl_problem_is_cancelled (&making->problem)) {
      ncl_stepper_load (stepper, 0, &x[k]);
      ncl_stepper_advance (stepper, 1, 1);
    }
    next[k] = *ncl_stepper_states (stepper);
  }
  making->final |= stride == 1;
  return join_samples (x, next, view.range);
}

static gpointer
make_separatrices (NclMaking *making)
{
  NclRange region[NCL_MAX_VARIABLES];
  const NclProblem problem = cover_view (making, region);

  return ncl_separatrices_find (&problem, making->truth->visible, making->scope->domain);
}

static gpointer
make_backward (NclMaking *making)
{
  const NclScene *scene = making->scene;
  GPtrArray *orbits = g_ptr_array_new_with_free_func ((GDestroyNotify)ncl_orbit_free);
  g_autoptr (NclFlow) flow = ncl_problem_new_drawing_flow (&making->problem);
  NclProblem brief = making->problem;

  if (ncl_scene_count_starts (scene) > MANY_STARTS)
    brief.budget = MIN (brief.budget, NCL_DRAFT_BUDGET);
  for (guint k = 0; k < ncl_scene_count_starts (scene); k++)
    g_ptr_array_add (orbits, ncl_orbit_solve (&brief, flow, ncl_scene_start (scene, k),
                                              -ncl_scene_duration (scene), 1));
  return orbits;
}

static gpointer
make_slopes (NclMaking *making)
{
  const NclSpacing spans[] = { ncl_making_span_over (making, 0,
                                                     ncl_scene_view_range (making->scene, 0)),
                               ncl_scene_time_spacing (making->scene) };

  return ncl_slopes_new (&making->problem, spans, NCL_FIELD_SIDE);
}

static gpointer
make_through (NclMaking *making)
{
  const NclScene *scene = making->scene;
  const NclRange times = ncl_scene_time_range (scene);
  GPtrArray *orbits = g_ptr_array_new_with_free_func ((GDestroyNotify)ncl_orbit_free);
  g_autoptr (NclFlow) flow = ncl_problem_new_drawing_flow (&making->problem);

  for (guint k = 0; k < 2 * scene->n_through; k++) {
    const double *point = scene->through[k / 2];
    const double duration =
        k % 2 == 0 ? MAX (times.hi - point[1], 0) : MIN (times.lo - point[1], 0);

    g_ptr_array_add (orbits,
                     ncl_orbit_solve_from (&making->problem, flow, point, duration, INFINITY));
  }
  return orbits;
}

static gpointer
make_cycles (NclMaking *making)
{
  return ncl_cycles_find_near (&making->problem, making->truth->equilibria, making->truth->fates,
                               making->before != NULL ? making->before->cycles : NULL);
}

static guint64
affordable_steps (NclMaking *making, guint n_orbits)
{
  const guint64 wanted = MIN (ncl_scene_steps (making->scene), NCL_MAX_DRAWN_STEPS);
  const guint64 affordable =
      (guint64)(fmax (making->problem.budget, NCL_DRAFT_BUDGET) * DRAFT_OPERATIONS
                / ((double)ncl_problem_cost (&making->problem) * MAX (n_orbits, FEWEST_LANES)))
      + LEAST_STEPS;

  return ncl_problem_is_draft (&making->problem) ? MIN (wanted, affordable) : wanted;
}

static gpointer
make_orbits (NclMaking *making)
{
  const NclScene *scene = making->scene;
  const guint count = ncl_scene_count_starts (scene);

  if (making->problem.map->kind == NCL_MAP_FLOW)
    return ncl_orbits_true_given (
        &making->problem, starts_of (scene), count, ncl_scene_duration (scene),
        making->truth->baseline != NULL ? making->truth->baseline->path : NULL);

  const guint64 steps = affordable_steps (making, count);
  const guint later = scene->model->is_map ? LATER_MAP_STEPS : LATER_STEPS;
  const gboolean goes_on = ncl_scene_has_later_steps (scene);
  making->final |= steps == ncl_scene_steps (scene);
  return ncl_orbits_iterate (&making->problem, starts_of (scene), count, steps,
                             goes_on ? later : 0);
}

static gpointer
make_nullcline (NclMaking *making, guint variable)
{
  return ncl_nullclines_find_along (
      &making->problem, variable,
      (const NclSpacing[]){ ncl_making_span (making, 0), ncl_making_span (making, 1) });
}

static gpointer
make_first_nullcline (NclMaking *making)
{
  return make_nullcline (making, 0);
}

static gpointer
make_second_nullcline (NclMaking *making)
{
  return make_nullcline (making, 1);
}

static gpointer
make_verdict (NclMaking *making)
{
  const NclTruth truth = { &making->true_problem, making->truth->equilibria,
                           starts_of (making->scene), making->truth->fates,
                           ncl_scene_duration (making->scene) };
  NclVerdict *verdict = ncl_verdict_new (&making->problem, &truth);

  making->final |= verdict->fixed_points->complete && are_decided (verdict->fates)
                   && are_decided (truth.fates)
                   && !ncl_verdict_may_lose_cycle (verdict, &making->problem);
  return verdict;
}

static gpointer
make_baseline (NclMaking *making)
{
  double start[NCL_MAX_VARIABLES];

  ncl_scene_typical_start (making->scene, start);

  NclBaseline *baseline =
      ncl_baseline_new (&making->problem, start, ncl_scene_duration (making->scene));
  making->final |= baseline->path->status != NCL_RUN_STALLED;
  return baseline;
}

static gpointer
make_price (NclMaking *making)
{
  const NclScene *scene = making->scene;
  NclPrice *price = ncl_price_new (
      &making->problem, making->truth->baseline,
      scene->starts->len > 0 ? MIN (ncl_scene_steps (scene), NCL_MAX_DRAWN_STEPS) : 0,
      scene->starts->len > 0 && making->side->orbits != NULL
          ? making->side->orbits->pdata[scene->selected]
          : NULL);

  making->final |= price->complete;
  return price;
}

static gpointer
make_critical (NclMaking *making)
{
  const double step = ncl_critical_step (&making->problem, making->truth->equilibria);

  making->final |= making->truth->equilibria->transects->len == 0;
  return g_memdup2 (&step, sizeof step);
}

static gpointer
make_stability (NclMaking *making)
{
  return ncl_stability_curves (&making->problem, making->truth->equilibria, making->scene->dt.range,
                               (guint)(ncl_afford_count (&making->problem, STABILITY_POINTS)
                                       * ncl_spare (&making->problem, CURVE_SAVING)));
}

static gpointer
make_along_run (NclMaking *making)
{
  return ncl_yardstick_along_run (&making->problem,
                                  ncl_scene_start (making->scene, making->scene->selected),
                                  affordable_steps (making, 1));
}

static gpointer
make_checkpoints (NclMaking *making)
{
  const NclScene *scene = making->scene;

  return ncl_yardstick_at_checkpoints (&making->problem, ncl_scene_start (scene, scene->selected),
                                       MAX (ncl_scene_duration (scene), scene->dt.range.lo));
}

static gpointer
make_error (NclMaking *making)
{
  return ncl_error_curve (&making->problem, making->truth->along_run,
                          making->problem.map->kind == NCL_MAP_FLOW
                              ? MIN (affordable_steps (making, 1), MOST_TRUE_ERROR_STEPS)
                              : affordable_steps (making, 1));
}

static gpointer
make_convergence (NclMaking *making)
{
  return ncl_convergence_new (&making->problem, making->truth->checkpoints,
                              making->scene->dt.range);
}

static gpointer
make_crossings (NclMaking *making)
{
  const NclScene *scene = making->scene;

  return ncl_crossings_find (&making->problem, scene->cut, starts_of (scene),
                             ncl_scene_count_starts (scene));
}

#define FREE(function) ((GDestroyNotify)(function))

static const NclRecipe recipes[] = {
  [NCL_PART_EQUILIBRIA] = { make_equilibria, FREE (ncl_points_free), .on = 0 },
  [NCL_PART_VISIBLE] = { make_visible, FREE (ncl_points_free), .on = NCL_ON_VIEW,
                         .reads = NCL_NEED (EQUILIBRIA) },
  [NCL_PART_FATES] = { make_fates, FREE (g_array_unref), .on = NCL_ON_STARTS,
                       .reads = NCL_NEED (EQUILIBRIA) },
  [NCL_PART_FIELD] = { make_field, g_free, .on = NCL_ON_VIEW },
  [NCL_PART_RATE] = { make_rate, FREE (ncl_curves_free), .on = NCL_ON_VIEW },
  [NCL_PART_SEPARATRICES] = { make_separatrices, FREE (g_ptr_array_unref), .on = NCL_ON_VIEW,
                              .reads = NCL_NEED (VISIBLE) },
  [NCL_PART_BACKWARD] = { make_backward, FREE (g_ptr_array_unref),
                          .on = NCL_ON_STARTS | NCL_ON_LENGTH },
  [NCL_PART_SLOPES] = { make_slopes, FREE (ncl_slopes_free), .on = NCL_ON_VIEW | NCL_ON_TIME_VIEW },
  [NCL_PART_THROUGH] = { make_through, FREE (g_ptr_array_unref),
                         .on = NCL_ON_THROUGH | NCL_ON_TIME_VIEW },
  [NCL_PART_BASELINE] = { make_baseline, FREE (ncl_baseline_free),
                          .on = NCL_ON_SELECTED | NCL_ON_LENGTH },
  [NCL_PART_ALONG_RUN] = { make_along_run, FREE (ncl_yardstick_free),
                           .on = NCL_ON_STEP_ALWAYS | NCL_ON_SELECTED | NCL_ON_LENGTH },
  [NCL_PART_CHECKPOINTS] = { make_checkpoints, FREE (ncl_yardstick_free),
                             .on = NCL_ON_STEP_RANGE | NCL_ON_SELECTED | NCL_ON_LENGTH },
  [NCL_PART_CYCLES] = { make_cycles, FREE (g_array_unref), .on = NCL_ON_STARTS,
                        .reads = NCL_NEED (EQUILIBRIA), .reads_beyond_plane = NCL_NEED (FATES) },
  [NCL_PART_ORBITS] = { make_orbits, FREE (g_ptr_array_unref),
                        .on = NCL_ON_STEP | NCL_ON_STARTS | NCL_ON_LENGTH | NCL_ON_LATER_STEPS,
                        .may_read.truth = NCL_NEED (BASELINE) },
  [NCL_PART_NULLCLINE_0] = { make_first_nullcline, FREE (ncl_curves_free),
                             .on = NCL_ON_STEP | NCL_ON_VIEW },
  [NCL_PART_NULLCLINE_1] = { make_second_nullcline, FREE (ncl_curves_free),
                             .on = NCL_ON_STEP | NCL_ON_VIEW },
  [NCL_PART_VERDICT] = { make_verdict, FREE (ncl_verdict_free),
                         .on = NCL_ON_STEP_ALWAYS | NCL_ON_STARTS,
                         .reads = NCL_NEED (EQUILIBRIA) | NCL_NEED (FATES) },
  [NCL_PART_PRICE] = { make_price, g_free, .on = NCL_ON_STEP | NCL_ON_SELECTED | NCL_ON_LENGTH,
                       .reads = NCL_NEED (BASELINE), .may_read.panes = NCL_NEED (ORBITS) },
  [NCL_PART_CRITICAL] = { make_critical, g_free, .on = 0, .reads = NCL_NEED (EQUILIBRIA) },
  [NCL_PART_GRAPH] = { make_graph, FREE (ncl_curves_free), .on = NCL_ON_STEP_ALWAYS | NCL_ON_VIEW },
  [NCL_PART_STABILITY] = { make_stability, FREE (ncl_curves_free), .on = NCL_ON_STEP_RANGE,
                           .reads = NCL_NEED (EQUILIBRIA) },
  [NCL_PART_ERROR] = { make_error, FREE (ncl_curves_free),
                       .on = NCL_ON_STEP_ALWAYS | NCL_ON_SELECTED | NCL_ON_LENGTH,
                       .reads = NCL_NEED (ALONG_RUN) },
  [NCL_PART_CONVERGENCE] = { make_convergence, FREE (ncl_convergence_free),
                             .on = NCL_ON_STEP_RANGE | NCL_ON_SELECTED | NCL_ON_LENGTH,
                             .reads = NCL_NEED (CHECKPOINTS) },
  [NCL_PART_BRANCHES] = { ncl_make_branches, FREE (ncl_branches_free),
                          .on = NCL_ON_STEP | NCL_ON_SWEEP,
                          .pane_reads = { .truth = NCL_NEED (BRANCHES) } },
  [NCL_PART_CYCLE_BRANCHES] = { ncl_make_cycle_branches, FREE (ncl_cycle_branches_free),
                                .on = NCL_ON_STEP | NCL_ON_SWEEP | NCL_ON_SELECTED,
                                .own_reads = NCL_NEED (BRANCHES) },
  [NCL_PART_CYCLES_HERE] = { ncl_make_cycles_here, FREE (g_array_unref),
                             .on = NCL_ON_STEP | NCL_ON_SWEEP | NCL_ON_CURSOR | NCL_ON_SELECTED,
                             .own_reads = NCL_NEED (CYCLE_BRANCHES) },
  [NCL_PART_DIAGRAM] = { ncl_make_diagram, FREE (ncl_diagram_free),
                         .on = NCL_ON_STEP | NCL_ON_SWEEP | NCL_ON_STARTS | NCL_ON_AXES
                               | NCL_ON_LYAPUNOV | NCL_ON_LENGTH },
  [NCL_PART_CYCLE_SHIFTS] = { ncl_make_cycle_shifts, FREE (g_array_unref),
                              .on = NCL_ON_STEP | NCL_ON_SWEEP | NCL_ON_SELECTED,
                              .reads = NCL_NEED (CYCLE_BRANCHES) },
  [NCL_PART_BASINS] = { ncl_make_basins, FREE (ncl_basins_free),
                        .on = NCL_ON_STEP | NCL_ON_VIEW | NCL_ON_SLICE,
                        .reads = NCL_NEED (EQUILIBRIA),
                        .pane_reads = { NCL_NEED (BASINS), NCL_NEED (VERDICT) }, .refines = TRUE },
  [NCL_PART_REGIMES] = { ncl_make_regimes, FREE (ncl_regimes_free),
                         .on = NCL_ON_STEP | NCL_ON_SWEEP | NCL_ON_SECOND_SWEEP | NCL_ON_STARTS
                               | NCL_ON_AXES,
                         .refines = TRUE },
  [NCL_PART_REGIME_HERE] = { ncl_make_regime_here, FREE (ncl_regimes_free),
                             .on = NCL_ON_STEP | NCL_ON_SWEEP | NCL_ON_SECOND_SWEEP | NCL_ON_CURSOR
                                   | NCL_ON_STARTS | NCL_ON_AXES },
  [NCL_PART_LOCI] = { ncl_make_loci, FREE (ncl_loci_free),
                      .on = NCL_ON_STEP | NCL_ON_SWEEP | NCL_ON_SECOND_SWEEP },
  [NCL_PART_CROSSINGS] = { make_crossings, FREE (g_ptr_array_unref),
                           .on = NCL_ON_STEP | NCL_ON_STARTS | NCL_ON_CUT },
};

const NclRecipe *
ncl_recipe_of (NclPart part)
{
  return &recipes[part];
}
