/* The cells that a search has yet to examine. The largest come first, so that a curve of roots or a
 * pole, whose cells never end, cannot starve the rest of the box. */
#pragma once

#include "ncl-interval.h"

/* Sizes are told apart by halves, this many times. */
#define NCL_CELL_RANKS 64

/* Starts as zeros, but for `n`. */
typedef struct {
  guint n, count;
  guint first; /* no lower rank has a cell */
  struct {
    GArray *cells; /* of n intervals each; may be NULL */
    guint head;
  } ranks[NCL_CELL_RANKS];
} NclCellQueue;

void ncl_cell_queue_clear (NclCellQueue *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (NclCellQueue, ncl_cell_queue_clear)

/* `size` is in boxes. */
void ncl_cell_queue_push (NclCellQueue *self, const NclInterval *cell, double size);

/* The queue must not be empty. */
void ncl_cell_queue_pop (NclCellQueue *self, NclInterval *cell);

/* The cell that would be popped after `index` others. */
const NclInterval *ncl_cell_queue_peek (const NclCellQueue *self, guint index);
