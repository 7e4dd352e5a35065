/* Branches of limit cycles, beside AUTO-07p. */
#include "bench.h"
#include "ncl-results.h"

#include <math.h>

#define REPEATS 7
#define MAX_RUNS 2
#define MAX_FOLDS 3
#define ACCURACY 1e-6 /* relative, in the folds, for which AUTO's settings were chosen */

/* Exact derivatives, folds, Floquet multipliers and their bifurcations; the least output. */
#define ALWAYS "JAC=1, ILP=1, ISP=2, ISW=1, IAD=3, DSMIN=1e-6, RL0=-1, NPR=9999, IID=0\n"
#define STEADY "IPS=1, IRS=0, ICP=[1], NMX=999, DS=1, DSMAX=10, EPSL=1e-7, EPSU=1e-7, EPSS=1e-5"
#define CYCLES "IPS=2, ICP=[1,11], EPSL=1e-4, EPSU=1e-4\n"
#define TIGHT                                                                                      \
  "IPS=2, ICP=[1,11], EPSL=1e-9, EPSU=1e-9, EPSS=1e-7, IRS='HB1', NTST=80, NCOL=5, NMX=999\n"      \
  "DS=0.1, DSMAX=0.5, THL={1:0.01,11:0}, "

typedef struct {
  const char *name;
  const char *runs[MAX_RUNS + 1]; /* each starts from a point of the one before */
  const char *target;
} Plan;

typedef struct {
  const char *id, *text;
  int last_current;
  const char *tight;
  Plan plans[2]; /* NMX ends each at the far Hopf point, where AUTO would turn back */
} Subject;

static const Subject subjects[] = {
  { "morris-lecar",
    "minf = 0.5*(1+tanh((v+1.2)/18))\nwinf = 0.5*(1+tanh((v-v3)/v4))\n"
    "v' = (I-gca*minf*(v-120)-8*w*(v+84)-2*(v+60))/20\nw' = phi*(winf-w)*cosh((v-v3)/(2*v4))\n"
    "par I=90, phi=0.04, gca=4.4, v3=2, v4=30\ninit v=-40, w=0.05\n",
    300,
    TIGHT "STOP=['LP2']",
    { { "Morris-Lecar",
        { CYCLES "IRS='HB1', NTST=6, NCOL=7, DS=0.5, DSMAX=20, EPSS=1e-3, THL={1:0.1,11:0}, "
                 "NMX=50" },
        "<= 1" } } },
  { "hodgkin-huxley",
    "am = 0.1*(v+40)/(1-exp(-(v+40)/10))\nbm = 4*exp(-(v+65)/18)\n"
    "ah = 0.07*exp(-(v+65)/20)\nbh = 1/(1+exp(-(v+35)/10))\n"
    "an = 0.01*(v+55)/(1-exp(-(v+55)/10))\nbn = 0.125*exp(-(v+65)/80)\n"
    "v' = I-gna*m^3*h*(v-50)-36*n^4*(v+77)-0.3*(v+54.4)\n"
    "m' = am*(1-m)-bm*m\nh' = ah*(1-h)-bh*h\nn' = an*(1-n)-bn*n\n"
    "par I=8, gna=120\ninit v=-65, m=0.05, h=0.6, n=0.32\n",
    200,
    TIGHT "STOP=['LP3']",
    { { "Hodgkin-Huxley",
        { CYCLES "IRS='HB1', NTST=15, NCOL=5, DS=0.12, DSMAX=0.12, EPSS=1e-4, THL={1:0,11:0}, "
                 "NMX=99, STOP=['LP2']",
          CYCLES "IRS='LP2', NTST=15, NCOL=6, DS=1, DSMAX=5, EPSS=1e-4, THL={1:0.01,11:0}, "
                 "NMX=29" },
        "<= 1" },
      { "Hodgkin-Huxley, with steps so long that AUTO finds only the folds",
        { CYCLES "IRS='HB1', NTST=25, NCOL=4, DS=1, DSMAX=5, EPSS=1e-4, THL={1:0.01,11:1}, "
                 "NMX=35" },
        "" } } },
};

typedef struct {
  double seconds;
  guint n_points, n_doublings, n_folds;
  double folds[MAX_FOLDS]; /* by rising value */
} Outcome;

typedef struct {
  const Subject *subject;
  char *folder; /* in which AUTO reads and writes its fort.N */
  NclScene *scene;
} Trial;

static void
add_fold (Outcome *outcome, double value)
{
  guint k = outcome->n_folds++;

  g_assert_cmpuint (k, <, MAX_FOLDS);
  for (; k > 0 && outcome->folds[k - 1] > value; k--)
    outcome->folds[k] = outcome->folds[k - 1];
  outcome->folds[k] = value;
}

static void
write_file (const Trial *trial, const char *name, const char *text)
{
  g_autofree char *path = g_build_filename (trial->folder, name, NULL);

  g_assert_true (g_file_set_contents (path, text, -1, NULL));
}

static char *
read_file (const Trial *trial, const char *name)
{
  g_autofree char *path = g_build_filename (trial->folder, name, NULL);
  char *text = NULL;

  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  return text;
}

static void
compile_auto (const Trial *trial)
{
  const char *const script = "gfortran -O2 -fopenmp -o auto \"$1/$2.f90\" \"$1/unused.f90\" "
                             "/usr/lib/auto-07p/lib/*.o";

  bench_spawn (trial->folder, (const char *const[]){ "sh", "-c", script, "sh", BENCH_FORTRAN,
                                                     trial->subject->id, NULL });
}

/* A row of fort.7 holds the branch, which is 0 in a heading, the point, its type, its label and
 * the parameter. */
static void
read_rows (const Trial *trial, Outcome *outcome)
{
  enum { BRANCH, POINT, TYPE, LABEL, VALUE, N_FIELDS };
  enum { FOLD = 5, DOUBLING = 7 };
  g_autofree char *text = read_file (trial, "fort.7");
  g_auto (GStrv) rows = g_strsplit (text, "\n", -1);

  for (char **row = rows; *row != NULL; row++) {
    double fields[N_FIELDS];
    char *rest = *row;

    for (guint k = 0; k < N_FIELDS; k++)
      fields[k] = g_ascii_strtod (rest, &rest);
    outcome->n_points += fields[BRANCH] != 0;
    outcome->n_doublings += fields[BRANCH] != 0 && fields[TYPE] == DOUBLING;
    if (fields[BRANCH] != 0 && fields[TYPE] == FOLD)
      add_fold (outcome, fields[VALUE]);
  }
}

/* Returns its CPU time, and leaves its solutions for the next run to start from. */
static double
run_auto (const Trial *trial, const char *settings)
{
  g_autofree char *constants =
      g_strdup_printf ("NDIM=%u, RL1=%d, " ALWAYS "%s\n", trial->scene->model->n,
                       trial->subject->last_current, settings);

  write_file (trial, "fort.2", constants);

  const double seconds = bench_spawn (trial->folder, (const char *const[]){ "./auto", NULL });
  g_autofree char *solutions = read_file (trial, "fort.8");
  write_file (trial, "fort.3", solutions);
  return seconds;
}

/* After a run for the steady states. */
static Outcome
follow_with_auto (const Trial *trial, const char *const *runs)
{
  Outcome outcome = { 0 };

  for (; *runs != NULL; runs++) {
    outcome.seconds += run_auto (trial, *runs);
    read_rows (trial, &outcome);
  }
  return outcome;
}

/* All that it does not take over from `steady` is the branches of cycles. */
static Outcome
follow_ourselves (const NclResults *steady)
{
  const double start = bench_cpu ();
  g_autoptr (NclResults) results = ncl_results_compute (
      steady->scene, (NclNeeds){ NCL_NEED (CYCLE_BRANCHES), 0 }, NCL_FINAL_BUDGET, steady, NULL);
  Outcome outcome = { .seconds = bench_cpu () - start };
  const NclCycleBranches *cycles = results->truth.cycle_branches;

  g_assert_true (results->truth.branches == steady->truth.branches);
  g_assert_false (ncl_cycle_branches_fall_short (cycles));
  for (guint k = 0; k < cycles->branches->len; k++)
    outcome.n_points += ncl_cycle_branch (cycles, k)->points->len;
  for (guint k = 0; k < cycles->bifurcations->len; k++) {
    const NclCycleBifurcation *found =
        &g_array_index (cycles->bifurcations, NclCycleBifurcation, k);

    outcome.n_doublings += found->type == NCL_CYCLE_DOUBLING;
    if (found->type == NCL_CYCLE_FOLD)
      add_fold (&outcome, found->value);
  }
  return outcome;
}

static double
run_command (const Trial *trial)
{
  g_autofree char *sweep = g_strdup_printf ("I=0:%d", trial->subject->last_current);

  return bench_spawn (trial->folder, (const char *const[]){ BENCH_PROGRAM, "bifurcate", "model.ode",
                                                            "--cycles", "--vary", sweep, NULL });
}

static void
report_outcome (const char *name, const Outcome *outcome, const Outcome *tight)
{
  double error = 0;

  g_assert_cmpuint (outcome->n_folds, ==, tight->n_folds);
  for (guint k = 0; k < tight->n_folds; k++)
    error = MAX (error, fabs (outcome->folds[k] / tight->folds[k] - 1));
  bench_report (name, 1000 * outcome->seconds, "ms", "");
  g_print ("    points %u, doublings %u, folds %u, within %.1e%s\n", outcome->n_points,
           outcome->n_doublings, outcome->n_folds, error,
           error > ACCURACY ? ", which is not accurate enough" : "");
}

/* The programs take turns, so that both meet the same load; which can only add to a time, so the
 * least of each is kept. */
static void
report_plan (const Trial *trial, const Plan *plan, const Outcome *tight)
{
  g_autoptr (NclResults) steady = ncl_results_compute (
      trial->scene, (NclNeeds){ NCL_NEED (BRANCHES), 0 }, NCL_FINAL_BUDGET, NULL, NULL);
  Outcome ours = { .seconds = INFINITY }, theirs = ours;
  double our_whole = INFINITY, their_whole = INFINITY;

  for (guint k = 0; k < REPEATS; k++) {
    const Outcome own = follow_ourselves (steady);
    const double to_hopf = run_auto (trial, STEADY);
    const Outcome other = follow_with_auto (trial, plan->runs);

    ours = own.seconds < ours.seconds ? own : ours;
    theirs = other.seconds < theirs.seconds ? other : theirs;
    our_whole = fmin (our_whole, run_command (trial));
    their_whole = fmin (their_whole, to_hopf + other.seconds);
  }
  g_print (" %s\n", plan->name);
  report_outcome ("AUTO", &theirs, tight);
  report_outcome ("Nullcline", &ours, tight);
  bench_report ("branches of cycles", ours.seconds / theirs.seconds, "x AUTO", plan->target);
  bench_report ("the whole command, beside all AUTO's runs", our_whole / their_whole, "x AUTO", "");
}

static void
report_subject (const Subject *subject)
{
  g_autofree char *folder = g_dir_make_tmp ("nullcline-XXXXXX", NULL);
  g_autoptr (NclModel) model = ncl_model_parse (subject->text, NULL);
  g_autoptr (NclScene) scene = ncl_scene_new (model, subject->id);
  const Trial trial = { subject, folder, scene };

  scene->view = NCL_VIEW_BIFURCATION;
  ncl_scene_set_sweep (scene, 0, (NclSweep){ .range = { 0, subject->last_current } });
  ncl_scene_suit (scene, NCL_CHOICE_LENGTH | NCL_CHOICE_STEP);
  ncl_scene_settle (scene);
  write_file (&trial, "model.ode", subject->text);
  compile_auto (&trial);
  run_auto (&trial, STEADY);

  const Outcome tight = follow_with_auto (&trial, (const char *const[]){ subject->tight, NULL });
  for (guint k = 0; k < G_N_ELEMENTS (subject->plans) && subject->plans[k].name != NULL; k++)
    report_plan (&trial, &subject->plans[k], &tight);
  bench_remove_folder (folder);
}

void
bench_cycles (void)
{
  g_setenv ("OMP_NUM_THREADS", "1", TRUE);
  g_setenv ("NULLCLINE_THREADS", "1", TRUE);
  for (guint k = 0; k < G_N_ELEMENTS (subjects); k++)
    report_subject (&subjects[k]);
  g_unsetenv ("NULLCLINE_THREADS");
}
