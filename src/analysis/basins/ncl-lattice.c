#include "ncl-lattice.h"

#define NODES_PER_SIDE 24
#define LEAST_STRIDE 3

NclLattice
ncl_lattice_over (guint columns, guint rows)
{
  const guint nodes = rows > 1 ? NODES_PER_SIDE : NODES_PER_SIDE * NODES_PER_SIDE;

  return (NclLattice){ columns, rows, MAX (columns / nodes, LEAST_STRIDE) };
}

NclLattice
ncl_lattice_finest (guint columns, guint rows)
{
  return (NclLattice){ columns, rows, LEAST_STRIDE };
}

gboolean
ncl_lattice_has (const NclLattice *self, guint cell)
{
  const guint column = cell % self->columns, row = cell / self->columns;

  return (column % self->stride == 0 || column == self->columns - 1)
         && (row % self->stride == 0 || row == self->rows - 1);
}

/* The place of one of the four nodes around `place`, along a side with `count` cells. */
static guint
node_near (const NclLattice *self, guint place, guint which, guint count)
{
  return MIN ((MAX (place / self->stride + which, 1) - 1) * self->stride, count - 1);
}

guint
ncl_lattice_node_of (const NclLattice *self, guint cell)
{
  return node_near (self, cell / self->columns, 1, self->rows) * self->columns
         + node_near (self, cell % self->columns, 1, self->columns);
}

int
ncl_lattice_consensus (const NclLattice *self, const guint8 *cells, guint cell)
{
  int shared = -1;

  for (guint k = 0; k < 16; k++) {
    const int value =
        cells[node_near (self, cell / self->columns, k / 4, self->rows) * self->columns
              + node_near (self, cell % self->columns, k % 4, self->columns)];

    if (k > 0 && value != shared)
      return -1;
    shared = value;
  }
  return shared;
}
