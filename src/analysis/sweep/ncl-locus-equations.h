/* The equations that hold along a curve of bifurcations in a plane of two swept values: those of a
 * fixed point, and a test that vanishes at the bifurcation (Govaerts, Numerical Methods for
 * Bifurcations of Dynamical Equilibria, 2000). One thread at a time. */
#pragma once

#include "ncl-bifurcation.h"
#include "ncl-corners.h"

/* A place is a state, then a coordinate for each sweep, and where branches cross an unfolding. */
#define NCL_MAX_LOCUS_ORDER (NCL_MAX_VARIABLES + 3)

/* A coordinate is this much more than the fraction of its sweep, so that Newton's method asks for
 * the same precision all over the plane. */
#define NCL_PLANE_ORIGIN 1.0

typedef struct {
  NclContinuation continuation;
  NclFamily *family;
  guint n;
  NclSpacing spans[2];
  NclProgram *by_second; /* the derivatives by the second swept value */
  NclCorners *corners;
  double *work;
  NclRange region[NCL_MAX_LOCUS_ORDER], home[NCL_MAX_LOCUS_ORDER], box[NCL_MAX_LOCUS_ORDER],
      units[NCL_MAX_LOCUS_ORDER];
  /* What the test looks for, which is renewed along the curve. */
  NclBifurcationType type;
  NclComplex critical;
  guint multiplicity;
  int corner;                                       /* of a rate, at which a fold turns; or −1 */
  double left[NCL_MAX_ORDER], right[NCL_MAX_ORDER]; /* nearly null vectors, in boxes */
  double across[2];                                 /* a direction in which the curve is crossed */
} NclLocusEquations;

/* What holds at a place on the curve. */
typedef struct {
  double place[NCL_MAX_LOCUS_ORDER];
  double values[2];
  NclComplex critical;
  gboolean exists; /* the equations go on to hold at neutral saddles, and at corners with no turn */
  gboolean borders;    /* the rest of the spectrum is stable */
  gboolean odd;        /* an odd number of the rest lie to the right of a real critical value */
  gboolean imperfect;  /* the branches that were to cross only pass close by */
  double unfolding[2]; /* of a fold: how the sweeps move it. It vanishes at a crossing. */
} NclLocusNode;

/* The family has two sweeps. The caller adds the continuation's limits and its `take`. */
void ncl_locus_equations_init (NclLocusEquations *self, NclFamily *family, const NclSweep *sweeps);
void ncl_locus_equations_clear (NclLocusEquations *self);

/* Sets up the test and the region for the curve through a place, which was met by moving `across`.
 */
void ncl_locus_equations_aim (NclLocusEquations *self, NclBifurcationType type, const double *place,
                              const double *across);

/* Renews the test at a node, where the curve runs along `heading` in the plane. */
void ncl_locus_equations_renew (NclLocusEquations *self, const NclLocusNode *node,
                                const double *heading);

/* It leaves the family at the place. */
void ncl_locus_node_init (NclLocusNode *self, NclLocusEquations *equations, const double *place);
