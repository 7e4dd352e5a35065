/* Closed orbits in the basins of a planar ODE, against the level sets of its energy. */
#include "study.h"

#define SQUARE "x=-2:2,y=-2:2"

static gboolean
always (double x G_GNUC_UNUSED, double y G_GNUC_UNUSED)
{
  return TRUE;
}

static gboolean
never (double x G_GNUC_UNUSED, double y G_GNUC_UNUSED)
{
  return FALSE;
}

static gboolean
swings (double x, double y)
{
  return y * y / 2 - cos (x) < 1;
}

static gboolean
is_in_well (double x, double y)
{
  return x < 1 && y * y / 2 + x * x / 2 - x * x * x / 3 < 1. / 6;
}

static gboolean
is_in_disk (double x, double y)
{
  return x * x + y * y < 1;
}

typedef struct {
  const char *name, *model, *box;
  guint grid;
  gboolean (*is_closed) (double x, double y);
} Conserved;

static const Conserved conserved[] = {
  { "predation", "lotka-volterra", NULL, 135, always },
  { "a center outside the box", "lotka-volterra", "x=4:5,y=3:4", 45, always },
  { "a double well", "x'=y;y'=x-x^3", "x=-2:2.1,y=-1.5:1.5", 60, always },
  { "no linear part", "x'=y;y'=-x^3", SQUARE, 40, always },
  { "a pendulum", "x'=y;y'=-sin(x)", "x=-7:7,y=-3:3", 24, swings },
  { "a homoclinic loop", "x'=y;y'=x^2-x", "x=-1:2,y=-1:1", 80, is_in_well },
  { "damped outside a disk", "s=max(0,x^2+y^2-1);x'=y+s*x;y'=s*y-x", SQUARE, 30, is_in_disk },
  { "weak damping", "x'=y;y'=-x-1e-7*y", SQUARE, 8, never },
  { "damping that fades", "x'=y;y'=-x-y^7", "x=-0.2:0.2,y=-0.2:0.2", 16, never },
  { "a slow limit cycle", "x'=y;y'=1e-6*y*(1-x^2)-x", "x=-3:3,y=-3:3", 8, never },
};

static void
test_conserved (gconstpointer data)
{
  const Conserved *row = data;
  g_autoptr (Study) study = study_new (&(StudySpec){ .model = row->model, .box = row->box });
  g_autoptr (NclBasins) basins = study_basins (study, row->grid);

  for (guint j = 0; j < row->grid; j++)
    for (guint i = 0; i < row->grid; i++) {
      const guint cell = basins->cells[j * row->grid + i];
      const gboolean closed = cell >= NCL_CELL_ATTRACTOR
                              && ncl_basins_attractor (basins, cell - NCL_CELL_ATTRACTOR)->kind
                                     == NCL_ATTRACTOR_NEUTRAL;

      g_assert_cmpint (closed, ==,
                       row->is_closed (ncl_range_at (study->box[0], (i + 0.5) / row->grid),
                                       ncl_range_at (study->box[1], (j + 0.5) / row->grid)));
    }
  if (row->is_closed != never)
    g_assert_cmpuint (basins->attractors->len, ==, 1);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  ADD_ROWS ("/closed-orbits", conserved, test_conserved);
  return g_test_run ();
}
