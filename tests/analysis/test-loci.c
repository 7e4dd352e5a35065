#include "ncl-loci.h"
#include "study.h"

#define AB ";par a=0.3,b=0.4"
#define LINE "x=-3:3"
#define SQUARE "x=-2:2,y=-2:2"
#define BRUSSELATOR "x'=1-(a+1)*x+x^2*y;y'=a*x-x^2*y" AB
#define LOGISTIC "x'=a*x*(1-x)" AB
#define HOPF(rate) "g=" rate ";x'=g*x-y-x*(x^2+y^2);y'=x+g*y-y*(x^2+y^2)" AB

/* Each curve is its type, a formula in the swept values a and b that vanishes along it, and its two
 * ends in either order. Each landmark is its type and its values. */
typedef struct {
  const char *name, *sweeps[2];
  StudySpec spec;
  const char *curves[3][3], *landmarks[2][3];
} Plane;

static const Plane planes[] = {
  { "a cusp",
    { "a=-1:1", "b=-1:1" },
    { .model = "x'=a+b*x-x^3" AB, .box = LINE },
    .curves = { { "fold", "27*a^2-4*b^3", "natural natural" } },
    .landmarks = { { "cusp", "0", "0" } } },
  { "a cusp in odd units",
    { "a=0:2e-9", "b=-1e6:2e6" },
    { .model = "u=x/1e8-2;x'=1e3*(1e9*a-1+b/1e6*u-u^3)" AB },
    .curves = { { "fold", "27*(1e9*a-1)^2-4*(b/1e6)^3", "natural natural" } },
    .landmarks = { { "cusp", "1e-9", "0" } } },
  { "a fold that ends on a pitchfork",
    { "a=-1:1", "b=-1:1.5" },
    { .model = "x'=a*x+b*x^3-x^5;init x=-0.5" AB },
    .curves = { { "pitchfork", "a", "natural natural" },
                { "fold", "4*a+b^2", "natural natural" } } },
  { "a fold that leaves the domain",
    { "a=-1:1", "b=-1:1.5" },
    { .model = "x'=x*(a+b*x-x^2)" AB, .box = "x=0:3" },
    .curves = { { "transcritical", "a", "natural natural" },
                { "fold", "4*a+b^2", "natural natural" } } },
  { "a fold that leaves the box",
    { "a=-1:5", "b=-1:3" },
    { .model = "x'=a-(x-b)^2-b" AB, .box = "x=-2:2" },
    .curves = { { "fold", "a-b", "leaves-box natural" } } },
  { "a closed fold",
    { "a=-2:2", "b=-2:2" },
    { .model = "x'=1-x^2-a^2-b^2" AB, .box = LINE },
    .curves = { { "fold", "a^2+b^2-1", "closed closed" } } },
  { "a closed Hopf curve",
    { "a=-2:2", "b=-2:2" },
    { .model = HOPF ("0.1-a^2-b^2"), .box = SQUARE },
    .curves = { { "hopf", "a^2+b^2-0.1", "closed closed" } } },
  { "a Hopf curve with a gap",
    { "a=-1:1", "b=-1:1" },
    { .model = HOPF ("a-sqrt(b)/2-0.1"), .box = SQUARE },
    .curves = { { "hopf", "4*(a-0.1)^2-b", "natural unfinished" } } },
  { "a fold at a corner",
    { "a=0:3", "b=0:10" },
    { .model = "x'=a-x*(1+b*abs(1-x))" AB, .box = "x=0:4" },
    .curves = { { "fold", "a-1", "natural natural" },
                { "fold", "a*b-(1+b)^2/4", "natural natural" } } },
  /* Past the point, a = 0 is a line of neutral saddles. */
  { "Bogdanov and Takens",
    { "a=-0.5:0.5", "b=-1:1" },
    { .model = "x'=y;y'=a+b*x+x^2-x*y" AB, .box = SQUARE },
    .curves = { { "fold", "4*a-b^2", "natural natural" },
                { "hopf", "a+max(b,0)", "natural natural" } },
    .landmarks = { { "bogdanov-takens", "0", "0" } } },
  { "Gray and Scott",
    { "a=0.001:0.08", "b=0.001:0.3" },
    { .model = "x'=b*(1-x)-x*y^2;y'=x*y^2-(a+b)*y" AB, .box = "x=0:1,y=0:1" },
    .curves = { { "fold", "4*(a+b)^2-b", "natural natural" },
                { "hopf", "(a+b)^2-b*sqrt(a)", "natural natural" } },
    .landmarks = { { "bogdanov-takens", "0.0625", "0.0625" },
                   { "bautin", "0.03515625", "0.01171875" } } },
  { "Lorenz, whose Hopf points are twins",
    { "a=0:60", "b=5:20" },
    { .model = "x'=b*(y-x);y'=a*x-y-x*z;z'=x*y-8/3*z" AB, .box = "x=-20:20,y=-20:20,z=-1:70" },
    .curves = { { "pitchfork", "a-1", "natural natural" },
                { "hopf", "a-b*(b+17/3)/(b-11/3)", "natural natural" } } },
  { "Henon",
    { "a=-1.5:3.5", "b=-1.2:0.6" },
    { .model = "x(t+1)=1-a*x^2+y;y(t+1)=b*x" AB, .box = "x=-12:12,y=-8:8" },
    .curves = { { "fold", "4*a+(1-b)^2", "natural natural" },
                { "flip", "4*a-3*(1-b)^2", "natural natural" },
                { "neimark-sacker", "b+1+max(a-3,0)", "natural natural" } },
    .landmarks = { { "bogdanov-takens", "-1", "-1" } } },
  { "Euler moves a Hopf point",
    { "a=0.5:3", "dt=0.01:1" },
    { .model = BRUSSELATOR, .box = "x=0:8,y=0:8", .scheme = "euler" },
    .curves = { { "neimark-sacker", "a+b-2", "natural natural" } } },
  { "a repeated flip",
    { "dt=0.1:3", "a=0.1:3" },
    { .model = "x'=1-a*x;y'=a*(x-y)" AB, .box = "x=0:20,y=0:20", .scheme = "euler" },
    .curves = { { "flip", "a*b-2", "natural natural" } } },
  /* Its stability function is 1 at −2, where a false fixed point takes over. */
  { "Heun's border",
    { "a=0.5:2", "dt=0.1:1.1" },
    { .model = LOGISTIC, .box = "x=0.8:1.2", .scheme = "heun" },
    .curves = { { "pitchfork", "a*b-2", "natural natural" } } },
  { "NSFD has no border",
    { "a=0.5:3", "dt=0.1:10" },
    { .model = LOGISTIC, .box = "x=0:2", .scheme = "nsfd" },
    .curves = { { NULL } } },
};

static gboolean
matches (const NclLocus *curve, const char *const *expected)
{
  g_autofree char *text = g_strdup_printf ("a'=%s;b'=0", expected[1]);
  g_autoptr (NclModel) model = setup_model (text);
  g_autofree double *values = ncl_model_values (model, NULL, 1);
  gboolean same = g_str_equal (ncl_bifurcation_id (curve->type), expected[0]), has_ends = FALSE;

  for (guint k = 0; k < curve->vertices->len; k++) {
    memcpy (values, ncl_locus_vertex (curve, k)->values, 2 * sizeof *values);
    same &= fabs (ncl_graph_evaluate (model->graph, model->rates[0], values)) < 1e-6;
  }
  for (guint end = 0; end < 2; end++)
    has_ends |= g_str_has_prefix (expected[2], ncl_locus_end_id (curve->ends[end]))
                && g_str_has_suffix (expected[2], ncl_locus_end_id (curve->ends[1 - end]));
  return same && has_ends;
}

static void
check_curves (const NclLoci *loci, const Plane *row)
{
  guint count = 0;

  for (; count < G_N_ELEMENTS (row->curves) && row->curves[count][0] != NULL; count++) {
    guint n_matching = 0;

    for (guint c = 0; c < loci->curves->len; c++)
      n_matching += matches (ncl_loci_get (loci, c), row->curves[count]) ? 1 : 0;
    g_assert_cmpuint (n_matching, ==, 1);
  }
  g_assert_cmpuint (loci->curves->len, ==, count);
  for (guint c = 0; c < count; c++)
    for (guint k = 1; k < ncl_loci_get (loci, c)->vertices->len; k++) {
      const double *from = ncl_locus_vertex (ncl_loci_get (loci, c), k - 1)->values,
                   *to = ncl_locus_vertex (ncl_loci_get (loci, c), k)->values;

      g_assert_cmpfloat (ncl_loci_distance (loci, to, from, from), <, 0.02);
    }
}

static void
check_landmarks (const NclLoci *loci, const Plane *row)
{
  guint count = 0;

  for (; count < G_N_ELEMENTS (row->landmarks) && row->landmarks[count][0] != NULL; count++) {
    const char *const *expected = row->landmarks[count];
    const double values[] = { g_ascii_strtod (expected[1], NULL),
                              g_ascii_strtod (expected[2], NULL) };
    double least = INFINITY;

    for (guint k = 0; k < loci->landmarks->len; k++)
      if (g_str_equal (ncl_landmark_id (ncl_loci_landmark (loci, k)->type), expected[0]))
        least = fmin (
            least, ncl_loci_distance (loci, ncl_loci_landmark (loci, k)->values, values, values));
    g_assert_cmpfloat (least, <, 1e-7);
  }
  g_assert_cmpuint (loci->landmarks->len, ==, count);
}

static NclLoci *
find (const Plane *row, gboolean log)
{
  static const NclRange positive[] = { { 0, INFINITY }, { 0, INFINITY }, { 0, INFINITY } },
                        any[] = { { -INFINITY, INFINITY },
                                  { -INFINITY, INFINITY },
                                  { -INFINITY, INFINITY } };
  g_autoptr (Study) study = study_new (&row->spec);
  NclSweep sweeps[2];

  for (guint k = 0; k < 2; k++) {
    sweeps[k] = study_sweep (study, row->sweeps[k]);
    sweeps[k].log = log;
  }
  study_cover (study, sweeps, 2);
  return ncl_loci_find (&study->problem, sweeps, study->problem.box[0].lo == 0 ? positive : any);
}

static void
test_plane (gconstpointer row)
{
  g_autoptr (NclLoci) loci = find (row, FALSE);

  check_curves (loci, row);
  check_landmarks (loci, row);
}

static void
test_logarithms (void)
{
  static const Plane row = { .sweeps = { "a=0.001:1000", "dt=0.001:1000" },
                             .spec = { .model = LOGISTIC, .box = "x=0:2", .scheme = "euler" },
                             .curves = { { "flip", "a*b-2", "natural natural" } } };
  g_autoptr (NclLoci) loci = find (&row, TRUE);

  check_curves (loci, &row);
}

/* With z' = cz, where c changes sign at b = 0.5; and a cubic term that does so at b = 0. */
static void
test_stretches (void)
{
  static const Plane row = { .sweeps = { "a=-1:1", "b=-1:1" },
                             .spec = { .model = "g=a+b*(x^2+y^2);x'=g*x-y;y'=x+g*y;z'=(b-0.5)*z" AB,
                                       .box = SQUARE ",z=-1:1" } };
  g_autoptr (NclLoci) loci = find (&row, FALSE);
  const NclLocus *curve = ncl_loci_get (loci, loci->curves->len - 1);

  g_assert_cmpint (curve->type, ==, NCL_BIFURCATION_HOPF);
  for (guint k = 0; k < curve->vertices->len; k++) {
    const NclLocusVertex *vertex = ncl_locus_vertex (curve, k);
    const double b = vertex->values[1];

    g_assert_cmpint (vertex->borders, ==, b < 0.5);
    if (b != 0)
      g_assert_cmpint (vertex->criticality, ==,
                       b < 0 ? NCL_CRITICALITY_SUPER : NCL_CRITICALITY_SUB);
  }
  g_assert_cmpuint (loci->landmarks->len, ==, 1);
}

/* Heun's false fixed points flip at ah = √8, one of them right where the rate has its peak. */
static void
test_false_points (void)
{
  static const Plane row = { .sweeps = { "a=0.9:1.1", "dt=2.4:3.2" },
                             .spec = { .model = LOGISTIC, .box = "x=0:0.8", .scheme = "heun" },
                             .curves = { { "flip", "(a*b)^2-8", "natural natural" } } };
  g_autoptr (NclLoci) loci = find (&row, FALSE);

  check_curves (loci, &row);
  g_assert_true (ncl_loci_get (loci, 0)->spurious);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  ADD_ROWS ("/loci", planes, test_plane);
  g_test_add_func ("/loci/logarithms", test_logarithms);
  g_test_add_func ("/loci/stretches", test_stretches);
  g_test_add_func ("/loci/false-points", test_false_points);
  return g_test_run ();
}
