#include "ncl-slopes.h"

#include "ncl-contour.h"
#include "ncl-number.h"

#include <gsl/gsl_statistics_double.h>

static const NclAllowance CELLS = { 64, 256 };

/* The slope less `level`, at fractions of the two spans. */
typedef struct {
  NclField field;
  NclProgram *rate;
  const NclSpacing *spans;
  double level;
} Excess;

static void
evaluate (NclField *field, const double *x, const double *y, double *out, guint count)
{
  const Excess *self = (const Excess *)field;

  for (guint k = 0; k < count; k++) {
    const double point[] = { ncl_spacing_at (self->spans[0], x[k]),
                             ncl_spacing_at (self->spans[1], y[k]) };

    ncl_program_evaluate (self->rate, point, 2, &out[k]);
    out[k] -= self->level;
  }
}

/* A round slope, twice which about half of the field exceeds. */
static double
choose_unit (const NclSlopes *self)
{
  g_autofree double *sizes = g_new (double, self->count);
  guint count = 0;

  for (guint k = 0; k < self->count; k++)
    if (isnormal (self->samples[k][2]))
      sizes[count++] = fabs (self->samples[k][2]);
  return count > 0 ? ncl_number_nice (gsl_stats_median (sizes, 1, count) / 3) : 1;
}

static NclCurves *
find_isocline (const NclProblem *truth, Excess *excess)
{
  NclCurves *curves = ncl_curves_new (2);

  if (!ncl_problem_is_cancelled (truth))
    ncl_contour (&excess->field, (const NclRange[]){ { 0, 1 }, { 0, 1 } },
                 ncl_afford_count (truth, CELLS), curves);
  for (guint k = 0; k < curves->points->len; k++) {
    double *value = &g_array_index (curves->points, double, k);

    *value = ncl_spacing_at (excess->spans[k % 2], *value);
  }
  return curves;
}

NclSlopes *
ncl_slopes_new (const NclProblem *truth, const NclSpacing *spans, guint side)
{
  NclSlopes *self = g_new (NclSlopes, 1);
  const NclProgramSpec spec = ncl_problem_timed_spec (truth, truth->map->model->rates, 1);
  g_autoptr (NclProgram) rate = ncl_program_new (&spec);
  self->count = side * side;
  self->samples = g_malloc0_n (self->count, sizeof *self->samples);
  for (guint k = 0; k < self->count; k++) {
    const guint row = k / side, column = k % side;
    double *sample = self->samples[k];

    sample[0] = ncl_spacing_at (spans[0], (row + 0.5) / side);
    sample[1] = ncl_spacing_at (spans[1], (column + 0.5) / side);
    ncl_program_evaluate (rate, sample, 2, &sample[2]);
  }

  const double unit = choose_unit (self);
  for (int k = 0; k < NCL_N_ISOCLINES; k++) {
    self->levels[k] = unit * (k - (NCL_N_ISOCLINES - 1) / 2.0);
    self->isoclines[k] =
        find_isocline (truth, &(Excess){ { evaluate }, rate, spans, self->levels[k] });
  }
  return self;
}

void
ncl_slopes_free (NclSlopes *self)
{
  for (guint k = 0; k < NCL_N_ISOCLINES; k++)
    ncl_curves_free (self->isoclines[k]);
  g_free (self->samples);
  g_free (self);
}
