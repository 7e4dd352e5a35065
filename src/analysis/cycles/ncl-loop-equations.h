/* The equations of a loop, linearized one interval at a time. One thread at a time. */
#pragma once

#include "ncl-cyclic.h"
#include "ncl-family.h"
#include "ncl-loop.h"

/* Embed it first in a struct with the equations' data. */
typedef struct NclLoopEquations NclLoopEquations;

struct NclLoopEquations {
  NclFamily *family;
  NclSpacing span; /* of the sweep */
  /* An interval has a link for each of its later nodes, then one for the next interval's start.
   * Each is n rows that give the change of that node, in the columns of ncl-cyclic.h. */
  double *links;
  double divergence; /* of a flow, summed over the period */
  /* Fills those two. FALSE where the equations are undefined. */
  gboolean (*linearize) (NclLoopEquations *self, const NclLoop *loop);
  /* For a flow: the rates at `count` coordinates like the loop's, `stride` numbers apart, and their
   * Jacobian if that is not NULL. */
  void (*find_rates) (NclLoopEquations *self, const NclLoop *loop, const double *u, gsize stride,
                      gsize count, double *rates, double *jacobians);
  void (*destroy) (NclLoopEquations *self);
};

static inline gsize
ncl_link_length (const NclLoop *loop)
{
  return (gsize)loop->n * (loop->n + NCL_LINK_EXTRAS);
}

/* The link that gives a node from 1 to `per`, which is the next interval's start. */
static inline double *
ncl_link (const NclLoopEquations *self, const NclLoop *loop, gsize interval, gsize node)
{
  return self->links + (interval * loop->per + node - 1) * ncl_link_length (loop);
}

/* Collocation at the Gauss points (Doedel, Keller and Kernévez, Int. J. Bifurcation and Chaos 1,
 * 1991), for the family's ODE. */
NclLoopEquations *ncl_collocation_new (NclFamily *family, NclSweep sweep);

/* The steps of the family's map. */
NclLoopEquations *ncl_loop_steps_new (NclFamily *family, NclSweep sweep);
