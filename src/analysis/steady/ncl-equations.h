/* The equations of a map's fixed points, and what can be said about a single root.
 *
 * Nothing here has a tolerance on the size of a residual. A point is a root when interval
 * arithmetic cannot tell its residual from zero, which holds whatever the scales are; unless the
 * residual is known only to fade there, as 1 − tanh x does. */
#pragma once

#include "ncl-open-interval.h"
#include "ncl-problem.h"

typedef struct {
  guint n;
  const NclRange *box;
  NclProgram *residual, *jacobian;
  NclEnclosure *residual_bounds, *jacobian_bounds;
  NclOpenEnclosure *open_bounds;      /* or NULL */
  double *matrix, *inverse, *product; /* scratch */
  NclInterval *slopes;
} NclEquations;

NclEquations *ncl_equations_new (const NclProblem *problem);
void ncl_equations_free (NclEquations *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclEquations, ncl_equations_free)

/* Whether `bounds`, which may be NULL, show that there is no root near `x`, even if the residual
 * there rounds to zero. */
gboolean ncl_residual_only_fades (NclOpenEnclosure *bounds, const NclRange *box, guint n,
                                  const double *x);

gboolean ncl_equations_is_root (NclEquations *self, const double *x);

/* Newton's method, which also gets to multiple roots and to curves of roots. */
gboolean ncl_equations_solve (NclEquations *self, double *x);

/* The same without moving along `normal`, a unit vector in units of the box. */
gboolean ncl_equations_project (NclEquations *self, double *x, const double *normal);

/* Whether the Jacobian at a root is regular beyond doubt. */
gboolean ncl_equations_is_simple (NclEquations *self, const double *x);

/* Whether a denominator vanishes within rounding of `x`, so that 0/0 may pass for a root. */
gboolean ncl_equations_is_at_pole (NclEquations *self, const double *x);

/* Whether two roots are one: nothing but roots lies between them. */
gboolean ncl_equations_same_root (NclEquations *self, const double *a, const double *b);

/* Moves a multiple root to the shortest decimals that are still the same root. */
void ncl_equations_tidy (NclEquations *self, double *x);

/* The unit vector, in units of the box, along which the residual changes least. */
gboolean ncl_equations_null_direction (NclEquations *self, const double *x, double *direction);

/* A contraction below this is below 1 whatever the rounding. */
#define NCL_CONTRACTS 0.9

/* Krawczyk's operator (Computing 4, 1969) over `cell`, whose middle has the residual `at_middle`
 * and whose Jacobian has been bounded in `slopes`: any root in the cell is within `reach` of middle
 * − `shift`. Returns the factor by which Newton's map contracts the cell, so that below 1 it holds
 * at most one root; or NaN where the test does not apply. */
double ncl_equations_krawczyk (NclEquations *self, const NclInterval *cell,
                               const NclInterval *at_middle, double *shift, double *reach);
