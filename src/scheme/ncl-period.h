/* The period of a model's forcing, read from its equations. */
#pragma once

#include "ncl-model.h"

/* A time after which the rates repeat, at these values by slot: the least common multiple of the
 * periods of their terms. NaN if there is none, or none that the form of the equations shows. */
double ncl_forcing_period (const NclModel *model, const double *values);

/* Whether the rates pass the time through a function that can jump, such as heav or mod. */
gboolean ncl_forcing_has_jumps (const NclModel *model);
