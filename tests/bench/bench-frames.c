/* The time from a slider's change to the finished picture, as the window's worker spends it. */
#include "bench.h"
#include "ncl-cli.h"
#include "ncl-open.h"
#include "ncl-picture.h"
#include "ncl-sampling.h"

#include <math.h>
#include <sys/resource.h>

#define WIDTH 1600
#define HEIGHT 900
#define POSITIONS 200

static void
draw (NclResults *results)
{
  const NclLayout whole = ncl_layout_new (results->scene), *layout = &whole;
  NclCanvas canvas = { .scale = 1, .style = ncl_style_new (FALSE, FALSE, 1) };

  for (guint k = 0; k < layout->n_panels; k++) {
    const guint row = layout->panels[k].row;

    canvas.widths[k] = WIDTH / (int)ncl_layout_count_in_row (layout, row);
    canvas.heights[k] = (int)(HEIGHT * layout->heights[row] / ncl_layout_total_height (layout));
  }
  ncl_picture_free (ncl_picture_new (results, &canvas));
}

/* Returns the milliseconds that it took. */
static double
frame (const NclScene *scene, guint level, NclResults **latest)
{
  const double start = bench_now ();
  NclResults *results = ncl_results_compute (scene, ncl_needs_of_view (scene),
                                             pow (NCL_FINAL_BUDGET, level), *latest, NULL);

  g_clear_pointer (latest, ncl_results_unref);
  *latest = results;
  draw (results);
  return 1000 * (bench_now () - start);
}

/* The 95th percentile of the frames of a drag. `slider` is a parameter's name, or NULL for Δt. */
static double
drag (NclScene *scene, const char *slider, NclRange range, guint positions)
{
  const int parameter =
      slider != NULL ? ncl_model_find_parameter (scene->model, slider) : NCL_SWEEP_DT;
  g_autoptr (GArray) times = g_array_new (FALSE, FALSE, sizeof (double));
  g_autoptr (NclResults) latest = NULL;

  frame (scene, 0, &latest);
  for (guint k = 0; k < positions; k++) {
    ncl_scene_set_value (scene, parameter, ncl_range_at (range, k / (positions - 1.0)), NULL);

    const double time = frame (scene, 0, &latest);
    g_array_append_val (times, time);
  }
  return bench_quantile (times, 0.95);
}

static void
report_drag (const char *name, NclScene *scene, const char *slider, NclRange range,
             const char *target)
{
  if (bench_is_chosen (name))
    bench_report (name, drag (scene, slider, range, POSITIONS), "ms", target);
  ncl_scene_free (scene);
}

/* Euler on two uncoupled logistic equations is chaotic in both for steps from 2.6 to 3, so every
 * orbit criss-crosses the whole pane and none escapes. */
static NclScene *
chaotic_scene (void)
{
  g_autoptr (NclModel) model =
      ncl_model_parse ("x'=x*(1-x)\ny'=0.99*y*(1-y)\n#: box x=0:1.3, y=0:1.3\n", NULL);
  NclScene *scene = ncl_scene_new (model, "chaotic");

  ncl_scene_settle (scene);
  ncl_scene_fill_starts (scene, 5);
  ncl_scene_remove_start (scene, 0);
  ncl_scene_set_length (scene, 2000, TRUE, NULL);
  return scene;
}

static void
report_sharpening (const char *name, NclView view, const char *target)
{
  g_autoptr (NclScene) scene = bench_scene ("mutualism", view);
  g_autoptr (NclResults) latest = NULL;
  double total = 0;

  if (!bench_is_chosen (name))
    return;

  for (guint level = 0; level <= 2; level++)
    total += frame (scene, level, &latest);
  bench_report (name, total, "ms", target);
}

void
bench_frames (void)
{
  const NclRange steps = { 0.01, 0.12 }, benefit = { 0.3, 0.9 };

  report_drag ("mutualism, dragging dt", bench_crowded_scene (), NULL, steps, "<= 16");
  report_drag ("mutualism, dragging a12", bench_crowded_scene (), "a12", benefit, "<= 16");
  report_drag ("mutualism, calm (dt 0.01 to 0.03)", bench_crowded_scene (), NULL,
               (NclRange){ 0.01, 0.03 }, "");
  report_drag ("mutualism, chaotic (dt 0.088 to 0.098)", bench_crowded_scene (), NULL,
               (NclRange){ 0.088, 0.098 }, "<= 2 x calm");
  report_drag ("two logistic equations, calm", chaotic_scene (), NULL, (NclRange){ 0.1, 0.5 }, "");
  report_drag ("two logistic equations, chaotic", chaotic_scene (), NULL, (NclRange){ 2.8, 2.99 },
               "<= 2 x calm");
  report_drag ("orbit diagram, mutualism, dragging a12",
               bench_scene ("mutualism", NCL_VIEW_BIFURCATION), "a12", benefit, "<= 33");
  report_drag ("orbit diagram, budworm, dragging dt", bench_scene ("budworm", NCL_VIEW_BIFURCATION),
               NULL, (NclRange){ 0.5, 2 }, "<= 33");
  report_drag ("basins, first picture, dragging dt", bench_scene ("mutualism", NCL_VIEW_BASINS),
               NULL, steps, "<= 50");
  report_drag ("basins, first picture, dragging a12", bench_scene ("mutualism", NCL_VIEW_BASINS),
               "a12", benefit, "<= 50");
  report_drag ("regimes, first picture, dragging a12", bench_scene ("mutualism", NCL_VIEW_REGIMES),
               "a12", benefit, "<= 50");
  report_sharpening ("basins, complete at 405 x 405 in every pane", NCL_VIEW_BASINS, "<= 1000");
  report_sharpening ("regimes, complete at 216 x 216 in every pane", NCL_VIEW_REGIMES, "");
}

/* The milliseconds for the finished picture, computed from nothing. */
static double
time_picture (guint n_starts, double steps)
{
  g_autoptr (NclScene) scene = bench_crowded_scene ();
  g_autoptr (NclResults) latest = NULL;

  g_array_set_size (scene->starts, 0);
  for (guint k = 0; k < n_starts; k++) {
    double start[2];

    ncl_box_point (scene->box, 2, k, start);
    g_assert_true (ncl_scene_add_start (scene, start, NULL));
  }
  ncl_scene_set_length (scene, steps, TRUE, NULL);
  return frame (scene, 2, &latest);
}

/* The milliseconds for a command whose output is thrown away. */
static double
time_command (const char *line)
{
  g_auto (GStrv) arguments = g_strsplit (line, " ", -1);
  FILE *sink = fopen ("/dev/null", "w");
  NclLaunch launch = { 0 };
  const double start = bench_now ();

  g_assert_cmpint (ncl_cli_run ((const char *const *)arguments, sink, stderr, &launch), ==, 0);
  g_assert_cmpint (fclose (sink), ==, 0);
  return 1000 * (bench_now () - start);
}

static double
peak_megabytes (void)
{
  struct rusage usage;

  getrusage (RUSAGE_SELF, &usage);
  return (double)usage.ru_maxrss / 1024;
}

void
bench_growth (void)
{
  const double brief = time_command ("nullcline run lotka-volterra --scheme kahan --steps 100000"),
               peak = peak_megabytes ();

  bench_report ("run, 10 x the steps",
                time_command ("nullcline run lotka-volterra --scheme kahan --steps 1000000")
                    / brief,
                "x time", "<= about 10");
  bench_report ("run, 10 x the steps: rise in peak memory", peak_megabytes () - peak, "MB", "0");
  time_picture (20, 2000);

  const double base = time_picture (20, 2000);
  bench_report ("picture, 10 x the starts", time_picture (200, 2000) / base, "x time",
                "<= about 10");
  bench_report ("picture, 10 x the steps", time_picture (20, 20000) / base, "x time",
                "<= about 10");
}
