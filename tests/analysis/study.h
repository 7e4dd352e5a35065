/* A model under a scheme, with the steady states and problems that the analyses start from. */
#pragma once

#include "../scheme/setup.h"
#include "ncl-accuracy.h"
#include "ncl-basins.h"
#include "ncl-branches.h"
#include "ncl-fixed-points.h"
#include "ncl-sampling.h"
#include "ncl-scope.h"
#include "ncl-starts.h"
#include "ncl-verdict.h"

/* In the command line's notations. What is left out is the model's own; the scheme is then the
 * true dynamics. */
typedef struct {
  const char *model, *box, *scheme;
  double dt;
  const char *phi, *set, *start;
} StudySpec;

typedef struct {
  NclModel *model;
  NclMap *true_map, *map;
  double *true_values, *values;
  NclRange given[NCL_MAX_VARIABLES], box[NCL_MAX_VARIABLES];
  NclScope scope;
  double start[NCL_MAX_VARIABLES];
  NclProblem truth, problem;
  NclPoints *equilibria;
  NclTuning tuning;
} Study;

Study *study_new (const StudySpec *spec);
void study_free (Study *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Study, study_free)

/* Takes the scope over these sweeps. */
void study_cover (Study *self, const NclSweep *sweeps, guint n_sweeps);

NclSweep study_sweep (const Study *self, const char *text);
GArray *study_true_fates (const Study *self);
NclVerdict *study_verdict (const Study *self);
NclCurves *study_errors (const Study *self, guint64 steps);
NclConvergence *study_convergence (const Study *self, double duration, NclRange steps);

/* Over the first two variables, compared with the ODE's. */
NclBasins *study_basins (const Study *self, guint grid);

/* The point at `state`, which must be there. */
const NclPoint *study_find_point (const NclPoints *points, const double *state, double tolerance);

/* Takes the numbers of a text such as "fold 0.5, flip 2" one by one. Returns the word before the
 * next one, to be freed, or NULL at the end. */
char *study_take_pair (const char **text, double *number);
