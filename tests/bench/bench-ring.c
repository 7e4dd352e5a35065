/* How the time of a bifurcation figure grows with the variables, beside that of the eigenvalues. */
#include "bench.h"
#include "ncl-linalg.h"

#define FEW 6
#define MANY 60
/* The decompositions that are timed together, for FEW variables. */
#define DECOMPOSITIONS 20000

typedef struct {
  const char *name;
  guint per_cell;
  const char *cell; /* # stands for its number, and < and > for its neighbors' */
  const char *parameters;
} Ring;

static const Ring rings[] = {
  { "Logistic patches", 1, "x#'=r*x#*(1-x#)-h*x#+d*(x<-2*x#+x>)\ninit x#=0.5\n",
    "par r=1, d=0.1, h=0.1\n" },
  { "Brusselators", 2,
    "u#'=a-(b+1)*u#+u#^2*v#+d*(u<-2*u#+u>)\nv#'=b*u#-u#^2*v#\ninit u#=1.1, v#=1\n",
    "par b=1.5, a=1, d=0.1\n" },
};

static void
write_ring (const char *folder, const Ring *ring, guint n)
{
  const guint cells = n / ring->per_cell;
  g_autoptr (GString) text = g_string_new (ring->parameters);
  g_autofree char *path = g_build_filename (folder, "ring.ode", NULL);

  for (guint k = 0; k < cells; k++)
    for (const char *c = ring->cell; *c != '\0'; c++)
      if (*c == '#' || *c == '<' || *c == '>')
        g_string_append_printf (text, "%u", (k + cells + (*c == '>') - (*c == '<')) % cells);
      else
        g_string_append_c (text, *c);
  g_assert_true (g_file_set_contents (path, text->str, -1, NULL));
}

/* Of the Brusselators' Jacobian at their steady state. */
static double
time_eigenvalues (guint n)
{
  const guint count = DECOMPOSITIONS * FEW * FEW / (n * n);
  g_autofree double *jacobian = g_new0 (double, (gsize)n *n);
  NclComplex values[MANY];

  for (guint u = 0; u < n; u += 2) {
    jacobian[u * n + u] = 0.3;
    jacobian[u * n + u + 1] = 1;
    jacobian[u * n + (u + 2) % n] = jacobian[u * n + (u + n - 2) % n] = 0.1;
    jacobian[(u + 1) * n + u] = -1.5;
    jacobian[(u + 1) * n + u + 1] = -1;
  }

  const double start = bench_cpu ();
  for (guint k = 0; k < count; k++)
    ncl_eigenvalues (n, jacobian, values);
  return (bench_cpu () - start) / count;
}

static void
report_command (const char *folder, const Ring *ring, const char *name, const char *const *argv)
{
  write_ring (folder, ring, FEW);

  const double few = bench_spawn (folder, argv);
  write_ring (folder, ring, MANY);

  const double many = bench_spawn (folder, argv);
  g_autofree char *label = g_strdup_printf ("%s, %.2f s against %.2f s", name, many, few);
  bench_report (label, many / few, "x", "<= the eigenvalues'");
}

void
bench_ring (void)
{
  g_autofree char *folder = g_dir_make_tmp ("nullcline-XXXXXX", NULL);

  bench_report ("eigenvalues alone, 60 variables against 6",
                time_eigenvalues (MANY) / time_eigenvalues (FEW), "x", "");
  for (const Ring *ring = rings; ring < rings + G_N_ELEMENTS (rings); ring++) {
    g_print (" %s\n", ring->name);
    report_command (folder, ring, "the figure",
                    (const char *const[]){ BENCH_PROGRAM, "export", "ring.ode", "--view",
                                           "bifurcation", "-o", "ring.png", NULL });
    report_command (folder, ring, "bifurcate",
                    (const char *const[]){ BENCH_PROGRAM, "bifurcate", "ring.ode", NULL });
  }
  bench_remove_folder (folder);
}
