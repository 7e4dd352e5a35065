/* A map as one or two of its values are swept, compiled once for the whole sweep. */
#pragma once

#include "ncl-points.h"

/* The model's steady states, searched for in full on a coarse grid of the swept values. They are
 * the seeds from which Newton's method finds them anywhere between. Threads may share it. */
typedef struct NclSurvey NclSurvey;

NclSurvey *ncl_survey_new (const NclProblem *problem, const NclSweep *sweeps, guint n_sweeps,
                           guint nodes_per_side);
void ncl_survey_free (NclSurvey *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclSurvey, ncl_survey_free)

guint ncl_sweep_slot (const NclModel *model, NclSweep sweep);

/* The fixed-point equations with their derivatives. */
typedef struct {
  guint n;
  const NclRange *box;
  guint slow[4], n_slow; /* the swept slots, then those that tuning sets */
  NclProgram *residual, *slopes;
  double *matrix; /* n rows of n + 1: by the state, then by the first swept value */
  double *scratch;
} NclSweptEquations;

/* Fills `residual` and the matrix. */
gboolean ncl_swept_linearize (NclSweptEquations *self, const double *x, double *residual);

/* Plain Newton iteration, for simple roots. */
gboolean ncl_swept_polish (NclSweptEquations *self, double *x);

/* One thread at a time. */
typedef struct {
  const NclProblem *problem;
  const NclSurvey *survey;
  guint n_sweeps;
  double *values; /* for the present swept values */
  NclMap *truth;
  NclSweptEquations own, model; /* of the map, and of the true dynamics */
  NclLinearizer *linearizer;
  NclPoints *equilibria;
  gboolean continuous; /* spectra are eigenvalues rather than multipliers */
} NclFamily;

/* The survey may be NULL if the map wants no landmarks and no steady states are asked for. */
NclFamily *ncl_family_new (const NclProblem *problem, const NclSweep *sweeps, guint n_sweeps,
                           const NclSurvey *survey);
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
