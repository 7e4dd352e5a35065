#include "ncl-lattice.h"

#define NODES_PER_SIDE 24
#define LEAST_STRIDE 3
/* The nodes on a side that are around a cell. */
#define AROUND 4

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

/* Leaves out the outermost `margin` nodes. */
static int
find_consensus (const NclLattice *self, const guint8 *cells, guint cell, guint margin)
{
  const int shared = cells[ncl_lattice_node_of (self, cell)];
  guint columns[AROUND];

  for (guint i = margin; i < AROUND - margin; i++)
    columns[i] = node_near (self, cell % self->columns, i, self->columns);
  for (guint j = margin; j < AROUND - margin; j++) {
    const guint8 *row =
        cells + (gsize)node_near (self, cell / self->columns, j, self->rows) * self->columns;

    for (guint i = margin; i < AROUND - margin; i++)
      if (row[columns[i]] != shared)
        return -1;
  }
  return shared;
}

int
ncl_lattice_consensus (const NclLattice *self, const guint8 *cells, guint cell)
{
  return find_consensus (self, cells, cell, 0);
}

int
ncl_lattice_near_consensus (const NclLattice *self, const guint8 *cells, guint cell)
{
  return find_consensus (self, cells, cell, 1);
}
