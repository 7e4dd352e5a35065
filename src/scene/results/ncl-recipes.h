/* How each part of the results is made, and what it depends on. */
#pragma once

#include "ncl-parts.h"
#include "ncl-scene.h"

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
  NCL_ON_SLICE = 1 << 10, /* the selected start, if there are more variables than two axes show */
  NCL_ON_LATER_STEPS = 1 << 11, /* whether orbits go on after the run */
  NCL_ON_LYAPUNOV = 1 << 12,    /* whether the exponent is wanted, and if so the step */
  NCL_ON_CURSOR = 1 << 13,      /* the swept values too, beside their ranges */
  NCL_ON_TIME_VIEW = 1 << 14,
  NCL_ON_THROUGH = 1 << 15,
  NCL_ON_CUT = 1 << 16,
} NclDependence;

typedef struct {
  const NclScene *scene;
  const NclSide *truth, *side;
  NclProblem problem, true_problem;
  double budget;         /* the problems' own is between the least and the final */
  gboolean final;        /* a maker sets it when a larger budget would change nothing */
  const NclScope *scope; /* over the sweeps that the part depends on */
  const NclSide *before; /* on a coarse budget, the same side of the picture before; or NULL */
} NclMaking;

/* What is in view, and in the domain. */
static inline NclRange
ncl_making_range (const NclMaking *making, guint variable)
{
  return ncl_scene_meaningful_range (making->scene, variable, making->scope->domain[variable]);
}

static inline NclSpacing
ncl_making_span_over (const NclMaking *making, guint variable, NclRange range)
{
  return (NclSpacing){ range, ncl_scene_is_log (making->scene, NCL_VARIABLE (variable)) };
}

static inline NclSpacing
ncl_making_span (const NclMaking *making, guint variable)
{
  return ncl_making_span_over (making, variable, ncl_making_range (making, variable));
}

typedef struct {
  gpointer (*make) (NclMaking *making);
  GDestroyNotify destroy;
  NclDependence on;
  gboolean refines; /* it gets finer up to the finest budget */
                    /* The parts that `make` reads, which are made first: NCL_NEED() bits. */
  NclParts reads;   /* of the true dynamics */
  NclParts reads_beyond_plane; /* likewise, but not for a smooth ODE in the plane */
  NclParts own_reads;          /* of the side that it is made for */
  NclNeeds pane_reads;         /* in addition, when it is made for a pane */
  NclNeeds may_read;           /* if they are needed anyway */
} NclRecipe;

const NclRecipe *ncl_recipe_of (NclPart part);
