/* Branches of limit cycles, or of a map's periodic orbits, as one value varies; and the
 * bifurcations on them. They start from every Hopf point and flip, from the first period doublings,
 * and from the cycles that are found at a few of the values. */
#pragma once

#include "ncl-branches.h"
#include "ncl-loop.h"

typedef struct {
  double value;
  double period;   /* of a map, in steps */
  gboolean stable; /* a stretch is stable if both its ends are */
  double slope;    /* how fast the value changes along the branch, from 0 to 1 */
  NclLoop *loop;
  NclRange extent[]; /* of each variable */
} NclCyclePoint;

void ncl_cycle_point_free (NclCyclePoint *self);

/* Whether a cycle with this period and extent could lie on the stretch from `a` to `b`. */
gboolean ncl_cycle_is_between (const NclCyclePoint *a, const NclCyclePoint *b, const NclRange *box,
                               double period, const NclRange *extent);

typedef enum {
  NCL_END_BORDER,     /* of the sweep */
  NCL_END_JOINS,      /* a branch of steady states, or of other cycles */
  NCL_END_CLOSES,     /* on its own start */
  NCL_END_ENDLESS,    /* the period has no limit; a bifurcation says why */
  NCL_END_LEAVES,     /* far outside the box */
  NCL_END_UNFINISHED, /* it could not be followed */
} NclCycleEnd;

const char *ncl_cycle_end_id (NclCycleEnd end);

typedef struct {
  GPtrArray *points; /* of NclCyclePoint, in order; two at least */
  NclCycleEnd ends[2];
} NclCycleBranch;

NclCycleBranch *ncl_cycle_branch_new (void);
void ncl_cycle_branch_free (NclCycleBranch *self);

typedef enum {
  NCL_CYCLE_FOLD,
  NCL_CYCLE_DOUBLING,
  NCL_CYCLE_TORUS,
  NCL_CYCLE_CROSSING, /* another branch of the same period passes through */
  NCL_CYCLE_HOMOCLINIC,
  NCL_CYCLE_HETEROCLINIC,
  NCL_CYCLE_SNIC,
} NclCycleBifurcationType;

typedef struct {
  NclCycleBifurcationType type;
  double value;
  guint branch;
  const NclCyclePoint *point; /* of that branch; it is stable if the branch is on either side */
  gboolean repeats;           /* one before it has the same type and value, as in a mirror image */
} NclCycleBifurcation;

/* Whether the period has no limit there. */
static inline gboolean
ncl_cycle_bifurcation_is_endless (const NclCycleBifurcation *found)
{
  return found->type >= NCL_CYCLE_HOMOCLINIC;
}

const char *ncl_cycle_bifurcation_id (NclCycleBifurcationType type);
const char *ncl_cycle_bifurcation_name (NclCycleBifurcationType type);

typedef struct {
  GPtrArray *branches;     /* of NclCycleBranch */
  GArray *bifurcations;    /* of NclCycleBifurcation, by rising value */
  gboolean is_draft;       /* then any branch may be missing or stop short */
  gboolean has_unfollowed; /* a cycle was found, or is born, whose branch could not be begun */
  NclRange box[NCL_MAX_VARIABLES]; /* in which the loops are measured */
} NclCycleBranches;

typedef struct {
  NclSweep sweep;
  const NclBranches *steady; /* the problem's own */
  const double *start;       /* one of those from which stable cycles are looked for */
} NclCycleSpec;

/* In ncl-cycle-finder.c. */
NclCycleBranches *ncl_cycle_branches_find (const NclProblem *problem, const NclCycleSpec *spec);

/* With no branches yet. */
NclCycleBranches *ncl_cycle_branches_new (const NclProblem *problem);
void ncl_cycle_branches_free (NclCycleBranches *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclCycleBranches, ncl_cycle_branches_free)

static inline const NclCycleBranch *
ncl_cycle_branch (const NclCycleBranches *self, guint index)
{
  return self->branches->pdata[index];
}

static inline const NclCyclePoint *
ncl_cycle_point (const NclCycleBranch *self, guint index)
{
  return self->points->pdata[index];
}

static inline const NclCyclePoint *
ncl_cycle_tip (const NclCycleBranch *self, guint end)
{
  return self->points->pdata[end == 0 ? 0 : self->points->len - 1];
}

static inline const NclCycleBifurcation *
ncl_cycle_bifurcation (const NclCycleBranches *self, guint index)
{
  return &g_array_index (self->bifurcations, NclCycleBifurcation, index);
}

/* A state on the cycle. They are numbered as the loop's intervals are, and for a map a number
 * means the same one all along a branch. */
void ncl_cycle_state (const NclCycleBranches *self, const NclCyclePoint *point, guint index,
                      double *state);

/* Whether a cycle with this value, period and extent lies on a branch. */
gboolean ncl_cycle_branches_have (const NclCycleBranches *self, double value, double period,
                                  const NclRange *extent);

/* Whether some cycle is known to be missing from a final result. */
gboolean ncl_cycle_branches_fall_short (const NclCycleBranches *self);
