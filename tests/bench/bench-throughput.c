/* Euler steps per second on models that never settle, beside XPPAUT and beside plain C. */
#include "bench.h"
#include "ncl-ensemble.h"
#include "ncl-open.h"
#include "ncl-sampling.h"

#include <math.h>

#define STEP 0.002
#define LANES 64
#define ORBIT_STEPS 10000000
#define COLUMNS 800

#ifdef __x86_64__
#define FOR_THIS_PROCESSOR __attribute__ ((target_clones ("avx512f", "avx2", "default")))
#else
#define FOR_THIS_PROCESSOR
#endif

typedef struct {
  double x[LANES], y[LANES], z[LANES], p[LANES];
} Lanes;

FOR_THIS_PROCESSOR static void
lorenz_in_c (Lanes *lanes, guint steps)
{
  for (guint step = 0; step < steps; step++) {
#pragma omp simd
    for (guint k = 0; k < LANES; k++) {
      const double x = lanes->x[k], y = lanes->y[k], z = lanes->z[k];

      lanes->x[k] = x + STEP * (10 * (y - x));
      lanes->y[k] = y + STEP * (lanes->p[k] * x - y - x * z);
      lanes->z[k] = z + STEP * (x * y - 2.5 * z);
    }
  }
}

FOR_THIS_PROCESSOR static void
predation_in_c (Lanes *lanes, guint steps)
{
  for (guint step = 0; step < steps; step++) {
#pragma omp simd
    for (guint k = 0; k < LANES; k++) {
      const double x = lanes->x[k], y = lanes->y[k];

      lanes->x[k] = x + STEP * (x * (1 - x / lanes->p[k]) - x * y / (1 + x));
      lanes->y[k] = y + STEP * (y * (x / (1 + x) - 0.5));
    }
  }
}

typedef struct {
  const char *name, *text;
  NclRange range; /* of the parameter p */
  void (*in_c) (Lanes *lanes, guint steps);
} Subject;

static const Subject subjects[] = {
  { "Lorenz",
    "x'=10*(y-x)\ny'=p*x-y-x*z\nz'=x*y-2.5*z\npar p=28\ninit x=1,y=1,z=1\n"
    "#: box x=-20:20, y=-30:30, z=0:50\n",
    { 27, 35 },
    lorenz_in_c },
  { "predation",
    "x'=x*(1-x/p)-x*y/(1+x)\ny'=y*(x/(1+x)-0.5)\npar p=4\ninit x=1,y=1\n#: box x=0:5, y=0:5\n",
    { 3.5, 5 },
    predation_in_c },
};

/* It keeps one row in 100000, so that it spends its time on the steps. */
static double
rate_of_xppaut (const char *text)
{
  g_autofree char *folder = g_dir_make_tmp ("nullcline-XXXXXX", NULL),
                  *path = g_build_filename (folder, "model.ode", NULL),
                  *output = g_build_filename (folder, "output.dat", NULL), *rows = NULL;
  const char *const argv[] = { "xppaut", "model.ode", "-silent", NULL };

  g_assert_true (g_file_set_contents (path, text, -1, NULL));

  const double seconds = bench_spawn (folder, argv);
  g_assert_true (g_file_get_contents (output, &rows, NULL, NULL));

  g_auto (GStrv) lines = g_strsplit (g_strchomp (rows), "\n", -1);
  g_assert_cmpuint (g_strv_length (lines), ==, ORBIT_STEPS / 100000 + 1);
  bench_remove_folder (folder);
  return ORBIT_STEPS / seconds;
}

static double
rate_in_c (const Subject *subject)
{
  const guint steps = 2000000;
  Lanes lanes;

  for (guint k = 0; k < LANES; k++) {
    lanes.x[k] = lanes.y[k] = lanes.z[k] = 1;
    lanes.p[k] = ncl_range_at (subject->range, (double)k / LANES);
  }

  const double start = bench_cpu ();
  subject->in_c (&lanes, steps);
  g_assert_true (ncl_all_finite (lanes.x, LANES));
  return (double)LANES * steps / (bench_cpu () - start);
}

static NclResults *
prepare (const char *text)
{
  g_autoptr (NclModel) model = ncl_model_parse (text, NULL);
  g_autoptr (NclScene) scene = ncl_scene_new (model, "subject");

  ncl_scene_settle (scene);
  ncl_scene_set_panes (scene, (const char *const[]){ "euler", NULL }, NULL);
  return ncl_results_compute (scene, (NclNeeds){ NCL_NEED (EQUILIBRIA), 0 }, NCL_DRAFT_BUDGET, NULL,
                              NULL);
}

/* As the window computes it, with a check and a point to draw after every step. */
static double
rate_of_orbit (const NclProblem *problem, const double *start)
{
  const double before = bench_cpu ();

  for (guint k = 0; k < ORBIT_STEPS / 100000; k++)
    g_ptr_array_unref (ncl_orbits_iterate (problem, start, 1, 100000, 0));
  return ORBIT_STEPS / (bench_cpu () - before);
}

static double
rate_of_sweep (const NclProblem *problem, NclRange range, guint columns, const char *threads)
{
  const double start[] = { 1, 1, 1 };
  const NclDiagramSpec spec = { .sweep = { .parameter = 0, .range = range },
                                .columns = columns,
                                .starts = start,
                                .n_starts = 1,
                                .discard = 99900,
                                .keep = 100 };

  g_setenv ("NULLCLINE_THREADS", threads, TRUE);

  double (*const clock) (void) = g_str_equal (threads, "1") ? bench_cpu : bench_now;
  const double before = clock ();
  g_autoptr (NclDiagram) diagram = ncl_diagram_new (problem, &spec);
  g_unsetenv ("NULLCLINE_THREADS");
  return columns * 1e5 / (clock () - before);
}

typedef struct {
  NclEnsemble ensemble;
  double steps;
} Tally;

static const double *
load_cb (NclEnsemble *ensemble, guint index, double *state)
{
  ncl_box_point (ensemble->problem->box, ncl_problem_order (ensemble->problem), index, state);
  return NULL;
}

static void
store_cb (NclEnsemble *ensemble, guint index G_GNUC_UNUSED, const NclFate *fate)
{
  ((Tally *)ensemble)->steps += (double)fate->steps;
}

/* The engine of the basins, which also watches each orbit. Only steps that are taken count. */
static double
rate_of_basins (const NclProblem *problem)
{
  Tally tally = { { .problem = problem, .max_steps = 50000, .load = load_cb, .store = store_cb },
                  0 };
  const double before = bench_cpu ();

  ncl_ensemble_run (&tally.ensemble, 0, 2048);
  return tally.steps / (bench_cpu () - before);
}

static void
report_subject (const Subject *subject)
{
  g_autofree char *text = g_strconcat (
      subject->text, "@ meth=euler, dt=0.002, total=20000, nout=100000, bound=1e6\ndone\n", NULL);
  g_autoptr (NclResults) results = prepare (text);
  const NclProblem problem = ncl_results_problem (results, &results->panes[0]);
  const double xppaut = rate_of_xppaut (text), in_c = rate_in_c (subject),
               sweep = rate_of_sweep (&problem, subject->range, COLUMNS, "1");

  g_print (" %s\n", subject->name);
  bench_report ("XPPAUT", xppaut / 1e6, "M steps/s", "");
  bench_report ("one orbit", rate_of_orbit (&problem, (double[]){ 1, 1, 1 }) / xppaut, "x XPPAUT",
                ">= 2");
  bench_report ("sweep, one core", sweep / xppaut, "x XPPAUT", ">= 20");
  bench_report ("basins, one core", rate_of_basins (&problem) / xppaut, "x XPPAUT", ">= 20");
  bench_report ("sweep, two cores", rate_of_sweep (&problem, subject->range, COLUMNS, "2") / sweep,
                "x one", ">= 1.7");
  bench_report ("vectorized C", in_c / sweep, "x sweep", "<= 4");
  bench_report ("sweep, 10 x the columns",
                10 * sweep / rate_of_sweep (&problem, subject->range, 10 * COLUMNS, "1"), "x time",
                "<= about 10");
}

/* With p > 0 the orbit falls through the subnormal numbers; with p near 0 it stays near 1. */
static void
report_decay (void)
{
  g_autoptr (NclResults) results = prepare ("x'=-p*x\npar p=1\ninit x=1\n@ dt=0.01\n");
  const NclProblem problem = ncl_results_problem (results, &results->panes[0]);

  bench_report ("a sweep that decays to zero, beside one that does not",
                rate_of_sweep (&problem, (NclRange){ 1e-6, 2e-6 }, COLUMNS, "1")
                    / rate_of_sweep (&problem, (NclRange){ 1, 3 }, COLUMNS, "1"),
                "x time", "about 1");
}

void
bench_throughput (void)
{
  for (guint k = 0; k < G_N_ELEMENTS (subjects); k++)
    report_subject (&subjects[k]);
  report_decay ();
}
