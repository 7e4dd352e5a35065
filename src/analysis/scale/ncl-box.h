/* Chooses a box for a model whose file gives none. */
#pragma once

#include "ncl-model.h"

/* Keeps the ranges of `box` that are not NaN, and chooses the others to hold the steady states and
 * the orbit from `start`. */
void ncl_box_complete (NclModel *model, const double *parameters, const double *start,
                       NclRange *box);
