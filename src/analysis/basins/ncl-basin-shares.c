/* The shares of the basins, and how they differ from the ODE's. */
#include "ncl-basins-private.h"

/* A scheme's cycle counts as the ODE's if its extent is within this share of the size. */
#define SIMILAR_EXTENT 0.5

NclBasins *
ncl_basins_begin (const NclSlice *slice, guint n)
{
  NclBasins *self = g_new (NclBasins, 1);

  *self = (NclBasins){ .columns = slice->grid,
                       .rows = n > 1 ? slice->grid : 1,
                       .region = { slice->region[0], slice->region[1] } };
  self->cells = g_new0 (guint8, ncl_basins_count_cells (self));
  self->mistakes = g_new0 (guint8, ncl_basins_count_cells (self));
  self->attractors = g_array_new (FALSE, FALSE, sizeof (NclAttractor));
  return self;
}

int
ncl_basins_true_cell (const NclBasins *self, const NclBasins *truth, guint cell)
{
  const guint column = (2 * (cell % self->columns) + 1) * truth->columns / (2 * self->columns),
              row = (2 * (cell / self->columns) + 1) * truth->rows / (2 * self->rows);

  return truth->cells[row * truth->columns + column];
}

void
ncl_basins_tally (NclBasins *self, const GArray *found)
{
  const double total = ncl_basins_count_cells (self);
  guint counts[NCL_CELL_ATTRACTOR + NCL_MAX_ATTRACTORS] = { 0 };
  guint8 renumbered[G_N_ELEMENTS (counts)] = { NCL_CELL_UNDECIDED, NCL_CELL_DIVERGED };

  for (guint k = 0; k < ncl_basins_count_cells (self); k++)
    counts[self->cells[k]]++;
  for (guint k = 0; k < found->len; k++) {
    NclAttractor attractor = g_array_index (found, NclAttractor, k);

    attractor.share = counts[NCL_CELL_ATTRACTOR + k] / total;
    attractor.match = (int)self->attractors->len;
    renumbered[NCL_CELL_ATTRACTOR + k] = (guint8)(NCL_CELL_ATTRACTOR + self->attractors->len);
    if (attractor.share > 0)
      g_array_append_val (self->attractors, attractor);
  }
  for (guint k = 0; k < ncl_basins_count_cells (self); k++)
    self->cells[k] = renumbered[self->cells[k]];
  self->undecided = counts[NCL_CELL_UNDECIDED] / total;
  self->diverged = counts[NCL_CELL_DIVERGED] / total;
}

/* Under forcing, two cycles must also last the same number of periods. */
static gboolean
are_alike (const NclAttractor *a, const NclAttractor *b, const NclProblem *problem,
           double tolerance)
{
  return (problem->map->model->autonomous || a->fate.steps == b->fate.steps)
         && ncl_attractors_match (a, b, problem->box, ncl_problem_order (problem), tolerance);
}

void
ncl_basins_compare (NclBasins *self, const NclBasins *truth, const NclProblem *problem)
{
  guint wrong = 0;

  for (guint k = 0; k < self->attractors->len; k++) {
    NclAttractor *attractor = &g_array_index (self->attractors, NclAttractor, k);

    attractor->match = -1;
    /* Of several cycles, the likest. */
    for (int halvings = 5; halvings >= 0; halvings--)
      for (guint j = 0; j < truth->attractors->len && attractor->match < 0; j++)
        if (are_alike (attractor, ncl_basins_attractor (truth, j), problem,
                       ldexp (SIMILAR_EXTENT, -halvings)))
          attractor->match = (int)j;
  }
  for (guint k = 0; k < ncl_basins_count_cells (self); k++) {
    const int real = ncl_basins_true_cell (self, truth, k);
    int own = self->cells[k];

    if (own == NCL_CELL_UNDECIDED || real == NCL_CELL_UNDECIDED)
      continue;
    if (own >= NCL_CELL_ATTRACTOR) {
      const int match = ncl_basins_attractor (self, (guint)own - NCL_CELL_ATTRACTOR)->match;
      own = match < 0 ? -1 : NCL_CELL_ATTRACTOR + match;
    }
    self->mistakes[k] = own != real;
    wrong += self->mistakes[k];
  }
  self->differs = (double)wrong / ncl_basins_count_cells (self);
}

void
ncl_basins_free (NclBasins *self)
{
  g_free (self->cells);
  g_free (self->mistakes);
  g_array_unref (self->attractors);
  g_free (self);
}
