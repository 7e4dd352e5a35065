/* A model's rates read as flows between compartments, sources, and losses to the outside:
 * f_i = s_i + Σ_j k_ij x_j − (d_i + Σ_j k_ji) x_i. Flows and losses are for each unit of the
 * compartment that they drain, so that an empty one is exact. docs/schemes.md gives the rule. */
#pragma once

#include "ncl-model.h"

typedef struct {
  NclExpr sources[NCL_MAX_VARIABLES], losses[NCL_MAX_VARIABLES];
  NclExpr flows[NCL_MAX_VARIABLES][NCL_MAX_VARIABLES]; /* to, from; NCL_ZERO where there is none */
} NclCompartments;

/* New expressions go into `graph`, which extends the model's. Without `values` and `box` they
 * decide every sign when they are evaluated; with them they are shorter, and hold for those
 * parameters and in the positive part of that box. Free with g_free(). */
NclCompartments *ncl_compartments_new (NclGraph *graph, const NclModel *model, const double *values,
                                       const NclRange *box);
