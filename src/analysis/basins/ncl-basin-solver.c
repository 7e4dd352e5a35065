/* The cells of an ODE's basins that need the reference solver. */
#include "ncl-basins-private.h"
#include "ncl-kinks.h"
#include "ncl-parallel.h"
#include "ncl-starts.h"

/* The adaptive map cannot cross this ratio of time scales. */
#define STIFF_RATIO 300
/* The solver follows at most this many starts. */
#define SOLVED_CELLS 2500

gboolean
ncl_points_are_stiff (const NclPoints *points)
{
  for (guint k = 0; k < points->points->len; k++) {
    const NclComplex *spectrum = ncl_points_get (points, k)->spectrum;
    if (ncl_points_get (points, k)->stability == NCL_STABLE
        && spectrum[0].re < STIFF_RATIO * spectrum[points->n - 1].re)
      return TRUE;
  }
  return FALSE;
}

/* The adaptive map's error can carry an orbit past a kink that attracts on one side only. */
gboolean
ncl_points_have_two_sided_kink (const NclPoints *points, const NclModel *model)
{
  for (guint k = 0; k < points->points->len; k++)
    if (isnan (ncl_points_get (points, k)->spectrum[0].re))
      return ncl_model_has_kinks (model);
  return FALSE;
}

/* The reference solver's pass over square blocks of cells, each of which has one start. */
typedef struct {
  NclBasins *result;
  const NclSlice *slice;
  const NclAttractorSet *attractors;
  NclProblem truth;
  guint stride;
  gboolean contacts_only;
} Blocks;

static int
solve_block (const Blocks *self, guint row, guint column)
{
  const NclBasins *result = self->result;
  double start[NCL_MAX_VARIABLES];

  ncl_slice_start (self->slice, self->attractors->points->n,
                   MIN (row + self->stride / 2, result->rows - 1) * result->columns
                       + MIN (column + self->stride / 2, result->columns - 1),
                   start);

  g_autoptr (GArray) fates = ncl_fates_find (&self->truth, self->attractors->points, start, 1, 0);
  const NclFate *fate = &g_array_index (fates, NclFate, 0);
  if (self->contacts_only && fate->reason != NCL_REASON_CONTACT)
    return NCL_CELL_UNDECIDED;
  return MAX (ncl_attractor_set_find (self->attractors, fate), NCL_CELL_UNDECIDED);
}

static void
solve_row_of_blocks (guint index, gpointer data)
{
  const Blocks *self = data;
  const NclBasins *result = self->result;
  const guint row = index * self->stride;

  for (guint column = 0; column < result->columns && !ncl_problem_is_cancelled (&self->truth);
       column += self->stride) {
    int label = -1;

    for (guint j = row; j < MIN (row + self->stride, result->rows); j++)
      for (guint i = column; i < MIN (column + self->stride, result->columns); i++) {
        if (result->cells[j * result->columns + i] != NCL_CELL_UNDECIDED)
          continue;
        if (label < 0)
          label = solve_block (self, row, column);
        result->cells[j * result->columns + i] = (guint8)label;
      }
  }
}

void
ncl_basins_solve (NclBasins *result, const NclSlice *slice, const NclProblem *truth,
                  const NclAttractorSet *attractors, gboolean contacts_only)
{
  Blocks self = { result, slice, attractors, *truth, 1, contacts_only };
  guint undecided = 0;

  for (guint k = 0; k < ncl_basins_count_cells (result); k++)
    undecided += result->cells[k] == NCL_CELL_UNDECIDED;
  self.truth.budget = NCL_DRAFT_BUDGET;
  self.stride = (guint)ceil (sqrt ((undecided + 1.0) / SOLVED_CELLS));
  ncl_parallel_for ((result->rows + self.stride - 1) / self.stride, solve_row_of_blocks, &self);
}
