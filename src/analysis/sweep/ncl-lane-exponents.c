#include "ncl-lane-exponents.h"

#include "ncl-derive.h"
#include "ncl-lyapunov.h"

#include <string.h>

/* A tangent is scaled back only once its squared length is this far from one, which saves a root
 * and a logarithm at most steps and leaves room for any slope that an orbit survives. */
#define LONGEST_TANGENT 1e30

typedef double Lanes[NCL_LANES];

struct NclLaneExponents {
  const NclFamily *family;
  guint n, n_moving;       /* the variables, and with them the time if it matters */
  NclProgram *program;     /* gives the new state, then the slopes that are not always zero */
  guint *places, n_slopes; /* of those slopes in the matrix */
  Lanes *tangent, *stretched;
  Lanes growth; /* the logarithm of what has been divided out; NaN once a lane has failed */
};

NclLaneExponents *
ncl_lane_exponents_new (const NclFamily *family)
{
  const NclMap *map = family->problem->map;
  const guint n = family->own.n;

  if (map->kind != NCL_MAP_EXPLICIT || map->adaptive || ncl_model_has_events (map->model))
    return NULL;

  NclLaneExponents *self = g_new0 (NclLaneExponents, 1);
  g_autoptr (NclGraph) graph = ncl_graph_copy (map->graph);
  g_autofree NclExpr *outputs = g_new (NclExpr, (gsize)n * (n + 1) + 1);

  *self = (NclLaneExponents){ .family = family,
                              .n = n,
                              .n_moving = map->timed ? n + 1 : n,
                              .places = g_new (guint, (gsize)n * n),
                              .tangent = g_new0 (Lanes, n),
                              .stretched = g_new0 (Lanes, n) };

  NclExpr *slopes = outputs + self->n_moving;
  memcpy (outputs, map->next, self->n_moving * sizeof *outputs);
  ncl_derive_jacobian (graph, map->next, n, 0, n, slopes);
  for (guint place = 0; place < n * n; place++)
    if (slopes[place] != NCL_ZERO) {
      slopes[self->n_slopes] = slopes[place];
      self->places[self->n_slopes++] = place;
    }
  self->program = ncl_program_new (
      &(NclProgramSpec){ graph, outputs, self->n_moving + self->n_slopes, family->problem->values,
                         n + 1, family->own.slow, family->own.n_slow, TRUE });
  return self;
}

void
ncl_lane_exponents_free (NclLaneExponents *self)
{
  ncl_program_free (self->program);
  g_free (self->places);
  g_free (self->tangent);
  g_free (self->stretched);
  g_free (self);
}

void
ncl_lane_exponents_load (NclLaneExponents *self, guint lane, const double *state)
{
  const NclFamily *family = self->family;

  for (guint i = 0; i <= self->n; i++)
    ncl_program_input (self->program, i)[lane] = state[i];
  for (guint k = 0; k < family->own.n_slow; k++)
    ncl_program_input (self->program, self->n + 1 + k)[lane] = family->values[family->own.slow[k]];
  for (guint i = 0; i < self->n; i++)
    self->tangent[i][lane] = 1 / sqrt (1 + i);
  self->growth[lane] = 0;
}

static void
take_step (NclLaneExponents *self, gsize n_lanes)
{
  const double limit = ncl_problem_limit (self->family->problem);
  Lanes *const tangent = self->tangent;

  ncl_program_run (self->program, (guint)n_lanes);
  memset (self->stretched, 0, self->n * sizeof (Lanes));
  for (guint k = 0; k < self->n_slopes; k++) {
    const double *slope = ncl_program_output (self->program, self->n_moving + k),
                 *from = tangent[self->places[k] % self->n];
    double *to = self->stretched[self->places[k] / self->n];

#pragma omp simd
    for (gsize lane = 0; lane < n_lanes; lane++)
      to[lane] += slope[lane] * from[lane];
  }
  self->tangent = self->stretched;
  self->stretched = tangent;
  for (guint i = 0; i < self->n_moving; i++)
    memcpy (ncl_program_input (self->program, i), ncl_program_output (self->program, i),
            sizeof (Lanes));
  for (guint i = 0; i < self->n; i++) {
    const double *value = ncl_program_input (self->program, i);

#pragma omp simd
    for (gsize lane = 0; lane < n_lanes; lane++)
      self->growth[lane] = fabs (value[lane]) <= limit ? self->growth[lane] : NAN;
  }
}

/* Gives length one to the tangents whose squared lengths are not within this factor of it. */
static void
scale_back (NclLaneExponents *self, gsize n_lanes, double factor)
{
  Lanes sizes = { 0 };

  for (guint i = 0; i < self->n; i++) {
#pragma omp simd
    for (gsize lane = 0; lane < n_lanes; lane++)
      sizes[lane] += self->tangent[i][lane] * self->tangent[i][lane];
  }
  for (gsize lane = 0; lane < n_lanes; lane++) {
    if ((sizes[lane] < factor && sizes[lane] * factor > 1) || isnan (self->growth[lane]))
      continue;
    self->growth[lane] += isnormal (sizes[lane]) ? log (sizes[lane]) / 2 : NAN;
    for (guint i = 0; i < self->n; i++)
      self->tangent[i][lane] /= sqrt (sizes[lane]);
  }
}

static void
follow (NclLaneExponents *self, guint n_lanes, guint steps)
{
  for (guint step = 1; step <= steps; step++) {
    take_step (self, n_lanes);
    scale_back (self, n_lanes, step < steps ? LONGEST_TANGENT : 1);
  }
}

void
ncl_lane_exponents_measure (NclLaneExponents *self, guint n_lanes, guint steps, double *exponents)
{
  ncl_program_prepare (self->program);
  follow (self, n_lanes, NCL_TANGENT_WARM_UP);
  for (guint lane = 0; lane < n_lanes; lane++)
    self->growth[lane] = isnan (self->growth[lane]) ? NAN : 0;
  follow (self, n_lanes, steps);
  for (guint lane = 0; lane < n_lanes; lane++)
    exponents[lane] = self->growth[lane] / steps;
}
