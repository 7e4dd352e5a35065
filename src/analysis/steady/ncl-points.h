/* Steady states of a model and fixed points of a scheme, with their stability. */
#pragma once

#include "ncl-curves.h"
#include "ncl-problem.h"

typedef enum {
  NCL_POINT_STABLE_NODE,
  NCL_POINT_UNSTABLE_NODE,
  NCL_POINT_SADDLE,
  NCL_POINT_STABLE_FOCUS,
  NCL_POINT_UNSTABLE_FOCUS,
  NCL_POINT_CENTER,
  NCL_POINT_NON_HYPERBOLIC,
} NclPointType;

typedef enum { NCL_STABLE, NCL_NEUTRAL, NCL_UNSTABLE } NclStability;

/* What the terms past the linear ones say of a steady state that is not hyperbolic. */
typedef enum {
  NCL_NUANCE_NONE, /* nothing, or they were not asked */
  NCL_NUANCE_ATTRACTS,
  NCL_NUANCE_REPELS,
  NCL_NUANCE_HALF_STABLE,
  NCL_NUANCE_CLOSED_ORBITS,
} NclNuance;

/* With more variables a Jacobian is too large to read. */
#define NCL_MAX_SHOWN_ORDER 4

typedef struct {
  double state[NCL_MAX_VARIABLES];
  NclComplex spectrum[NCL_MAX_VARIABLES]; /* eigenvalues of an ODE, multipliers of a map */
  NclPointType type;
  NclStability stability;
  guint n_degenerate; /* eigenvalues that are 0, or multipliers that are 1 */
  int equilibrium;    /* which steady state of the model it is; −1 if it is spurious */
  /* Only for the model's steady states. The Jacobian has n rows of n, if they fit. */
  NclNuance nuance;
  double jacobian[NCL_MAX_SHOWN_ORDER * NCL_MAX_SHOWN_ORDER];
} NclPoint;

typedef struct {
  guint n;
  gboolean discrete; /* the spectra hold multipliers */
  GArray *points;    /* of NclPoint: the isolated ones */
  NclCurves *continuum;
  GArray *samples;   /* of NclPoint: a few from the continuum */
  GArray *transects; /* of NclPoint: more of them, at which stability is judged */
  gboolean complete; /* the search ruled out any others */
} NclPoints;

NclPoints *ncl_points_new (guint n, gboolean discrete);
void ncl_points_free (NclPoints *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclPoints, ncl_points_free)

static inline const NclPoint *
ncl_points_get (const NclPoints *self, guint index)
{
  return &g_array_index (self->points, NclPoint, index);
}

/* Makes `self`, found in a wider `box`, hold all of `known`, numbered as there. Its other points
 * are numbered NCL_OUTSIDE_BOX. */
#define NCL_OUTSIDE_BOX G_MAXINT
void ncl_points_merge (NclPoints *self, const NclPoints *known, const NclRange *box);

gboolean ncl_points_have (const NclPoints *self, NclStability stability);

/* The fixed point that is this steady state, or NULL if the scheme has lost it. */
const NclPoint *ncl_points_counterpart (const NclPoints *self, guint equilibrium);

/* Sets the type and stability from the spectrum, first making the `n_degenerate` entries that are
 * nearest to 0 (or for a map to 1) exactly so. */
void ncl_point_classify (NclPoint *self, guint n, gboolean discrete);

/* For a steady state in the plane, the directions that the Jacobian keeps, in the order of the
 * spectrum. Returns how many: one if the eigenvalues tie, and none if they are complex or if every
 * direction is kept. */
guint ncl_point_eigenvectors (const NclPoint *self, double vectors[2][2]);

/* The largest real part, or for a map the largest modulus less 1. */
double ncl_spectrum_growth (const NclComplex *spectrum, guint n, gboolean discrete);

/* det − 1 and 1 + det − |tr|, from two multipliers. */
void ncl_jury (const NclComplex *multipliers, double *jury);

/* "stable-node", and the translated "stable node". */
const char *ncl_point_type_id (NclPointType type);
const char *ncl_point_type_name (NclPointType type);

/* ncl_map_tune() with these steady states, which may be NULL. */
NclTuning ncl_points_tune (const NclPoints *equilibria, const NclMap *map, NclPhi phi,
                           double *values);

/* The eigenvalues at a state, from the program of ncl_problem_compile_jacobian(). */
void ncl_spectrum_at (NclProgram *jacobian, guint n, const double *state, NclComplex *spectrum);
