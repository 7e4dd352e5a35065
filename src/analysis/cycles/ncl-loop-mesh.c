#include "ncl-loop-mesh.h"

#include "ncl-special.h"

#include <gsl/gsl_linalg.h>

#define LEAST_INTERVALS 8
#define MOST_INTERVALS 600
/* The error of collocation within an interval of length 1, for a fifth derivative of 1. */
#define ERROR_CONSTANT 2.1e-5
/* The fourth derivative of the fourth power. */
#define FACTORIAL 24
/* This share of the intervals is spread evenly in time, as the estimate may vanish by chance. */
#define EVEN_SHARE 0.1

static void
find_fourth_derivative (const NclLoop *loop, guint interval, double *derivative)
{
  const double *first = ncl_loop_node (loop, interval, 0), *leading = ncl_basis ()->leading;
  const double square =
      loop->durations[interval] / loop->period * loop->durations[interval] / loop->period;

  for (gsize i = 0; i < loop->n; i++) {
    derivative[i] = 0;
    for (gsize k = 1; k < loop->per; k++)
      derivative[i] += leading[k] * (first[k * loop->n + i] - first[i]);
    derivative[i] *= FACTORIAL / (square * square);
  }
}

double *
ncl_loop_mesh_needs (const NclLoop *loop, double tolerance)
{
  double *needs = g_new (double, loop->count);

  for (guint j = 0; j < loop->count; j++)
    needs[j] = 1;
  if (!ncl_loop_is_flow (loop))
    return needs;
  g_autofree double *fourth = g_new (double, (gsize)loop->count * loop->n);
  g_autofree double *densities = g_new0 (double, loop->count);
  double sizes[NCL_MAX_VARIABLES], sum = 0;

  ncl_loop_sizes (loop, sizes);
  for (guint j = 0; j < loop->count; j++)
    find_fourth_derivative (loop, j, fourth + (gsize)j * loop->n);
  for (gsize j = 0; j < loop->count; j++) {
    const gsize next = (j + 1) % loop->count;
    const double apart = (loop->durations[j] + loop->durations[next]) / (2 * loop->period);
    double fifth = 0;

    for (gsize i = 0; i < loop->n; i++)
      fifth = fmax (fifth, fabs (fourth[next * loop->n + i] - fourth[j * loop->n + i]) / sizes[i]);
    densities[j] = pow (ERROR_CONSTANT * fifth / (apart * tolerance), 1.0 / NCL_FLOW_NODES);
  }
  for (guint j = 0; j < loop->count; j++) {
    needs[j] = (densities[j] + densities[(j + loop->count - 1) % loop->count]) / 2
               * loop->durations[j] / loop->period;
    sum += needs[j];
  }
  for (guint j = 0; j < loop->count; j++)
    needs[j] += EVEN_SHARE * sum * loop->durations[j] / loop->period;
  return needs;
}

static void
divide (const NclLoop *loop, const double *needs, double total, NclLoop *finer)
{
  double used = 0; /* of the present old interval's need */
  guint j = 0;

  for (guint k = 0; k < finer->count; k++) {
    double wanted = total / finer->count;

    for (; j + 1 < loop->count && wanted >= needs[j] - used; j++) {
      wanted -= needs[j] - used;
      finer->durations[k] += (1 - used / needs[j]) * loop->durations[j];
      used = 0;
    }
    used += wanted;
    finer->durations[k] += wanted / needs[j] * loop->durations[j];
  }
}

/* Fills `to` from `from`. They are `mesh` and `old`, or else changes of those. */
static NclLoop *
resample (const NclLoop *old, const NclLoop *from, const NclLoop *mesh, NclLoop *to)
{
  double start = 0; /* of the new interval, since that of the old one */
  guint j = 0;

  to->place = from->place;
  to->period = from->period;
  for (guint k = 0; k < mesh->count; k++) {
    for (guint node = 0; node < mesh->per; node++) {
      const double offset = ncl_basis ()->at[node] * mesh->durations[k];

      while (j + 1 < old->count && start + offset > old->durations[j])
        start -= old->durations[j++];
      ncl_loop_within (from, j, (start + offset) / old->durations[j], ncl_loop_node (to, k, node));
      if (to != mesh)
        to->durations[k] += ncl_basis ()->quadrature[node] * from->durations[j];
    }
    start += mesh->durations[k];
  }
  return to;
}

gboolean
ncl_loop_remesh (const double *needs, NclLoop **loop, NclLoop **change)
{
  const NclLoop *old = *loop;
  double total = 0;

  if (!ncl_loop_is_flow (old))
    return TRUE;

  for (guint j = 0; j < old->count; j++)
    total += needs[j];
  if (!(total > 0 && total < MOST_INTERVALS))
    return FALSE;

  NclLoop *mesh = ncl_loop_new (old, MAX ((guint)ceil (total), LEAST_INTERVALS));
  divide (old, needs, total, mesh);
  if (change != NULL)
    ncl_loop_replace (change, resample (old, *change, mesh, ncl_loop_new (mesh, mesh->count)));
  ncl_loop_replace (loop, resample (old, old, mesh, mesh));
  if (change != NULL)
    ncl_loop_slide (mesh, *change);
  return TRUE;
}

/* The time by which each interval's start slides back. It makes least the sum of the squares of the
 * starts' moves and of the intervals' stretches. */
static gboolean
find_slides (const NclLoop *loop, const NclLoop *change, double *slides)
{
  const guint count = loop->count;
  g_autofree double *diagonal = g_new0 (double, 3 * (gsize)count);
  double *beside = diagonal + count, *right = beside + count, velocity[NCL_MAX_VARIABLES];
  const double weight = 1 / (NCL_STRETCH_WEIGHT * NCL_STRETCH_WEIGHT);

  for (guint j = 0; j < count; j++) {
    const guint next = (j + 1) % count;
    const double inverse = 1 / loop->durations[j];

    ncl_loop_velocity (loop, j, 0, velocity);
    diagonal[j] += ncl_dot (loop->n, velocity, velocity) * weight + inverse * inverse;
    diagonal[next] += inverse * inverse;
    beside[j] = -inverse * inverse;
    right[j] += ncl_dot (loop->n, velocity, ncl_loop_node (change, j, 0)) * weight
                - change->durations[j] * inverse;
    right[next] += change->durations[j] * inverse;
  }

  const gsl_vector_view vectors[] = { gsl_vector_view_array (diagonal, count),
                                      gsl_vector_view_array (beside, count),
                                      gsl_vector_view_array (right, count) };
  gsl_vector_view solution = gsl_vector_view_array (slides, count);
  ncl_quiet_gsl ();
  return gsl_linalg_solve_symm_cyc_tridiag (&vectors[0].vector, &vectors[1].vector,
                                            &vectors[2].vector, &solution.vector)
             == 0
         && ncl_all_finite (slides, count);
}

void
ncl_loop_slide (const NclLoop *loop, NclLoop *change)
{
  g_autofree double *slides = g_new0 (double, loop->count);
  const double *at = ncl_basis ()->at;
  double velocity[NCL_MAX_VARIABLES];

  if (!ncl_loop_is_flow (loop) || !find_slides (loop, change, slides))
    return;
  for (guint j = 0; j < loop->count; j++) {
    const double lag = slides[(j + 1) % loop->count] - slides[j];

    change->durations[j] -= lag / loop->durations[j];
    for (guint k = 0; k < loop->per; k++) {
      double *node = ncl_loop_node (change, j, k);

      ncl_loop_velocity (loop, j, k, velocity);
      for (guint i = 0; i < loop->n; i++)
        node[i] -= (slides[j] + at[k] * lag) * velocity[i];
    }
  }
}
