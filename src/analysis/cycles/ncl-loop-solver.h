/* Newton's method for loops, of a flow or of a map, along a sweep. One thread at a time. */
#pragma once

#include "ncl-floquet.h"

typedef struct {
  const NclProblem *problem;
  NclSweep sweep;
  NclSeedGrid *seeds;
  NclFamily *family;
  NclLoopEquations *equations;
  gboolean has_corners;  /* a slope of the ODE may jump */
  gboolean may_jump;     /* a rate of the ODE has a switch in it */
  gsize room;            /* for links */
  double tolerance;      /* of a flow's polynomials */
  double neutral_margin; /* within which a multiplier cannot be told from one on the unit circle */
  double work_left;      /* in simple operations */
} NclLoopSolver;

/* Whether the problem can have loops, and they are smooth enough to be solved for. */
gboolean ncl_loops_can_be_solved (const NclProblem *problem);

NclLoopSolver *ncl_loop_solver_new (const NclProblem *problem, NclSweep sweep);
void ncl_loop_solver_free (NclLoopSolver *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclLoopSolver, ncl_loop_solver_free)

static inline gboolean
ncl_loop_solver_is_spent (const NclLoopSolver *self)
{
  return self->work_left <= 0 || ncl_problem_is_cancelled (self->problem);
}

static inline double
ncl_loop_solver_value (const NclLoopSolver *self, const NclLoop *loop)
{
  return ncl_spacing_at (self->equations->span, loop->place);
}

/* The length of a change of a loop. */
double ncl_loop_norm (const NclLoop *change);

gboolean ncl_loop_solver_linearize (NclLoopSolver *self, const NclLoop *loop);

/* A solution, with what is known of its branch. */
typedef struct {
  NclLoop *loop;
  NclLoop *tangent; /* of length 1 */
  NclFloquet floquet;
  double *needs;     /* of its mesh, once they have been measured */
  double cosine;     /* of the angle between the tangent and the heading that led here */
  double correction; /* the length of Newton's first step */
} NclLoopPoint;

void ncl_loop_point_free (NclLoopPoint *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclLoopPoint, ncl_loop_point_free)

typedef enum {
  NCL_SOLVE_STEP,    /* from a good guess, to the accuracy of a picture */
  NCL_SOLVE_FINE,    /* likewise, to that of a bifurcation's value */
  NCL_SOLVE_EXACT,   /* and to that of rounding */
  NCL_SOLVE_PATIENT, /* from a rough guess */
} NclSolveMode;

/* Takes `guess` and moves it onto the branch, at right angles to `heading`; or if that is NULL, at
 * its own swept value, and the tangent then points up the sweep. NULL if that fails. */
NclLoopPoint *ncl_loop_solve (NclLoopSolver *self, NclLoop *guess, const NclLoop *heading,
                              NclSolveMode mode);

/* The change of every node that goes with these of the intervals' starts, which are followed by
 * those of the period and the place. It is Newton's if `corrects` is set. */
NclLoop *ncl_loop_solver_expand (const NclLoopSolver *self, const NclLoop *loop,
                                 const double *unknowns, gboolean corrects);

/* A guess at the loop a step along the tangent. */
NclLoop *ncl_loop_predict (const NclLoopPoint *from, double step);
