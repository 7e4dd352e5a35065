/* Orbit diagrams: where orbits settle, for each of many values of one parameter. */
#pragma once

#include "ncl-family.h"

typedef struct {
  NclSweep sweep;
  guint columns; /* from the sweep's low end to its high end, both included */
  const double *starts;
  guint n_starts;
  guint64 discard;
  guint keep;
  guint variable;
  guint lyapunov_steps; /* 0 for no exponents */
} NclDiagramSpec;

typedef struct {
  NclSweep sweep;
  guint columns, n_starts, keep;
  gboolean extents; /* of an ODE: each orbit keeps just the least and greatest value on its cycle */
  float *values;    /* by column, start and iterate; an orbit's list ends at its first NaN */
  float *diverged;  /* the share of each column's starts */
  float *lyapunov;  /* per step, from the first start that stays bounded; or NULL */
} NclDiagram;

NclDiagram *ncl_diagram_new (const NclProblem *problem, const NclDiagramSpec *spec);
void ncl_diagram_free (NclDiagram *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclDiagram, ncl_diagram_free)

double ncl_diagram_column_value (NclSweep sweep, guint columns, guint column);

/* The largest Lyapunov exponent per step over the next `steps` steps of a one-lane stepper that
 * stands at the family's present values. NaN if the orbit fails. */
double ncl_lyapunov_exponent (NclFamily *family, NclStepper *stepper, guint steps);
