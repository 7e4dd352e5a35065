/* Lyapunov exponents of a block of orbits at once, for an explicit map without events. */
#pragma once

#include "ncl-family.h"

typedef struct NclLaneExponents NclLaneExponents;

/* NULL for other maps. The family must outlive it. */
NclLaneExponents *ncl_lane_exponents_new (const NclFamily *family);
void ncl_lane_exponents_free (NclLaneExponents *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclLaneExponents, ncl_lane_exponents_free)

/* Starts a lane from the variables and the time, at the family's present values. */
void ncl_lane_exponents_load (NclLaneExponents *self, guint lane, const double *state);

/* Per step. A lane gets NaN if its orbit fails, or its tangent vanishes or is undefined; what that
 * means is for ncl_lyapunov_exponent() to say. */
void ncl_lane_exponents_measure (NclLaneExponents *self, guint n_lanes, guint steps,
                                 double *exponents);
