/* The split f = P − x·L of a rate into gains and losses, derived from the terms as written. */
#pragma once

#include "ncl-graph.h"

/* Products stop being distributed over sums past this many terms. */
#define NCL_MAX_TERMS 256

typedef struct {
  gboolean negative;
  NclExpr size;     /* the term is ±size */
  NclExpr cofactor; /* size/x with x cancelled, or NCL_NO_EXPR if x is no factor */
  NclExpr holds;    /* NCL_ONE, or p ≥ 1 when the factor is x^p and p can change */
} NclTerm;

/* P = x·gain + rest and L = loss. Both gain and loss are never negative. */
typedef struct {
  NclExpr gain, loss, rest;
} NclSplit;

/* The terms of the rate of the variable in `slot`, as an array of NclTerm that the caller owns. */
GArray *ncl_split_terms (NclGraph *graph, NclExpr rate, guint slot);

/* Adds a term. Whether it is a gain or a loss is decided each time the split is evaluated. */
void ncl_split_add (NclGraph *graph, NclSplit *split, NclTerm term);

NclSplit ncl_split_new (NclGraph *graph, NclExpr rate, guint slot);

/* (growth·x + φP)/(1 + φL) */
NclExpr ncl_split_step (NclGraph *graph, NclSplit split, NclExpr x, NclExpr growth, NclExpr phi);

/* The g of rate = x·g when every term has the factor x, otherwise NCL_NO_EXPR. */
NclExpr ncl_split_per_capita (NclGraph *graph, NclExpr rate, guint slot);
