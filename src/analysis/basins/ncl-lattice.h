/* Every so many cells of a grid, its edges included, to stand for the cells between them. */
#pragma once

#include <glib.h>

typedef struct {
  guint columns, rows; /* of the grid */
  guint stride;
} NclLattice;

NclLattice ncl_lattice_over (guint columns, guint rows);

/* One that is as fine as a lattice gets. */
NclLattice ncl_lattice_finest (guint columns, guint rows);

gboolean ncl_lattice_has (const NclLattice *self, guint cell);

/* The node at the lower left of a cell. */
guint ncl_lattice_node_of (const NclLattice *self, guint cell);

/* The value that the four by four nodes around a cell all have in `cells`, or −1; and the same of
 * the two by two. */
int ncl_lattice_consensus (const NclLattice *self, const guint8 *cells, guint cell);
int ncl_lattice_near_consensus (const NclLattice *self, const guint8 *cells, guint cell);
