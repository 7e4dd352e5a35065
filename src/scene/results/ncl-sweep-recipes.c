#include "ncl-sweep-recipes.h"

#include "ncl-cycles-here.h"
#include "ncl-sampling.h"
#include "ncl-strobe-basins.h"
#include "ncl-strobe-diagram.h"

#include <math.h>
#include <string.h>

static const NclAllowance REGIME_STARTS = { 2, 3 };
/* Below the least budget a diagram's columns go as this power of it, down to half. */
#define COLUMNS_POWER 0.3

gpointer
ncl_make_branches (NclMaking *making)
{
  return ncl_branches_find_near (&making->problem, ncl_scene_view_sweep (making->scene, 0),
                                 ncl_map_is_truth (making->side->map) ? NULL
                                                                      : making->truth->branches,
                                 making->before != NULL ? making->before->branches : NULL);
}

/* Some of the user's starts, then others spread over the box to meet coexisting attractors. */
static void
choose_starts (const NclMaking *making, guint count, double *starts)
{
  const NclScene *scene = making->scene;
  const gsize n = scene->model->n;
  const guint own = MIN (ncl_scene_count_starts (scene), count / 2);
  double selected[NCL_MAX_VARIABLES];

  ncl_scene_typical_start (scene, selected);
  for (guint k = 0; k < count; k++) {
    if (k < own)
      memcpy (starts + k * n, ncl_scene_start (scene, k), n * sizeof *starts);
    else
      ncl_box_point (making->scope->box, (guint)n, k - own, starts + k * n);
    ncl_problem_level (&making->problem, selected, starts + k * n);
  }
}

gpointer
ncl_make_cycle_branches (NclMaking *making)
{
  double start[NCL_MAX_VARIABLES];

  if (making->budget < NCL_LEAST_BUDGET)
    return ncl_cycle_branches_new (&making->problem);
  ncl_scene_typical_start (making->scene, start);
  return ncl_cycle_branches_find (
      &making->problem,
      &(NclCycleSpec){ ncl_scene_view_sweep (making->scene, 0), making->side->branches, start });
}

gpointer
ncl_make_cycles_here (NclMaking *making)
{
  return ncl_cycles_here (&making->problem, ncl_scene_view_sweep (making->scene, 0),
                          making->side->cycle_branches);
}

gpointer
ncl_make_diagram (NclMaking *making)
{
  const NclScene *scene = making->scene;
  double starts[NCL_MAX_DIAGRAM_STARTS * NCL_MAX_VARIABLES];
  const double run = MAX (scene->model->total, ncl_scene_duration (scene));
  const NclSweep sweep = ncl_scene_view_sweep (scene, 0);
  NclDiagramSpec spec = scene->model->autonomous
                            ? ncl_diagram_plan (&making->problem, sweep, run,
                                                ncl_scene_shows (scene, NCL_LAYER_LYAPUNOV))
                            : ncl_strobe_diagram_plan (&making->problem, sweep);

  if (making->budget < NCL_LEAST_BUDGET)
    spec.columns =
        (guint)ceil (spec.columns * pow (making->budget / NCL_LEAST_BUDGET, COLUMNS_POWER));
  spec.variable = scene->axes[0];
  spec.starts = starts;
  choose_starts (making, spec.n_starts, starts);
  return (scene->model->autonomous ? ncl_diagram_new : ncl_strobe_diagram_new) (&making->problem,
                                                                                &spec);
}

gpointer
ncl_make_cycle_shifts (NclMaking *making)
{
  return ncl_cycle_shifts_find (&making->problem, ncl_scene_view_sweep (making->scene, 0),
                                making->truth->cycle_branches);
}

/* From the roughest budget to a draft's by half decades, and then for the final and the finest. */
#define N_DRAFT_GRIDS 7
typedef guint Grids[N_DRAFT_GRIDS + 2];

static guint
choose_grid (const NclMaking *making, const Grids grids)
{
  const double steps = 2 * log10 (making->budget / NCL_ROUGHEST_BUDGET);

  return grids[making->budget < NCL_FINAL_BUDGET
                   ? (int)CLAMP (round (steps), 0, N_DRAFT_GRIDS - 1)
                   : N_DRAFT_GRIDS + (making->budget >= NCL_FINEST_BUDGET)];
}

gpointer
ncl_make_basins (NclMaking *making)
{
  /* Each grid's cell centers are among those of the last two, as the ODE's may already be finer. */
  static const Grids grids = { 3, 5, 9, 15, 15, 27, 45, 135, 405 },
                     forced_grids = { 3, 3, 7, 7, 9, 9, 21, 63, 189 };
  const NclScene *scene = making->scene;
  const guint grid = choose_grid (making, scene->model->autonomous ? grids : forced_grids)
                     * (scene->model->n == 1 ? 4 : 1);
  double base[NCL_MAX_VARIABLES];
  NclSlice slice = { .axes = { scene->axes[0], scene->axes[1] },
                     .grid = scene->basins_grid > 0 ? scene->basins_grid : grid,
                     .base = base };

  ncl_scene_typical_start (scene, base);
  for (guint k = 0; k < 2; k++) {
    const guint i = scene->axes[k];

    slice.region[k] =
        isnan (scene->zoom[i].lo) && !isnan (scene->box[i].lo)
            ? ncl_making_span_over (making, i, ncl_scene_extent (scene, NCL_FIT_STATES, i))
            : ncl_making_span (making, i);
  }
  if (!scene->model->autonomous)
    return ncl_strobe_basins_new (&making->problem, &slice,
                                  ncl_map_is_truth (making->side->map) ? NULL
                                                                       : making->truth->basins);
  if (ncl_map_is_truth (making->side->map))
    return ncl_basins_new (&making->problem, making->truth->equilibria, &slice, NULL);
  return ncl_basins_new (&making->problem, making->side->verdict->fixed_points, &slice,
                         making->truth->basins);
}

static NclRegimes *
find_regimes (const NclMaking *making, const NclSweep *sweeps, guint grid)
{
  const NclScene *scene = making->scene;
  double starts[NCL_MAX_DIAGRAM_STARTS * NCL_MAX_VARIABLES];
  const NclRegimesSpec spec = { { sweeps[0], sweeps[1] },
                                grid,
                                { scene->axes[0], scene->axes[1] },
                                starts,
                                ncl_afford_count (&making->problem, REGIME_STARTS) };

  choose_starts (making, spec.n_starts, starts);
  return ncl_regimes_new (&making->problem, &spec);
}

gpointer
ncl_make_regimes (NclMaking *making)
{
  static const Grids grids = { 4, 6, 8, 10, 12, 16, 24, 72, 216 };
  const NclSweep sweeps[] = { ncl_scene_view_sweep (making->scene, 0),
                              ncl_scene_view_sweep (making->scene, 1) };

  return find_regimes (making, sweeps, choose_grid (making, grids));
}

/* The center of the cursor's cell may be in another regime, as in a window of chaos. */
gpointer
ncl_make_regime_here (NclMaking *making)
{
  NclSweep sweeps[2];

  for (guint k = 0; k < 2; k++) {
    const int parameter = making->scene->sweeps[k].parameter;
    const double value = ncl_scene_slider (making->scene, parameter)->value;

    sweeps[k] = (NclSweep){ parameter, { value, value }, FALSE };
  }
  return find_regimes (making, sweeps, 1);
}

gpointer
ncl_make_loci (NclMaking *making)
{
  const NclSweep sweeps[] = { ncl_scene_view_sweep (making->scene, 0),
                              ncl_scene_view_sweep (making->scene, 1) };

  return ncl_loci_find (&making->problem, sweeps, making->scope->domain);
}
