#include "ncl-interiors.h"

/* A basin too small for the lattice lies around its attractor, and a saddle has a border through
 * it. So no other basin is taken to come within this many strides of either. */
#define CLEARANCE 3

/* The column and the row of a state, which may be off the grid or NaN. */
static void
locate (const NclSlice *slice, guint n, const double *state, double *place)
{
  for (guint k = 0; k < 2; k++)
    place[k] =
        k < n ? ncl_spacing_fraction (slice->region[k], state[slice->axes[k]]) * slice->grid : 0;
}

static void
clear_around (guint8 *interiors, const NclSlice *slice, const NclLattice *lattice, guint n,
              const double *state, int own)
{
  const double reach = CLEARANCE * lattice->stride;
  double place[2];

  locate (slice, n, state, place);
  if (isnan (place[0] + place[1]))
    return;
  for (guint row = (guint)CLAMP (place[1] - reach, 0, lattice->rows);
       row < CLAMP (place[1] + reach, 0, lattice->rows); row++)
    for (guint column = (guint)CLAMP (place[0] - reach, 0, lattice->columns);
         column < CLAMP (place[0] + reach, 0, lattice->columns); column++)
      if (interiors[row * lattice->columns + column] != own)
        interiors[row * lattice->columns + column] = NCL_CELL_UNDECIDED;
}

guint8 *
ncl_interiors_find (const NclSlice *slice, const NclLattice *lattice, const guint8 *cells,
                    const NclAttractorSet *attractors)
{
  const NclPoints *points = attractors->points;
  guint8 *interiors = g_new0 (guint8, (gsize)lattice->columns * lattice->rows);

  for (guint cell = 0; cell < lattice->columns * lattice->rows; cell++) {
    const int label = ncl_lattice_consensus (lattice, cells, cell);

    if (label >= NCL_CELL_ATTRACTOR && !ncl_cell_is_family (attractors->list, label))
      interiors[cell] = (guint8)label;
  }
  for (guint k = 0; k < attractors->list->len; k++)
    clear_around (interiors, slice, lattice, points->n,
                  g_array_index (attractors->list, NclAttractor, k).fate.state,
                  NCL_CELL_ATTRACTOR + (int)k);
  for (guint k = 0; k < points->points->len; k++)
    if (ncl_points_get (points, k)->stability != NCL_STABLE)
      clear_around (interiors, slice, lattice, points->n, ncl_points_get (points, k)->state, -1);
  return interiors;
}

int
ncl_interiors_at (const guint8 *interiors, const NclSlice *slice, guint n, const double *state)
{
  double place[2];

  locate (slice, n, state, place);
  if (!(place[0] >= 0 && place[0] < slice->grid && place[1] >= 0 && place[1] < slice->grid))
    return -1;

  const guint8 label = interiors[(gsize)place[1] * slice->grid + (gsize)place[0]];
  return label != NCL_CELL_UNDECIDED ? label : -1;
}
