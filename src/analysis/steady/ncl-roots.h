/* Finds every fixed point of a map in the box, by ncl-root-search.h.
 *
 * Where the search may go further, it is repeated in ever wider boxes. Out there rounding can pass
 * for a multiple root, so only simple ones are believed. */
#pragma once

#include "ncl-curves.h"
#include "ncl-problem.h"

typedef struct {
  double state[NCL_MAX_VARIABLES];
  gboolean simple;
} NclRoot;

typedef struct {
  GArray *roots; /* of NclRoot: the isolated ones, in order of their coordinates */
  NclCurves *continuum;
  gboolean complete; /* in the box */
  gboolean repeat; /* they go on and on, as a pendulum's do, so not all beyond the box are listed */
} NclRoots;

NclRoots *ncl_roots_find (const NclProblem *problem);
NclRoots *ncl_roots_new (guint n);
void ncl_roots_free (NclRoots *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclRoots, ncl_roots_free)
