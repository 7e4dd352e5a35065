/* Whole commands, from their launch to the last line of their file, beside XPPAUT and plain C. */
#include "bench.h"

#include <math.h>
#include <string.h>

#define STEP 0.002
#define LANES 64
/* XPPAUT and `run` keep one row in so many, so that they spend their time on the steps. */
#define ORBIT_STEPS 5000000
#define EVERY 100000
/* The defaults of `orbits`, and a transient that suits so short a step. */
#define COLUMNS 400
#define KEPT 100
#define SHORT_TRANSIENT 1000
#define TRANSIENT 100000
/* The programs take turns, and the best time of each counts. */
#define ROUNDS 3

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
  NclRange range;                           /* of the parameter p, in which no orbit settles */
  void (*in_c) (Lanes *lanes, guint steps); /* or NULL */
  const char *run_target, *orbits_target;
} Subject;

static const Subject subjects[] = {
  { "Morris-Lecar",
    "v'=(p-4.4*(1+tanh((v+1.2)/18))/2*(v-120)-8*w*(v+84)-2*(v+60))/20\n"
    "w'=0.04*((1+tanh((v-2)/30))/2-w)*cosh((v-2)/60)\n"
    "par p=100\ninit v=-40,w=0.05\n#: box v=-80:60, w=0:0.7\n",
    { 100, 200 },
    NULL,
    "",
    ">= 20" },
  { "Rosenzweig-MacArthur",
    "x'=x*(1-x/p)-x*y/(1+x)\ny'=y*(x/(1+x)-0.5)\npar p=4\ninit x=1,y=1\n#: box x=0:5, y=0:5\n",
    { 3.5, 5 },
    predation_in_c,
    ">= 2",
    ">= 40" },
  { "Lorenz",
    "x'=10*(y-x)\ny'=p*x-y-x*z\nz'=x*y-2.5*z\npar p=28\ninit x=1,y=1,z=1\n"
    "#: box x=-20:20, y=-30:30, z=0:50\n",
    { 27, 35 },
    lorenz_in_c,
    ">= 2",
    ">= 20" },
};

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

/* Both programs read the same file. */
static void
write_model (const char *folder, const char *equations)
{
  g_autofree char *path = g_build_filename (folder, "model.ode", NULL),
                  *text = g_strdup_printf (
                      "%s@ meth=euler, dt=%g, total=%g, nout=%d, bound=1e6\ndone\n", equations,
                      STEP, STEP * ORBIT_STEPS, EVERY);

  g_assert_true (g_file_set_contents (path, text, -1, NULL));
}

static guint
count_output_lines (const char *folder)
{
  g_autofree char *path = g_build_filename (folder, "output.dat", NULL), *text = NULL;
  guint count = 0;

  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  for (const char *end = strchr (text, '\n'); end != NULL; end = strchr (end + 1, '\n'))
    count++;
  return count;
}

/* In CPU seconds. Standard output goes to output.dat. */
static double
time_command (const char *folder, guint threads, const char *arguments)
{
  g_autofree char *line =
      g_strdup_printf ("NULLCLINE_THREADS=%u exec \"$0\" %s >output.dat", threads, arguments);

  return bench_spawn (folder, (const char *const[]){ "sh", "-c", line, BENCH_PROGRAM, NULL });
}

static double
rate_of_xppaut (const char *folder)
{
  const double seconds =
      bench_spawn (folder, (const char *const[]){ "xppaut", "model.ode", "-silent", NULL });

  g_assert_cmpuint (count_output_lines (folder), ==, ORBIT_STEPS / EVERY + 1);
  return ORBIT_STEPS / seconds;
}

static double
rate_of_run (const char *folder)
{
  const double seconds =
      time_command (folder, 1, "run model.ode --scheme euler --every " G_STRINGIFY (EVERY));

  g_assert_cmpuint (count_output_lines (folder), ==, ORBIT_STEPS / EVERY + 2);
  return ORBIT_STEPS / seconds;
}

/* The steps that measure the exponents are timed but not counted. With several threads the time is
 * by the clock. */
static double
rate_of_orbits (const char *folder, NclRange range, guint columns, guint discard, guint threads)
{
  g_autofree char *arguments =
      g_strdup_printf ("orbits model.ode --scheme euler --vary p=%g:%g --columns %u --discard %u",
                       range.lo, range.hi, columns, discard);
  const double start = bench_now (), cpu = time_command (folder, threads, arguments),
               seconds = threads == 1 ? cpu : bench_now () - start;

  g_assert_cmpuint (count_output_lines (folder), ==, columns * KEPT + 1);
  return (double)columns * (discard + KEPT) / seconds;
}

static void
report_subject (const char *folder, const Subject *subject)
{
  double xppaut = 0, run = 0, orbits = 0, by_default = 0;

  write_model (folder, subject->text);
  for (guint round = 0; round < ROUNDS; round++) {
    xppaut = fmax (xppaut, rate_of_xppaut (folder));
    run = fmax (run, rate_of_run (folder));
    orbits = fmax (orbits, rate_of_orbits (folder, subject->range, COLUMNS, TRANSIENT, 1));
    by_default =
        fmax (by_default, rate_of_orbits (folder, subject->range, COLUMNS, SHORT_TRANSIENT, 1));
  }
  g_print (" %s\n", subject->name);
  bench_report ("XPPAUT", xppaut / 1e6, "M steps/s", "");
  bench_report ("run --every " G_STRINGIFY (EVERY), run / xppaut, "x XPPAUT", subject->run_target);
  bench_report ("orbits --discard " G_STRINGIFY (TRANSIENT), orbits / xppaut, "x XPPAUT",
                subject->orbits_target);
  bench_report ("orbits with its defaults", COLUMNS * (SHORT_TRANSIENT + KEPT) / by_default * 1000,
                "ms", "");
  if (subject->in_c == NULL)
    return;

  const double wide = rate_of_orbits (folder, subject->range, 10 * COLUMNS, TRANSIENT, 1);
  bench_report ("orbits, 10 x the columns", 10 * orbits / wide, "x time", "<= about 10");
  bench_report ("the same on two cores",
                rate_of_orbits (folder, subject->range, 10 * COLUMNS, TRANSIENT, 2) / wide, "x one",
                ">= 1.7");
  bench_report ("vectorized C, beside the same on one", rate_in_c (subject) / wide, "x orbits",
                "<= 4");
}

/* With p above 4 the orbit falls through the subnormal numbers; with p near 0 it stays near 1. */
static void
report_decay (const char *folder)
{
  write_model (folder, "x'=-p*x\npar p=1\ninit x=1\n");
  bench_report ("orbits that decay to zero, beside those that do not",
                rate_of_orbits (folder, (NclRange){ 1e-6, 2e-6 }, COLUMNS, 10 * TRANSIENT, 1)
                    / rate_of_orbits (folder, (NclRange){ 5, 15 }, COLUMNS, 10 * TRANSIENT, 1),
                "x time", "<= about 1");
}

void
bench_throughput (void)
{
  static const char *const pictures[] = { "export morris-lecar --view bifurcation -o figure.png",
                                          "basins morris-lecar --scheme euler",
                                          "basins rosenzweig-macarthur --scheme euler" };
  g_autofree char *folder = g_dir_make_tmp ("nullcline-XXXXXX", NULL);

  for (guint k = 0; k < G_N_ELEMENTS (subjects); k++)
    report_subject (folder, &subjects[k]);
  g_print (" other commands\n");
  report_decay (folder);
  for (guint k = 0; k < G_N_ELEMENTS (pictures); k++)
    bench_report (pictures[k], time_command (folder, 1, pictures[k]), "CPU s", "");
  bench_remove_folder (folder);
}
