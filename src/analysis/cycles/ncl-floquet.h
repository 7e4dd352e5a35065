/* The stability of a loop, from its Floquet multipliers. That of a flow along itself is left out.
 */
#pragma once

#include "ncl-loop-equations.h"

typedef struct {
  guint n_unstable;
  gboolean odd;        /* an odd number of them are real and above 1 */
  double margin;       /* the least size of the logarithm of a modulus */
  NclComplex critical; /* the direction of that multiplier */
  gboolean critical_is_unstable;
} NclFloquet;

/* From the equations as they were last linearized, at this loop. */
NclFloquet ncl_floquet_find (NclLoopEquations *equations, const NclLoop *loop);

/* Whether a flow's loop passes a place where the rates jump. Its multipliers would be wrong. */
gboolean ncl_floquet_meets_jump (NclLoopEquations *equations, const NclLoop *loop);

static inline gboolean
ncl_floquet_are_alike (NclFloquet a, NclFloquet b)
{
  return a.n_unstable == b.n_unstable && a.odd == b.odd;
}

/* The matrix that takes a change of the first node once round, divided by the exponential of what
 * is returned. If `rates` is not NULL, changes along them are dropped at each interval's start. */
double ncl_floquet_monodromy (const NclLoopEquations *equations, const NclLoop *loop,
                              const double *rates, double *matrix);
