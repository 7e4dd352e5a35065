/* The quantities that a model conserves: weighted sums of its variables, and those of its `aux`
 * quantities that neither the rates nor the events change. */
#pragma once

#include "ncl-orbit.h"

typedef struct {
  NclExpr value;
  const char *name; /* of an aux quantity; NULL for a weighted sum */
  double level;     /* at the start */
  /* These two are 0 until ncl_invariants_confirm(). */
  double scale; /* the most that one variable's motion along the true solution could change it by */
  double noise; /* the most that it does change by, through the solver's error */
} NclInvariant;

typedef struct {
  const NclModel *model; /* borrowed */
  NclGraph *graph;       /* a copy of the model's, with the sums */
  double *values;        /* by slot */
  GArray *list;          /* of NclInvariant */
} NclInvariants;

/* Tests the equations and the events at states around `start`, and solves nothing. */
NclInvariants *ncl_invariants_find (const NclModel *model, const double *values,
                                    const double *start);
void ncl_invariants_free (NclInvariants *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclInvariants, ncl_invariants_free)

/* Drops those that the true solution from the start does not keep, as under a brief pulse. */
void ncl_invariants_confirm (NclInvariants *self, const NclOrbit *truth);

static inline const NclInvariant *
ncl_invariants_get (const NclInvariants *self, guint index)
{
  return &g_array_index (self->list, NclInvariant, index);
}

/* A sum's weight of a variable. */
double ncl_invariants_weight (const NclInvariants *self, guint index, guint variable);

/* An orbit of points (value, time), which ends early where the value is undefined. */
NclOrbit *ncl_invariants_trace (const NclInvariants *self, guint index, const NclOrbit *orbit);

/* The change that rounding in a run could explain, at a point (the variables and the time). */
double ncl_invariants_rounding (const NclInvariants *self, guint index, const double *point);
