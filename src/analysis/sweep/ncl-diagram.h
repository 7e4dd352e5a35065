/* Orbit diagrams: where orbits settle, for each of many values of one parameter. */
#pragma once

#include "ncl-problem.h"

typedef enum {
  NCL_KEEP_ITERATES, /* of one variable, and a short cycle just once; none of an orbit that is still
                        on its way */
  NCL_KEEP_EXTENTS,  /* of one variable on the ODE's cycle; `discard` steps are allowed for each
                        orbit */
  NCL_KEEP_STATES,   /* in full */
} NclKeep;

typedef struct {
  NclSweep sweep;
  guint columns;      /* from the sweep's low end to its high end, both included */
  guint first, count; /* the columns to compute; all of them if `count` is 0 */
  const double *starts;
  guint n_starts;
  guint64 discard;
  NclKeep kind;
  guint keep;
  guint variable;
  guint lyapunov_steps; /* 0 for no exponents */
  /* The further steps in which an orbit that oscillates like a flow may show its extent and its
   * maxima, which are then kept in place of its iterates; 0 for none. */
  guint64 swing_steps;
  /* Unless it is NULL, hears from any thread of each further share of all the sweep's columns whose
   * iterates or states are done. */
  void (*note_progress) (double share, gpointer data);
  gpointer data;
} NclDiagramSpec;

/* What an orbit's values are. */
typedef enum {
  NCL_HOLDS_ITERATES,
  NCL_HOLDS_EXTENT, /* its least and its greatest value */
  NCL_HOLDS_MAXIMA, /* the same, followed by maxima that differ from turn to turn */
} NclHolds;

/* Its columns are those that were computed. */
typedef struct {
  NclSweep sweep;
  guint columns, n_starts, keep;
  NclHolds *holds;  /* by column and start */
  float *values;    /* by column, start and iterate; an orbit's list ends at its first NaN */
  double *states;   /* in place of `values`, with n numbers for each of them */
  float *diverged;  /* the share of each column's starts */
  double *lyapunov; /* per step, from the first start that stays bounded; or NULL */
} NclDiagram;

NclDiagram *ncl_diagram_new (const NclProblem *problem, const NclDiagramSpec *spec);
void ncl_diagram_free (NclDiagram *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclDiagram, ncl_diagram_free)

double ncl_diagram_column_value (NclSweep sweep, guint columns, guint column);

/* The diagram of a picture, as fine as the budget allows. The caller adds the variable, and as many
 * starts as it asks for, which is at most NCL_MAX_DIAGRAM_STARTS. `run` is a time in which orbits
 * show what they do. */
#define NCL_MAX_DIAGRAM_STARTS 8
NclDiagramSpec ncl_diagram_plan (const NclProblem *problem, NclSweep sweep, double run,
                                 gboolean exponents);
