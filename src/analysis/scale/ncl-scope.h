/* The scales of a model, where its states mean something, and where they are searched. All of it
 * comes from the equations and the starts, and changes with the units as they do. */
#pragma once

#include "ncl-domain.h"

/* All borrowed. */
typedef struct {
  NclModel *model;
  const double *parameters;
  const double *starts;
  guint n_starts;
  double duration;       /* of the run; it counts only for a model that depends on the time */
  const NclRange *given; /* the sides of a box, NaN where none is given */
  const NclDomainChoice *choices; /* for each variable, or NULL */
  const NclSweep *sweeps;         /* the scope holds for all of these, wherever the sliders stand */
  guint n_sweeps;
} NclScopeSpec;

typedef struct {
  /* A given side, or else one that holds the orbits from the starts, what attracts other orbits,
   * and the steady states; or if those repeat without end, the nearest few. */
  NclRange box[NCL_MAX_VARIABLES];
  NclRange domain[NCL_MAX_VARIABLES]; /* a population's starts at zero; the ends may be infinite */
  NclRange search[NCL_MAX_VARIABLES]; /* a given side, or else as a rule the domain */
  double time;                        /* see ncl_slot_time_scale() */
  double limit;                       /* see ncl_slot_limit() */
  gboolean repeats; /* the steady states do, without end, and only those in the box are listed */
} NclScope;

/* With every side given it takes microseconds, and otherwise milliseconds for each swept value. */
NclScope ncl_scope_find (const NclScopeSpec *spec);

/* Writes the scales into the slots of `values`. */
void ncl_scope_stamp (const NclScope *self, const NclModel *model, double *values);

/* A range around `seen` with round ends. It keeps within `domain`, and starts where that does.
 * `size` serves for a range that is only zero. */
NclRange ncl_range_pad (NclRange seen, NclRange domain, double size);
