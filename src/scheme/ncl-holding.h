/* Surfaces that hold a solution. One that meets a switch of the rates from both sides slides along
 * it (Filippov, Differential Equations with Discontinuous Righthand Sides, 1988), and one whose
 * bounces have died down lies on what it bounced off. No solver lands on a surface exactly, so it
 * holds within a thin layer, which draws the solution in. */
#pragma once

#include "ncl-model.h"

/* In multiples of a solver's tolerance: a layer that it cannot chatter across. */
#define NCL_LAYER_TOLERANCES 300

/* All borrowed. New expressions go into `graph`, which extends the model's. */
typedef struct {
  NclGraph *graph;
  const NclModel *model;
  const double *sizes; /* of the variables */
  double time;         /* the model's time scale */
  double layer;        /* as a share of the sizes */
} NclHolding;

/* With the scales in the slots of `values`. */
NclHolding ncl_holding_new (NclGraph *graph, const NclModel *model, const double *values,
                            double layer);

/* The functions that are zero on the switches along which a solution might slide, as an array of
 * NclExpr that the caller owns. */
GArray *ncl_holding_find_switches (const NclHolding *self);

/* What holding adds to each of the model's rates: NCL_ZERO where it never adds anything. Returns an
 * expression that is not zero where a surface holds. */
NclExpr ncl_holding_forces (const NclHolding *self, NclExpr *forces);

/* The same, with the rates themselves. */
NclExpr ncl_holding_rates (const NclHolding *self, NclExpr *rates);

/* Not zero where a surface holds and nothing but rounding is left of the rates. Over a long enough
 * run that would carry a solution along a stretch of resting places. */
NclExpr ncl_holding_is_at_rest (const NclHolding *self);

/* How fast an expression changes when the variables change at these rates. */
NclExpr ncl_holding_speed (const NclHolding *self, NclExpr expr, const NclExpr *rates);

/* An event that may be a bounce: it can turn the motion back while it leaves its condition at zero.
 * All are expressions in a state on or near the surface. */
typedef struct {
  NclExpr width;     /* of the layer, in the units of the condition */
  NclExpr is_bounce; /* it does so here */
  NclExpr presses;   /* the rates press the solution against the surface */
  NclExpr is_spent;  /* and it is too slow to leave the layer */
  NclExpr lies;      /* it is a bounce that presses, and has all but stopped in the layer */
  NclExpr onto[NCL_MAX_VARIABLES];   /* the nearest state on the surface */
  NclExpr lying[NCL_MAX_VARIABLES];  /* and that without its motion across it */
  NclExpr forces[NCL_MAX_VARIABLES]; /* that keep it there */
} NclBounce;

/* FALSE if the event cannot be one. */
gboolean ncl_holding_find_bounce (const NclHolding *self, const NclEvent *event, NclBounce *bounce);

/* Whether some rate is a step function or a choice, across which a solution can chatter. */
gboolean ncl_model_has_switch (const NclModel *model);
