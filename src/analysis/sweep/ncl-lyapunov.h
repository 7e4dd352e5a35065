/* The largest Lyapunov exponent, from the growth of a tangent vector (Benettin and others,
 * Meccanica 15, 1980). */
#pragma once

#include "ncl-family.h"

/* Steps in which a tangent vector finds its direction before it is measured. */
#define NCL_TANGENT_WARM_UP 20

/* Per step, over the next `steps` steps of a one-lane stepper that stands at the family's present
 * values. NaN if the orbit fails. */
double ncl_lyapunov_exponent (NclFamily *family, NclStepper *stepper, guint steps);
