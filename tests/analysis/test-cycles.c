/* Limit cycles and separatrices. Periods without a closed form are from SciPy's LSODA at a
 * tolerance of 1e-12. */
#include "ncl-cycles.h"
#include "ncl-separatrices.h"
#include "study.h"

#define SQUARE "x=-2:2,y=-2:2"
#define RINGS(s) "r=x^2+y^2;s=" s ";x'=s*x-y;y'=s*y+x"
#define WELLS(level) "x'=y;y'=x-x^3-y*(y^2/2-x^2/2+x^4/4-(" level "))"
#define ROSSLER(c) "x'=-y-z;y'=x+0.2*y;z'=0.2+z*(x-" c ");init x=1,y=1"

typedef struct {
  const char *name, *model, *box;
  guint n_stable, n_unstable;
  double period;
} Cycles;

static const Cycles cycles[] = {
  { "a center", "x'=x*(1-y);y'=y*(x-1)", "x=0:4,y=0:4", 0, 0, 0 },
  { "a weak focus", "x'=y;y'=-x-y^3", SQUARE, 0, 0, 0 },
  { "unstable", RINGS ("5*(r-1)"), SQUARE, 0, 1, 2 * G_PI },
  { "nested", RINGS ("(r-1)*(r-2)*(3-r)"), SQUARE, 2, 1, 2 * G_PI },
  { "close together", RINGS ("(r-1)*(1.1-r)"), SQUARE, 1, 1, 2 * G_PI },
  { "beside a fold", RINGS ("(r-1)*(1.002-r)"), SQUARE, 1, 1, 2 * G_PI },
  { "beside a fold, backward", RINGS ("(r-1)*(r-1.002)"), SQUARE, 1, 1, 2 * G_PI },
  { "beside a homoclinic loop",
    "v'=(35.1-2*(1+tanh((v+1.2)/18))*(v-120)-8*w*(v+84)-2*(v+60))/20;"
    "w'=0.23*((1+tanh((v-12)/17.4))/2-w)*cosh((v-12)/34.8)",
    "v=-80:60,w=0:1", 1, 0, 66.403357 },
  { "a map", "x(t+1)=3.5*x*(1-x);init x=0.3", "x=0:1", 1, 0, 4 },
  { "a map in a window", "x(t+1)=3.835*x*(1-x);init x=0.3", "x=0:1", 1, 0, 3 },
  { "a map just before a flip", "x(t+1)=2.999*x*(1-x);init x=0.3", "x=0:1", 0, 0, 0 },
  { "a chaotic map", "x(t+1)=3.9*x*(1-x);init x=0.3", "x=0:1", 0, 0, 0 },
  { "a quarter turn", "x(t+1)=-y;y(t+1)=x", SQUARE, 0, 0, 0 },
  { "tiny", RINGS ("1e-4-r"), SQUARE, 1, 0, 2 * G_PI },
  { "van der pol", "x'=y;y'=(1-x^2)*y-x", "x=-3:3,y=-3:3", 1, 0, 6.66328686 },
  { "relaxation", "x'=y;y'=100*(1-x^2)*y-x", "x=-3:3,y=-200:200", 1, 0, 162.837071 },
  { "round three points", WELLS ("0.2"), SQUARE, 1, 0, 8.51261455 },
  { "one in each well", WELLS ("-0.1"), SQUARE, 2, 0, 5.23616325 },
  { "a homoclinic loop", WELLS ("0"), SQUARE, 0, 0, 0 },
  { "stiff steps beside the ray", "x'=12*x^2*y-6*x*y^2;y'=-x^3-3*x^2*y+3*x^2+13*x*y+3*x+12*y^2+9*y",
    "x=-3:3,y=-3:3", 0, 0, 0 },
  { "doubled in space", ROSSLER ("3.5"), "x=-10:10,y=-10:10,z=0:10", 1, 0, 11.5452183 },
  { "in space from rest", RINGS ("1-r") ";z'=-z", SQUARE ",z=-1:1", 1, 0, 2 * G_PI },
};

static void
test_cycles (gconstpointer data)
{
  const Cycles *row = data;
  g_autoptr (Study) study = study_new (&(StudySpec){ .model = row->model, .box = row->box });
  g_autoptr (GArray) fates = study->model->n > 2 ? study_true_fates (study) : NULL;
  g_autoptr (GArray) found = ncl_cycles_find (&study->truth, study->equilibria, fates);
  guint n_stable = 0;

  g_assert_cmpuint (found->len, ==, row->n_stable + row->n_unstable);
  for (guint k = 0; k < found->len; k++) {
    const NclCycle *cycle = &g_array_index (found, NclCycle, k);

    n_stable += cycle->stable;
    assert_relative (cycle->period, row->period, 1e-6);
    g_assert_cmpfloat (ncl_box_distance (study->box, study->model->n, cycle->orbit->points,
                                         ncl_orbit_point (cycle->orbit, cycle->orbit->length - 1)),
                       <, 1e-4);
  }
  g_assert_cmpuint (n_stable, ==, row->n_stable);
}

/* The saddle's manifolds are the y axis and the parabola y = x²/3. */
static void
test_separatrices (void)
{
  g_autoptr (Study) study = study_new (&(StudySpec){ .model = "x'=x;y'=-y+x^2", .box = SQUARE });
  g_autoptr (GPtrArray) curves =
      ncl_separatrices_find (&study->truth, study->equilibria, study->scope.domain);
  guint n_stable = 0;

  g_assert_cmpuint (curves->len, ==, 4);
  for (guint c = 0; c < curves->len; c++) {
    const NclOrbit *curve = curves->pdata[c];
    const double *last = ncl_orbit_point (curve, curve->length - 1);
    const gboolean stable = last[2] < 0;

    n_stable += stable;
    g_assert_false (ncl_box_has (study->box, 2, last, 0));
    for (guint k = 0; k < curve->length; k++) {
      const double *point = ncl_orbit_point (curve, k);
      assert_near (stable ? point[0] : point[1], stable ? 0 : point[0] * point[0] / 3, 1e-4);
    }
  }
  g_assert_cmpuint (n_stable, ==, 2);
}

/* By symmetry the basins meet on the diagonal, and the other manifold joins the two survivors. */
static void
test_basin_border (void)
{
  g_autoptr (Study) study =
      study_new (&(StudySpec){ .model = "x'=x*(3-x-2*y);y'=y*(3-2*x-y)", .box = "x=0:4,y=0:4" });
  g_autoptr (GPtrArray) curves =
      ncl_separatrices_find (&study->truth, study->equilibria, study->scope.domain);

  g_assert_cmpuint (curves->len, ==, 4);
  for (guint c = 0; c < curves->len; c++) {
    const NclOrbit *curve = curves->pdata[c];
    const double *last = ncl_orbit_point (curve, curve->length - 1);

    assert_near (fabs (last[0] - last[1]), last[2] < 0 ? 0 : 3, 1e-5);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  ADD_ROWS ("/cycles", cycles, test_cycles);
  g_test_add_func ("/separatrices/parabola", test_separatrices);
  g_test_add_func ("/separatrices/basin-border", test_basin_border);
  return g_test_run ();
}
