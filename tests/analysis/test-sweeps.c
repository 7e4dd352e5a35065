/* Orbit diagrams and regime maps, and that no result depends on the number of threads. */
#include "ncl-diagram.h"
#include "ncl-lane-exponents.h"
#include "ncl-lyapunov.h"
#include "ncl-regime-comparison.h"
#include "study.h"

static NclDiagram *
draw_diagram (const Study *study, const char *sweep, guint columns)
{
  return ncl_diagram_new (&study->problem,
                          &(NclDiagramSpec){ .sweep = study_sweep (study, sweep),
                                             .columns = columns,
                                             .starts = study->start,
                                             .n_starts = 1,
                                             .discard = 2000,
                                             .kind = study->map->kind == NCL_MAP_FLOW
                                                         ? NCL_KEEP_EXTENTS
                                                         : NCL_KEEP_ITERATES,
                                             .keep = 200,
                                             .lyapunov_steps = 2000 });
}

/* With r·Δt = s, Euler's two-cycle is (2 + s ± √(s² − 4))/2s and its multiplier 5 − s². */
static void
test_cascade (void)
{
  g_autoptr (Study) study =
      study_new (&(StudySpec){ .model = "logistic", .scheme = "euler", .dt = 1, .start = "x=0.3" });
  g_autoptr (NclDiagram) diagram = draw_diagram (study, "r=1.5:3.1", 17);
  const float *pair = diagram->values + (gsize)7 * diagram->keep;

  assert_near ((double)diagram->values[0], 1, 1e-6);
  assert_near (diagram->lyapunov[0], -G_LN2, 1e-6);
  assert_near ((double)MAX (pair[0], pair[1]), (4.2 + sqrt (0.84)) / 4.4, 1e-6);
  assert_near ((double)MIN (pair[0], pair[1]), (4.2 - sqrt (0.84)) / 4.4, 1e-6);
  g_assert_true (isnan (pair[2]));
  assert_near (diagram->lyapunov[7], log (0.16) / 2, 1e-5);
  assert_near (diagram->lyapunov[15], G_LN2, 0.01);
  g_assert_cmpfloat (diagram->diverged[16], ==, 1);
}

static void
test_no_cascade (void)
{
  g_autoptr (Study) study =
      study_new (&(StudySpec){ .model = "logistic", .scheme = "neds", .dt = 1, .start = "x=0.3" });
  g_autoptr (NclDiagram) diagram = draw_diagram (study, "r=1:4", 4);

  for (gsize k = 0; k < 4; k++) {
    assert_near ((double)diagram->values[k * diagram->keep], 1, 1e-6);
    assert_near (diagram->lyapunov[k], -1 - (double)k, 1e-6);
  }
}

/* The exponent of a linear map is the logarithm of its largest multiplier, from any start. */
static void
test_exponents_of_several_starts (void)
{
  g_autoptr (Study) study = study_new (
      &(StudySpec){ .model = "x(t+1)=a*x+y;y(t+1)=0.001*y;par a=0.5", .box = "x=-1:1,y=-1:1" });
  const NclSweep sweep = study_sweep (study, "a=0.01:0.99");
  g_autoptr (NclDiagram) diagram = ncl_diagram_new (
      &study->problem, &(NclDiagramSpec){ .sweep = sweep,
                                          .columns = 86,
                                          .starts = (const double[]){ 1, 1, 0, 0, -1, 0.5 },
                                          .n_starts = 3,
                                          .keep = 10,
                                          .lyapunov_steps = 500 });

  for (guint k = 0; k < diagram->columns; k++)
    assert_near (diagram->lyapunov[k], log (ncl_diagram_column_value (sweep, 86, k)), 1e-12);
}

static const StudySpec exponent_studies[] = {
  { .model = "x(t+1)=x*exp(p*(1-x));par p=3;init x=0.5" },
  { .model = "x'=y;y'=-sin(x)-0.2*y+p*cos(t);par p=1;init x=1",
    .box = "x=-4:4,y=-4:4",
    .scheme = "rk4",
    .dt = 0.2 },
  { .model = "x'=x*(p-y);y'=y*(x-1);par p=1;init x=2,y=1", .scheme = "nsfd", .dt = 0.1 },
};

static void
test_exponents_in_lanes (void)
{
  for (guint k = 0; k < G_N_ELEMENTS (exponent_studies); k++) {
    g_autoptr (Study) study = study_new (&exponent_studies[k]);
    const NclSweep sweep = study_sweep (study, "p=2:3");
    g_autoptr (NclSeedGrid) seeds = ncl_map_needs_equilibria (study->map, study->problem.phi)
                                        ? ncl_seed_grid_new (&study->problem, &sweep, 1, 7)
                                        : NULL;
    g_autoptr (NclFamily) family = ncl_family_new (&study->problem, &sweep, 1, seeds);
    g_autoptr (NclLaneExponents) lanes = ncl_lane_exponents_new (family);
    g_autoptr (NclStepper) single = ncl_stepper_new (study->map, study->problem.values,
                                                     family->own.slow, family->own.n_slow, FALSE);
    double alone[11], together[G_N_ELEMENTS (alone)];

    for (guint lane = 0; lane < G_N_ELEMENTS (alone); lane++) {
      ncl_family_move (family, &(double){ 2.05 + 0.1 * lane });
      ncl_stepper_load (single, 0, study->start);
      ncl_stepper_set_slow (single, 0, family->values);
      ncl_stepper_prepare (single);
      ncl_lane_exponents_load (lanes, lane, ncl_stepper_states (single));
      alone[lane] = ncl_lyapunov_exponent (family, single, 400);
    }
    ncl_lane_exponents_measure (lanes, G_N_ELEMENTS (alone), 400, together);
    for (guint lane = 0; lane < G_N_ELEMENTS (alone); lane++)
      assert_near (together[lane], alone[lane], 1e-10);
  }
}

/* Steps are left out once all the lanes repeat, and the orbits must end where they would have. */
static void
test_recurrence (void)
{
  static const struct {
    const char *model;
    double x[2]; /* in each column, after 2051 steps */
  } rows[] = {
    { "x(t+1)=y;y(t+1)=-x-y;par p=1;init x=1,y=2", { -3, -3 } },
    { "x(t+1)=y;y(t+1)=(1+y)/x;par p=1;init x=1,y=2", { 2, 2 } },
    { "x(t+1)=if(y==2)then(-x)else(x);y(t+1)=min(y+1/1024,2);par p=1;init x=1,y=1", { -1, -1 } },
    { "x(t+1)=x+heav(t-2000);y(t+1)=y;par p=1", { 51, 51 } },
    { "x(t+1)=x+p;y(t+1)=y;par p=1", { 0, 2051 } },
  };

  for (guint k = 0; k < G_N_ELEMENTS (rows); k++) {
    g_autoptr (Study) study =
        study_new (&(StudySpec){ .model = rows[k].model, .box = "x=-4:4,y=-4:4" });
    g_autoptr (NclDiagram) diagram =
        ncl_diagram_new (&study->problem, &(NclDiagramSpec){ .sweep = study_sweep (study, "p=0:1"),
                                                             .columns = 2,
                                                             .starts = study->start,
                                                             .n_starts = 1,
                                                             .discard = 2050,
                                                             .kind = NCL_KEEP_STATES,
                                                             .keep = 1 });

    g_assert_cmpfloat (diagram->states[0], ==, rows[k].x[0]);
    g_assert_cmpfloat (diagram->states[2], ==, rows[k].x[1]);
  }
}

static void
test_cycle_extents (void)
{
  g_autoptr (Study) study = study_new (&(StudySpec){
      .model = "s=p-x^2-y^2;x'=s*x-y;y'=s*y+x;par p=1;init x=0.5", .box = "x=-2:2,y=-2:2" });
  g_autoptr (NclDiagram) diagram = draw_diagram (study, "p=-1:2", 2);

  g_assert_true (isnan (diagram->values[0]));
  assert_near ((double)diagram->values[2], -G_SQRT2, 0.01);
  assert_near ((double)diagram->values[3], G_SQRT2, 0.01);
}

static NclRegimes *
draw_regimes (const Study *study, const char *across, const char *up, guint grid)
{
  return ncl_regimes_new (
      &study->problem, &(NclRegimesSpec){ { study_sweep (study, across), study_sweep (study, up) },
                                          grid,
                                          { 0, study->model->n > 1 },
                                          study->start,
                                          1 });
}

/* Each species can hold its axis alone exactly when b < a² − a for its own b and the other's a. */
static void
test_crowding (gconstpointer scheme)
{
  const guint grid = 20;
  g_autoptr (Study) study = study_new (
      &(StudySpec){ .model = "crowding", .scheme = scheme, .dt = 0.5, .set = "b1=0.75,b2=2" });
  g_autoptr (NclRegimes) regimes = draw_regimes (study, "a1=0:5", "a2=0:5", grid);

  for (guint row = 0; row < grid; row++)
    for (guint column = 0; column < grid; column++) {
      const NclOutcome cell = regimes->cells[row * grid + column];
      const double a1 = 5 * (column + 0.5) / grid, a2 = 5 * (row + 0.5) / grid;
      const guint extinct = (2 < a1 * a1 - a1 ? 1 : 0) | (0.75 < a2 * a2 - a2 ? 2 : 0);

      g_assert_cmpint (cell.regime, ==, extinct == 3 ? NCL_REGIME_COEXISTING : NCL_REGIME_POINT);
      g_assert_cmpuint (cell.extinct, ==, extinct % 3);
    }
}

static void
test_euler_regimes (void)
{
  static const struct {
    const char *steps;
    NclRegime regime;
  } rows[] = { { "dt=1:2", NCL_REGIME_POINT },
               { "dt=2.1:2.3", NCL_REGIME_CYCLE },
               { "dt=2.8:3", NCL_REGIME_CHAOS },
               { "dt=3:4", NCL_REGIME_BLOW_UP } };
  g_autoptr (Study) study =
      study_new (&(StudySpec){ .model = "logistic", .scheme = "euler", .start = "x=0.3" });

  for (guint k = 0; k < G_N_ELEMENTS (rows); k++) {
    g_autoptr (NclRegimes) regimes = draw_regimes (study, "r=0.9:1.1", rows[k].steps, 1);
    g_assert_cmpint (regimes->cells[0].regime, ==, rows[k].regime);
  }
}

/* Stommel's flow f solves f/5 = R/(1 + 6|f|) − 1/(1 + |f|), which has three roots for R from 1.1 to
 * 2.3, two of them close beside the kink at first. */
static void
test_roots_beside_a_kink (void)
{
  const guint grid = 40;
  g_autoptr (Study) study = study_new (&(StudySpec){
      .model = "q=5*abs(R*x-y);x'=(1-x)/6-q*x;y'=1-y-q*y;par R=2", .box = "x=0:1,y=0:1" });
  g_autoptr (NclRegimes) regimes = draw_regimes (study, "R=0:5", "dt=0.1:1", grid);

  for (guint k = 9; k < 18; k++)
    g_assert_cmpint (regimes->cells[k].regime, ==, NCL_REGIME_COEXISTING);
}

/* Just above the threshold s = 3194, between outbreaks the virus falls far below the solver's
 * error, but never below zero. */
static void
test_deep_troughs (void)
{
  const guint grid = 6;
  g_autoptr (Study) study =
      study_new (&(StudySpec){ .model = "T'=s-0.01*T-2.4e-8*V*T;I'=2.4e-8*V*T-I;V'=3000*I-23*V;"
                                        "par s=1e4;init T=1e6,V=0.001" });
  g_autoptr (NclRegimes) regimes = draw_regimes (study, "s=3200:4200", "dt=0.1:1", grid);

  for (guint k = 0; k < grid; k++) {
    g_assert_cmpint (regimes->cells[k].regime, ==, NCL_REGIME_POINT);
    g_assert_false (regimes->cells[k].some_blow_up);
  }
}

/* A linear map has no cycle. Euler's multipliers here have modulus² (1 + hp)² + h², which passes 1
 * in this range, and a turn takes about as many steps as there are between samples. */
static void
test_slow_spirals (void)
{
  const guint grid = 48;
  g_autoptr (Study) study =
      study_new (&(StudySpec){ .model = "x'=p*x-y;y'=p*y+x;par p=-1;init x=0.5",
                               .box = "x=-2:2,y=-2:2",
                               .scheme = "euler" });
  g_autoptr (NclRegimes) regimes =
      draw_regimes (study, "p=-0.051:-0.049", "dt=0.0995:0.1001", grid);

  for (guint k = 0; k < grid * grid; k++)
    g_assert_cmpint (regimes->cells[k].regime, !=, NCL_REGIME_COEXISTING);
}

/* After 2000 steps the orbit is at e^(−2000p), which for the first p is no place to settle. */
static void
test_unfinished_transient (void)
{
  g_autoptr (Study) study =
      study_new (&(StudySpec){ .model = "x(t+1)=x*exp(-p);par p=1;init x=1", .box = "x=0:1" });
  g_autoptr (NclDiagram) diagram = draw_diagram (study, "p=0.0005:0.1", 2);

  g_assert_true (isnan (diagram->values[0]));
  assert_near ((double)diagram->values[diagram->keep], 0, 1e-9);
}

/* The radius is e^(−pn): from one window to the next it loses a tenth, as a cycle's never does. */
static void
test_slow_spiral (void)
{
  g_autoptr (Study) study = study_new (&(StudySpec){
      .model =
          "x(t+1)=exp(-p)*(x*cos(1)-y*sin(1));y(t+1)=exp(-p)*(x*sin(1)+y*cos(1));par p=1;init x=1",
      .box = "x=-1:1,y=-1:1" });
  g_autoptr (NclDiagram) diagram = draw_diagram (study, "p=0:0.0002", 2);

  g_assert_false (isnan (diagram->values[0]));
  g_assert_true (isnan (diagram->values[diagram->keep]));
}

/* The map takes 1/2 to e^(−999), which is 0 in doubles, but its slope there is r. */
static void
test_stranded_at_zero (void)
{
  g_autoptr (Study) study = study_new (
      &(StudySpec){ .model = "x(t+1)=r*x*exp(-2000*x);par r=1;init x=0.5", .box = "x=0:1" });
  g_autoptr (NclDiagram) diagram = draw_diagram (study, "r=0.5:2", 2);

  assert_near ((double)diagram->values[0], 0, 1e-30);
  g_assert_true (isnan (diagram->values[diagram->keep]));
}

static void
test_undefined_column (void)
{
  static const char *const schemes[] = { "reference", "euler", "nsfd" };

  for (guint k = 0; k < G_N_ELEMENTS (schemes); k++) {
    g_autoptr (Study) study = study_new (&(StudySpec){ .model = "x'=x*(1-x/K);par K=1;init x=0.5",
                                                       .box = "x=0:2",
                                                       .scheme = schemes[k],
                                                       .dt = 0.1 });
    g_autoptr (NclDiagram) diagram = draw_diagram (study, "K=0:1", 2);

    g_assert_true (isnan (diagram->values[0]));
    g_assert_cmpfloat (diagram->diverged[0], ==, 0);
  }
}

typedef struct {
  const char *name;
  StudySpec spec;
  const char *across, *up;
  guint grid;
  NclRegime regime;
} Uniform;

#define ROTOR "s=p*(1-x^2-y^2);x'=s*x-y;y'=s*y+x;par p=1;init x=0.5"
#define SQUARE "x=-2:2,y=-2:2"

static const Uniform uniform[] = {
  /* The unit circle attracts, and a turn takes about 63 steps, as two samples do. */
  { "in time with the samples",
    { .model = ROTOR, .box = SQUARE, .scheme = "rk4" },
    "p=0.5:2",
    "dt=0.0996:0.0999",
    12,
    NCL_REGIME_CYCLE },
  /* The radius grows like e^(pt), and passes 10¹² only after 30000 steps or more. */
  { "a slow spiral outward",
    { .model = "x'=p*x-y;y'=p*y+x;par p=1;init x=0.5", .box = SQUARE, .scheme = "rk4" },
    "p=0.002:0.009",
    "dt=0.09:0.1",
    4,
    NCL_REGIME_BLOW_UP },
  /* Nearby orbits part by more than e¹⁶ here too, although nothing is folded back. */
  { "stretching without chaos",
    { .model = "x'=p*x-y;y'=p*y+x;par p=1;init x=1e-30", .box = SQUARE, .scheme = "rk4" },
    "p=0.025:0.05",
    "dt=0.09:0.1",
    4,
    NCL_REGIME_BLOW_UP },
  /* Its orbits keep x² + y², but the longest run covers far less than twice the total. */
  { "too short for chaos to show",
    { .model = "x'=-p*y;y'=p*x;z'=-z;par p=1;init x=1;@ total=1e5",
      .box = SQUARE ",z=-2:2",
      .scheme = "rk4" },
    "p=1:2",
    "dt=0.01:0.02",
    1,
    NCL_REGIME_UNDECIDED },
  { "long enough",
    { .model = "x'=-p*y;y'=p*x;z'=-z;par p=1;init x=1;@ total=10",
      .box = SQUARE ",z=-2:2",
      .scheme = "rk4" },
    "p=1:2",
    "dt=0.01:0.02",
    1,
    NCL_REGIME_CYCLE },
  /* The only fixed points are a saddle and a source. */
  { "underflow to a saddle",
    { .model = "lotka-volterra", .scheme = "nsfd" },
    "d=0.7:0.8",
    "dt=0.09:0.11",
    1,
    NCL_REGIME_UNDECIDED },
};

static void
test_uniform (gconstpointer data)
{
  const Uniform *row = data;
  g_autoptr (Study) study = study_new (&row->spec);
  g_autoptr (NclRegimes) regimes = draw_regimes (study, row->across, row->up, row->grid);

  for (guint k = 0; k < row->grid * row->grid; k++)
    g_assert_cmpint (regimes->cells[k].regime, ==, row->regime);
}

static char *
digest_with_threads (const char *count)
{
  g_autoptr (GChecksum) sum = g_checksum_new (G_CHECKSUM_SHA256);
  g_autoptr (Study) study =
      study_new (&(StudySpec){ .model = "crowding", .scheme = "euler", .dt = 1.7 });

  g_assert_true (g_setenv ("NULLCLINE_THREADS", count, TRUE));

  g_autoptr (NclBasins) basins = study_basins (study, 96);
  g_autoptr (NclBranches) branches =
      ncl_branches_find (&study->problem, study_sweep (study, "a1=0:4"), NULL);
  g_autoptr (NclRegimes) regimes = draw_regimes (study, "a1=0:4", "dt=0.5:2", 24);
  g_autoptr (NclDiagram) diagram = draw_diagram (study, "dt=0.5:2", 200);
  g_autoptr (Study) chaos =
      study_new (&(StudySpec){ .model = "x(t+1)=x*exp(r*(1-x));par r=3;init x=0.5" });
  g_autoptr (NclDiagram) with_functions = draw_diagram (chaos, "r=2.7:3.5", 129);
  g_checksum_update (sum, (const guchar *)with_functions->lyapunov,
                     (gssize)(with_functions->columns * sizeof (double)));
  g_checksum_update (sum, basins->cells, (gssize)basins->rows * basins->columns);
  g_checksum_update (sum, (const guchar *)branches->curves->points->data,
                     (gssize)(branches->curves->points->len * sizeof (double)));
  g_checksum_update (sum, (const guchar *)diagram->lyapunov,
                     (gssize)(diagram->columns * sizeof (double)));
  for (guint k = 0; k < regimes->grid * regimes->grid; k++)
    g_checksum_update (
        sum, (const guchar[]){ (guchar)regimes->cells[k].regime, regimes->cells[k].extinct }, 2);
  return g_strdup (g_checksum_get_string (sum));
}

static void
test_threads (void)
{
  g_autofree char *many = digest_with_threads ("5"), *one = digest_with_threads ("1");

  g_assert_cmpstr (many, ==, one);
}

static void
test_cancelled (void)
{
  g_autoptr (Study) study = study_new (&(StudySpec){ .model = "crowding" });
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();

  g_cancellable_cancel (cancellable);
  study->truth.cancellable = cancellable;

  g_autoptr (NclBranches) branches =
      ncl_branches_find (&study->truth, study_sweep (study, "a1=0:4"), NULL);
  g_autoptr (NclBasins) basins = study_basins (study, 100);
  g_assert_cmpuint (ncl_curves_count (branches->curves), ==, 0);
  g_assert_cmpfloat (basins->undecided, ==, 1);
}

/* Of four cells where the ODE has two attractors, the scheme has one in three. Only where its
 * orbits have settled is that a difference. */
static void
test_unsettled_regimes (void)
{
  const NclOutcome two = { .regime = NCL_REGIME_COEXISTING }, one = { .regime = NCL_REGIME_POINT },
                   open = { .regime = NCL_REGIME_POINT, .is_unsettled = TRUE };
  const NclRegimes truth = { .grid = 2, .cells = (NclOutcome[]){ two, two, two, two } },
                   scheme = { .grid = 2, .cells = (NclOutcome[]){ two, one, open, open } };
  const NclRegimesDifference shares = ncl_regimes_compare (&scheme, &truth),
                             reversed = ncl_regimes_compare (&truth, &scheme);

  g_assert_cmpfloat (shares.differs, ==, 0.25);
  g_assert_cmpfloat (shares.undecided, ==, 0.5);
  g_assert_cmpfloat (reversed.differs, ==, 0.25);
  g_assert_cmpfloat (reversed.unknown, ==, 0.5);
}

/* Lorenz's chaos is transient below ρ = 24.06, but outlasts a scheme's run from about 22. A scheme
 * as accurate as this has the ODE's regimes. */
static void
test_transient_regimes (void)
{
  g_autoptr (Study) study =
      study_new (&(StudySpec){ .model = "lorenz", .scheme = "rk4", .dt = 0.005 });
  const NclRegimesSpec spec = { { study_sweep (study, "rho=20:23.5"),
                                  study_sweep (study, "dt=0.004:0.008") },
                                8,
                                { 0, 2 },
                                (const double[]){ 1, 1, 1, -3, 2, 30 },
                                2 };
  g_autoptr (NclRegimes) truth = ncl_regimes_new (&study->truth, &spec),
                         own = ncl_regimes_new (&study->problem, &spec);
  const NclRegimesDifference shares = ncl_regimes_compare (own, truth);

  g_assert_cmpfloat (shares.differs, ==, 0);
  g_assert_cmpfloat (shares.undecided, >, 0);
}

/* The logistic map's fixed point flips at r = 3, and it blows up past 4. Below 3.5699 it has
 * cycles, and from 3.8284 to 3.8495 a window of them that is two cells wide. */
static void
test_fine_regimes (void)
{
  const guint grid = 120;
  g_autoptr (Study) study =
      study_new (&(StudySpec){ .model = "x(t+1)=r*x*(1-x)+0*q;par r=3,q=1", .box = "x=0:1" });
  const NclRegimesSpec spec = { { study_sweep (study, "r=2.9:4.1"), study_sweep (study, "q=0:1") },
                                grid,
                                { 0, 0 },
                                (const double[]){ 0.3, 0.45 },
                                2 };
  g_autoptr (NclRegimes) map = ncl_regimes_new (&study->truth, &spec);

  for (guint k = 0; k < grid * grid; k++) {
    const double r = 2.9 + 1.2 * (k % grid + 0.5) / grid;

    if (r < 3 || r > 4)
      g_assert_cmpint (map->cells[k].regime, ==, r < 3 ? NCL_REGIME_POINT : NCL_REGIME_BLOW_UP);
    else if (r < 3.5699 || (r > 3.8284 && r < 3.8495))
      g_assert_cmpint (map->cells[k].regime, ==, NCL_REGIME_CYCLE);
    else if (r > 3.97)
      g_assert_cmpint (map->cells[k].regime, ==, NCL_REGIME_CHAOS);
  }
}

int
main (int argc, char **argv)
{
  /* The pool of threads takes its size once, from the first work that it gets. */
  g_setenv ("NULLCLINE_THREADS", "5", TRUE);
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/sweeps/cascade", test_cascade);
  g_test_add_func ("/sweeps/no-cascade", test_no_cascade);
  g_test_add_func ("/sweeps/cycle-extents", test_cycle_extents);
  g_test_add_data_func ("/sweeps/crowding/ode", NCL_REFERENCE, test_crowding);
  g_test_add_data_func ("/sweeps/crowding/nsfd", "nsfd", test_crowding);
  g_test_add_func ("/sweeps/euler-regimes", test_euler_regimes);
  g_test_add_func ("/sweeps/roots-beside-a-kink", test_roots_beside_a_kink);
  g_test_add_func ("/sweeps/deep-troughs", test_deep_troughs);
  g_test_add_func ("/sweeps/slow-spirals", test_slow_spirals);
  g_test_add_func ("/sweeps/unfinished-transient", test_unfinished_transient);
  g_test_add_func ("/sweeps/slow-spiral", test_slow_spiral);
  g_test_add_func ("/sweeps/stranded-at-zero", test_stranded_at_zero);
  g_test_add_func ("/sweeps/undefined-column", test_undefined_column);
  ADD_ROWS ("/sweeps/uniform", uniform, test_uniform);
  g_test_add_func ("/sweeps/cancelled", test_cancelled);
  g_test_add_func ("/sweeps/exponents-of-several-starts", test_exponents_of_several_starts);
  g_test_add_func ("/sweeps/exponents-in-lanes", test_exponents_in_lanes);
  g_test_add_func ("/sweeps/recurrence", test_recurrence);
  g_test_add_func ("/sweeps/threads", test_threads);
  g_test_add_func ("/sweeps/unsettled-regimes", test_unsettled_regimes);
  g_test_add_func ("/sweeps/transient-regimes", test_transient_regimes);
  g_test_add_func ("/sweeps/fine-regimes", test_fine_regimes);
  return g_test_run ();
}
