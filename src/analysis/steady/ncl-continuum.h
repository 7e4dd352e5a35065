/* Curves that consist of roots. */
#pragma once

#include "ncl-curves.h"
#include "ncl-equations.h"

/* A whole region of roots is shown by this many curves across it. */
#define NCL_MAX_CONTINUUM_CURVES 16
/* A root within this many boxes of a curve's chords is on the curve. */
#define NCL_ON_CONTINUUM 2e-3

/* If the multiple root `x` is not isolated, makes sure that `curves` holds its curve and returns
 * TRUE. */
gboolean ncl_continuum_trace (NclEquations *equations, const double *x, NclCurves *curves);

/* The distance from `x` to the nearest curve, as a share of the box. */
double ncl_continuum_distance (const NclCurves *curves, const NclRange *box, const double *x);
