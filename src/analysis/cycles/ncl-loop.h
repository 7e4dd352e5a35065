/* A periodic solution as a ring of intervals. On each interval of a flow it is a polynomial, given
 * by its nodes: the interval's start, then the Gauss points. An interval of a map is one step, and
 * has the first node only.
 *
 * Its coordinates have no units. A variable is measured in boxes; or, if it cannot reach zero, by
 * its logarithm, so that a population keeps its accuracy however low it falls. */
#pragma once

#include "ncl-problem.h"

#define NCL_STAGES 4
#define NCL_FLOW_NODES (NCL_STAGES + 1)
/* A factor of e to this power counts as much as the width of a box. */
#define NCL_LOG_UNIT 4.0

/* A change of a loop has the same shape. Its durations and its period are relative changes. */
typedef struct {
  guint n, count; /* variables and intervals */
  guint per;      /* nodes in an interval */
  guint64 logs;   /* a bit for each logarithmic variable */
  double place;   /* of the swept value, as a fraction of the sweep */
  double period;
  double *durations, *nodes;
} NclLoop;

/* All zero but for the shape, which is that of `like` with `count` intervals. */
NclLoop *ncl_loop_new (const NclLoop *like, guint count);
NclLoop *ncl_loop_copy (const NclLoop *self);
void ncl_loop_free (NclLoop *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclLoop, ncl_loop_free)

/* Frees what `*slot` holds, and puts `loop` there. */
void ncl_loop_replace (NclLoop **slot, NclLoop *loop);

static inline gboolean
ncl_loop_is_flow (const NclLoop *self)
{
  return self->per > 1;
}

static inline gboolean
ncl_loop_is_planar (const NclLoop *self)
{
  return ncl_loop_is_flow (self) && self->n == 2;
}

static inline gboolean
ncl_loop_is_log (const NclLoop *self, guint variable)
{
  return (self->logs >> variable & 1) != 0;
}

static inline gsize
ncl_loop_length (const NclLoop *self)
{
  return (gsize)self->count * self->per * self->n;
}

/* The interval after the last is the first again. */
static inline double *
ncl_loop_node (const NclLoop *self, gsize interval, gsize node)
{
  return self->nodes + ((interval < self->count ? interval : 0) * self->per + node) * self->n;
}

/* The polynomials on an interval of length 1. */
typedef struct {
  double at[NCL_FLOW_NODES];                     /* where the nodes are */
  double quadrature[NCL_FLOW_NODES];             /* their weights in an integral */
  double leading[NCL_FLOW_NODES];                /* in the coefficient of the highest power */
  double end[NCL_FLOW_NODES];                    /* in the value at the end */
  double slopes[NCL_FLOW_NODES][NCL_FLOW_NODES]; /* in the derivative at each node */
} NclBasis;

const NclBasis *ncl_basis (void);

/* The coordinates at a share of an interval. */
void ncl_loop_within (const NclLoop *self, guint interval, double share, double *u);

/* The polynomial's derivative by the time, at a node of a flow. */
void ncl_loop_velocity (const NclLoop *self, guint interval, guint node, double *velocity);

void ncl_loop_to_state (const NclLoop *self, const NclRange *box, const double *u, double *state);
void ncl_loop_from_state (const NclLoop *self, const NclRange *box, const double *state, double *u);

/* The least and the greatest value of each variable, as states. */
void ncl_loop_extent (const NclLoop *self, const NclRange *box, NclRange *extent);

/* The sizes against which each coordinate's errors are judged. Returns the largest amplitude. */
double ncl_loop_sizes (const NclLoop *self, double *sizes);

/* Adds `step` times a change. */
void ncl_loop_advance (NclLoop *self, const NclLoop *change, double step);
void ncl_loop_scale (NclLoop *change, double factor);

/* The same orbit, gone round twice. */
NclLoop *ncl_loop_double (const NclLoop *self);

/* How many times it goes round the same orbit; and the first of so many rounds. */
guint ncl_loop_count_rounds (const NclLoop *self);
NclLoop *ncl_loop_cut (const NclLoop *self, guint times);

/* For each interval, its start less the point half a period on. The gaps vanish where a loop
 * shrinks to a point, and where it is a shorter one gone round twice. Free with g_free(). */
double *ncl_loop_gaps (const NclLoop *self);

/* The mean of a·b over the intervals, for arrays like that. */
double ncl_loop_mean_product (const NclLoop *self, const double *a, const double *b);

/* The root of the mean square of the gaps. */
double ncl_loop_gap (const NclLoop *self);
