/* The parts that results consist of. ncl-recipes.c says how each is made. */
#pragma once

#include "ncl-accuracy.h"
#include "ncl-basins.h"
#include "ncl-branches.h"
#include "ncl-cycle-branches.h"
#include "ncl-cycle-shifts.h"
#include "ncl-cycles.h"
#include "ncl-diagram.h"
#include "ncl-loci.h"
#include "ncl-price.h"
#include "ncl-regimes.h"
#include "ncl-slopes.h"
#include "ncl-verdict.h"

/* Past the final budget only the grids of basins and regimes get finer. Below the least they and
 * the orbit diagram get coarser, and branches of cycles and the price are left out, so only a
 * view that is costly may go there. */
#define NCL_ROUGHEST_BUDGET (NCL_LEAST_BUDGET / 10)
#define NCL_FINEST_BUDGET (NCL_FINAL_BUDGET * NCL_FINAL_BUDGET)
/* Arrows on each side of the direction field. */
#define NCL_FIELD_SIDE 19

typedef enum {
  NCL_PART_EQUILIBRIA, /* NclPoints, in the box */
  NCL_PART_VISIBLE,    /* NclPoints, in the box and whatever else is in view */
  NCL_PART_FATES,      /* GArray of NclFate */
  NCL_PART_FIELD, /* doubles: the x, then y, of the arrows' places, then the same of their rates */
  NCL_PART_RATE,  /* NclCurves: f(x) */
  NCL_PART_SEPARATRICES, /* GPtrArray of NclOrbit */
  NCL_PART_BACKWARD,     /* GPtrArray of NclOrbit */
  NCL_PART_SLOPES,       /* NclSlopes */
  NCL_PART_THROUGH,      /* GPtrArray of NclOrbit: two from each of the scene's `through` */
  NCL_PART_BASELINE,     /* NclBaseline, from the selected start */
  NCL_PART_ALONG_RUN,    /* NclYardstick, likewise */
  NCL_PART_CHECKPOINTS,  /* NclYardstick, likewise */
  NCL_PART_CYCLES,       /* GArray of NclCycle; parts up to here are for the true dynamics only */
  NCL_PART_ORBITS,       /* GPtrArray of NclOrbit, by start */
  NCL_PART_NULLCLINE_0,  /* NclCurves */
  NCL_PART_NULLCLINE_1,
  NCL_PART_VERDICT,        /* NclVerdict */
  NCL_PART_PRICE,          /* NclPrice, from the selected start */
  NCL_PART_CRITICAL,       /* double */
  NCL_PART_GRAPH,          /* NclCurves: the new state against the old */
  NCL_PART_STABILITY,      /* NclCurves */
  NCL_PART_ERROR,          /* NclCurves */
  NCL_PART_CONVERGENCE,    /* NclConvergence */
  NCL_PART_BRANCHES,       /* NclBranches */
  NCL_PART_CYCLE_BRANCHES, /* NclCycleBranches */
  NCL_PART_CYCLES_HERE,    /* GArray of NclCycle: theirs at the present value */
  NCL_PART_DIAGRAM,        /* NclDiagram */
  NCL_PART_CYCLE_SHIFTS,   /* GArray of NclCycleShift */
  NCL_PART_BASINS,         /* NclBasins */
  NCL_PART_REGIMES,        /* NclRegimes */
  NCL_PART_REGIME_HERE,    /* NclRegimes: one cell, at the present values */
  NCL_PART_LOCI,           /* NclLoci */
  NCL_PART_CROSSINGS,      /* GPtrArray of NclOrbit: the points on the section, by start */
  NCL_N_PARTS
} NclPart;

/* The results for one scheme, or for the true dynamics. A part that was not needed is NULL. */
typedef struct {
  NclMap *map;
  double *values;
  NclTuning tuning;
  NclPromise positivity;
  gboolean verdict_is_final;
  union {
    gconstpointer parts[NCL_N_PARTS];
    struct {
      const NclPoints *equilibria, *visible;
      const GArray *fates;
      const double *field;
      const NclCurves *rate;
      const GPtrArray *separatrices, *backward;
      const NclSlopes *slopes;
      const GPtrArray *through;
      const NclBaseline *baseline;
      const NclYardstick *along_run, *checkpoints;
      const GArray *cycles;
      const GPtrArray *orbits;
      const NclCurves *nullclines[2];
      const NclVerdict *verdict;
      const NclPrice *price;
      const double *critical_step;
      const NclCurves *graph, *stability, *error;
      const NclConvergence *convergence;
      const NclBranches *branches;
      const NclCycleBranches *cycle_branches;
      const GArray *cycles_here;
      const NclDiagram *diagram;
      const GArray *cycle_shifts;
      const NclBasins *basins;
      const NclRegimes *regimes, *regime_here;
      const NclLoci *loci;
      const GPtrArray *crossings;
    };
  };
} NclSide;

/* A bit for each NclPart. */
typedef guint64 NclParts;

typedef struct {
  NclParts truth, panes;
} NclNeeds;

#define NCL_NEED(part) ((NclParts)1 << NCL_PART_##part)

static inline NclNeeds
ncl_needs_join (NclNeeds a, NclNeeds b)
{
  return (NclNeeds){ a.truth | b.truth, a.panes | b.panes };
}
