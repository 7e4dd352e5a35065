/* Exact symbolic derivatives. Steps count as flat, and a kink takes the slope of one side. */
#pragma once

#include "ncl-graph.h"

NclExpr ncl_derive (NclGraph *graph, NclExpr expr, guint slot);

/* The derivatives of `roots` by the `count` slots from `first`, row by row into `out`. */
void ncl_derive_jacobian (NclGraph *graph, const NclExpr *roots, guint n_roots, guint first,
                          guint count, NclExpr *out);
