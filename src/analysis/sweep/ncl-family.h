/* A map as one or two of its values are swept, compiled once for the whole sweep. */
#pragma once

#include "ncl-ensemble.h"
#include "ncl-newton.h"
#include "ncl-seed-grid.h"

/* The fixed-point equations with their derivatives. */
typedef struct {
  NclSystem system; /* in the state alone */
  guint n;
  const NclRange *box;
  guint slow[NCL_MAX_SLOW], n_slow; /* the swept slots, then those that tuning sets */
  NclProgram *residual, *slopes;
  double *matrix; /* n rows of n + 1: by the state, then by the first swept value */
  double *scratch;
} NclSweptEquations;

/* Fills `residual` and the matrix. */
gboolean ncl_swept_linearize (NclSweptEquations *self, const double *x, double *residual);

/* Newton's method, for simple roots. */
gboolean ncl_swept_polish (NclSweptEquations *self, double *x);

/* The same for where an orbit has stopped; FALSE if no root is near. */
gboolean ncl_swept_refine (NclSweptEquations *self, const double *rest, double *x);

/* One thread at a time. */
typedef struct {
  const NclProblem *problem;
  const NclSeedGrid *seeds;
  guint n_sweeps;
  double *values; /* for the present swept values */
  gboolean has_moved;
  NclMap *truth;
  NclSweptEquations own, model; /* of the map, and of the true dynamics */
  NclLinearizer *linearizer;
  NclPoints *equilibria;
  gboolean continuous; /* spectra are eigenvalues rather than multipliers */
} NclFamily;

/* `seeds` may be NULL if neither the map nor the caller needs the steady states. */
NclFamily *ncl_family_new (const NclProblem *problem, const NclSweep *sweeps, guint n_sweeps,
                           const NclSeedGrid *seeds);
void ncl_family_free (NclFamily *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclFamily, ncl_family_free)

/* Moves to these swept values, and tunes the map for them as a slider would. */
void ncl_family_move (NclFamily *self, const double *at);

/* The model's steady states at the present values. They last until the next move. */
const NclPoints *ncl_family_equilibria (NclFamily *self);

/* Fills in a fixed point's spectrum, type and stability from its state. */
void ncl_family_classify (NclFamily *self, NclPoint *point);

/* Whether a fixed point of the map is no steady state of the model. */
gboolean ncl_family_is_spurious (NclFamily *self, const double *state);

/* Where a fixed point is followed. Far enough out most schemes have false ones, so those are
 * followed only in the box. */
void ncl_family_choose_region (NclFamily *self, const double *state, NclRange *region);
