/* A Poincaré section of an ODE, and the first return of a solution to it. */
#pragma once

#include "ncl-surface.h"
#include "ncl-trajectory.h"
#include "ncl-traps.h"

/* The precise solver's error over a turn stays below this share of the orbit's size, so an orbit
 * that returns nearer than that is closed. */
#define NCL_CLOSED 1e-9

typedef enum {
  NCL_SECTION_PLANE,   /* crossed the same way as at the start */
  NCL_SECTION_SEGMENT, /* the same, but only near the origin, as an orbit may have dents */
  NCL_SECTION_RAY, /* in two variables, to the right of the origin, once it has been wound round */
} NclSectionShape;

/* It lies in the plane normal·(x − origin) = 0. */
typedef struct {
  NclSurface surface;
  NclSectionShape shape;
  double origin[NCL_MAX_VARIABLES], normal[NCL_MAX_VARIABLES];
  NclTrajectory path;    /* the limits on one turn, and what the last one took */
  const NclTraps *traps; /* a turn that enters one is given up; may be NULL */
  /* Unless it is NULL, each turn is added to it as a polygon that keeps within `slack`, which has
   * an entry for each variable, of the solution. */
  GArray *outline;
  const double *slack;
  NclRange extent[NCL_MAX_VARIABLES]; /* of the last turn */
} NclSection;

/* Lays the plane through a state, at right angles to the flow there. */
void ncl_section_lay_across (NclSection *self, const double *state);

/* Moves a state on the section to its first return. Returns the time that took, or NaN, as it
 * does if the solution jumps on the way. */
double ncl_section_return (NclSection *self, double *state);

/* How far a state is from the origin, beyond `noise` times its coordinates, in sizes of the turn.
 */
double ncl_section_miss (const NclSection *self, const double *state, double noise);
