/* Single steps of pseudo-arclength continuation. A place is a state followed by the swept value;
 * lengths and directions are in units of the box and of the sweep. */
#pragma once

#include "ncl-branches.h"

typedef struct {
  NclFamily *family;
  guint n;
  NclRange region[NCL_MAX_ORDER];
} NclArc;

typedef struct {
  double place[NCL_MAX_ORDER];
  double tangent[NCL_MAX_ORDER];
  double bend[NCL_MAX_ORDER]; /* how the tangent turned per unit length, on the way here */
  guint n_unstable;
  gboolean stable;
  NclComplex critical; /* the eigenvalue or multiplier nearest to changing its stability */
  double margin;       /* how far it is from that */
} NclStation;

/* Moves a place onto the branch, at right angles to `normal`. */
gboolean ncl_arc_correct (NclArc *self, double *place, const double *normal);

/* Fills in the rest of a station from its place. The tangent points the way of `heading`. */
gboolean ncl_arc_survey (NclArc *self, NclStation *station, const double *heading);

/* The unit vector from `a` to `b`; returns their distance. */
double ncl_arc_chord (const NclArc *self, const double *a, const double *b, double *direction);

typedef enum {
  NCL_ARC_JUMP, /* across a pole or a corner */
  NCL_ARC_BIFURCATION,
  NCL_ARC_DOUBTFUL, /* or else the stations are on two branches that pass close by */
} NclArcEvent;

/* Narrows down a change in the number of unstable directions between two stations. `after` becomes
 * the station just past it. */
NclArcEvent ncl_arc_locate (NclArc *self, const NclStation *before, NclStation *after,
                            NclBifurcationType *type);
