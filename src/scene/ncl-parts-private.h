/* How each part of the results is made, and what it depends on. */
#pragma once

#include "ncl-results.h"

/* Every part depends on the model, the parameters, the box and the side's scheme. */
typedef enum {
  NCL_ON_STEP = 1 << 0, /* unless the side is the ODE */
  NCL_ON_STARTS = 1 << 1,
  NCL_ON_SELECTED = 1 << 2,
  NCL_ON_LENGTH = 1 << 3,
  NCL_ON_VIEW = 1 << 4,
  NCL_ON_STEP_RANGE = 1 << 5,
  NCL_ON_SWEEP = 1 << 6, /* in place of the first swept value */
  NCL_ON_SECOND_SWEEP = 1 << 7,
  NCL_ON_AXES = 1 << 8,
  NCL_ON_STEP_ALWAYS = 1 << 9,
} NclDependence;

typedef struct {
  const NclScene *scene;
  const NclSide *truth, *side;
  NclProblem problem, true_problem;
  guint level;
  gboolean final; /* a maker sets it when more effort would change nothing */
} NclMaking;

typedef struct {
  NclDependence on;
  guint layers;     /* a bit for each layer that it depends on */
  guint last_level; /* at which it is final */
  gpointer (*make) (NclMaking *making);
  GDestroyNotify destroy;
} NclRecipe;

const NclRecipe *ncl_recipe_of (NclPart part);
