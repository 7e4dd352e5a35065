/* Solves the linear equations of a ring of intervals, in time proportional to their number. They
 * are eliminated by reflections, which stay accurate however fast solutions grow round the ring
 * (Wright, SIAM J. Sci. Stat. Comput. 13, 1992).
 *
 * The unknowns are n numbers x for each interval and two more, p. Each interval gives
 * x[j + 1] = M·x[j] + C·p + r, and two further equations may hold all the unknowns. */
#pragma once

#include <glib.h>

/* The columns that follow the n of M. */
typedef enum { NCL_BY_PERIOD, NCL_BY_PLACE, NCL_RESIDUAL, NCL_LINK_EXTRAS } NclLinkColumn;

#define NCL_CYCLIC_EXTRAS 2

typedef struct {
  gsize n, count;
  const double *links;                      /* n rows of (M, C, r) for each interval */
  gsize stride;                             /* from one interval's to the next */
  const double *borders[NCL_CYCLIC_EXTRAS]; /* by all the x, then by p */
} NclCyclic;

/* `newton` receives the x and p that make both further equations zero. `tangent` receives those
 * that, with every r left out, make the first zero and the second one. FALSE if it is singular. */
gboolean ncl_cyclic_solve (const NclCyclic *self, double *newton, double *tangent);
