#include "ncl-cell-queue.h"

#include <string.h>

void
ncl_cell_queue_clear (NclCellQueue *self)
{
  for (guint rank = 0; rank < NCL_CELL_RANKS; rank++)
    g_clear_pointer (&self->ranks[rank].cells, g_array_unref);
}

static guint
count_rank (const NclCellQueue *self, guint rank)
{
  return self->ranks[rank].cells != NULL ? self->ranks[rank].cells->len - self->ranks[rank].head
                                         : 0;
}

void
ncl_cell_queue_push (NclCellQueue *self, const NclInterval *cell, double size)
{
  /* Rounded, as cuts leave sides on either hand of a power of two. */
  const int halvings = size > 0 ? -ilogb (G_SQRT2 * size) : NCL_CELL_RANKS;
  const guint rank = (guint)CLAMP (halvings, 0, NCL_CELL_RANKS - 1);

  if (self->ranks[rank].cells == NULL)
    self->ranks[rank].cells = g_array_new (FALSE, FALSE, self->n * sizeof *cell);
  g_array_append_vals (self->ranks[rank].cells, cell, 1);
  self->first = MIN (self->first, rank);
  self->count++;
}

const NclInterval *
ncl_cell_queue_peek (const NclCellQueue *self, guint index)
{
  guint rank = self->first;

  for (; index >= count_rank (self, rank); rank++)
    index -= count_rank (self, rank);
  return (const NclInterval *)(gconstpointer)self->ranks[rank].cells->data
         + (gsize)(self->ranks[rank].head + index) * self->n;
}

void
ncl_cell_queue_pop (NclCellQueue *self, NclInterval *cell)
{
  while (count_rank (self, self->first) == 0)
    self->first++;
  memcpy (cell, ncl_cell_queue_peek (self, 0), self->n * sizeof *cell);
  self->count--;

  /* Each cell is moved about once. */
  const guint spent = ++self->ranks[self->first].head;
  if (spent >= count_rank (self, self->first)) {
    g_array_remove_range (self->ranks[self->first].cells, 0, spent);
    self->ranks[self->first].head = 0;
  }
}
