#include "ncl-loop.h"

#include <gsl/gsl_integration.h>
#include <string.h>

G_STATIC_ASSERT (NCL_MAX_VARIABLES <= 64);

/* A coordinate that hardly moves is judged against this share of the largest amplitude. */
#define LEAST_SIZE 0.01
/* A loop repeats itself to within this share of its size, as its turns have different meshes. */
#define REPEATS 1e-4
/* In boxes. A variable is held here, where its square is still a number; its rate per head no
 * longer depends on it. */
#define LOWEST_LOGARITHM (-300.0)

NclLoop *
ncl_loop_new (const NclLoop *like, guint count)
{
  NclLoop *self = g_new (NclLoop, 1);

  *self = (NclLoop){ .n = like->n, .count = count, .per = like->per, .logs = like->logs };
  self->durations = g_new0 (double, count + ncl_loop_length (self));
  self->nodes = self->durations + count;
  return self;
}

NclLoop *
ncl_loop_copy (const NclLoop *self)
{
  NclLoop *copy = g_memdup2 (self, sizeof *self);

  copy->durations =
      g_memdup2 (self->durations, (self->count + ncl_loop_length (self)) * sizeof (double));
  copy->nodes = copy->durations + self->count;
  return copy;
}

void
ncl_loop_free (NclLoop *self)
{
  g_free (self->durations);
  g_free (self);
}

void
ncl_loop_replace (NclLoop **slot, NclLoop *loop)
{
  g_clear_pointer (slot, ncl_loop_free);
  *slot = loop;
}

/* Lagrange's weights of the nodes, in the value at `share`. */
static void
weigh (const NclBasis *basis, double share, double *weights)
{
  for (guint k = 0; k < NCL_FLOW_NODES; k++) {
    weights[k] = basis->leading[k];
    for (guint other = 0; other < NCL_FLOW_NODES; other++)
      weights[k] *= other == k ? 1 : share - basis->at[other];
  }
}

/* In barycentric form (Berrut and Trefethen, SIAM Review 46, 2004). */
static void
fill_basis (NclBasis *self)
{
  gsl_integration_glfixed_table *gauss = gsl_integration_glfixed_table_alloc (NCL_STAGES);

  for (guint k = 1; k < NCL_FLOW_NODES; k++)
    gsl_integration_glfixed_point (0, 1, k - 1, &self->at[k], &self->quadrature[k], gauss);
  gsl_integration_glfixed_table_free (gauss);
  for (guint k = 0; k < NCL_FLOW_NODES; k++) {
    self->leading[k] = 1;
    for (guint other = 0; other < NCL_FLOW_NODES; other++)
      self->leading[k] /= other == k ? 1 : self->at[k] - self->at[other];
  }
  for (guint k = 0; k < NCL_FLOW_NODES; k++)
    for (guint other = 0; other < NCL_FLOW_NODES; other++)
      if (other != k) {
        self->slopes[k][other] =
            self->leading[other] / self->leading[k] / (self->at[k] - self->at[other]);
        self->slopes[k][k] -= self->slopes[k][other];
      }
  weigh (self, 1, self->end);
}

const NclBasis *
ncl_basis (void)
{
  static NclBasis basis;
  static gsize filled = 0;

  if (g_once_init_enter (&filled)) {
    fill_basis (&basis);
    g_once_init_leave (&filled, 1);
  }
  return &basis;
}

/* A weighted sum of the nodes of a flow's interval, each less the first, times `factor`. */
static void
combine (gsize n, const double *first, const double *weights, double factor, double *sum)
{
  for (gsize i = 0; i < n; i++) {
    double total = 0;

    for (gsize k = 1; k < NCL_FLOW_NODES; k++)
      total += weights[k] * (first[k * n + i] - first[i]);
    sum[i] = factor * total;
  }
}

void
ncl_loop_within (const NclLoop *self, guint interval, double share, double *u)
{
  const double *first = ncl_loop_node (self, interval, 0);
  double weights[NCL_FLOW_NODES];

  if (!ncl_loop_is_flow (self)) {
    memcpy (u, first, self->n * sizeof *u);
    return;
  }
  weigh (ncl_basis (), share, weights);
  combine (self->n, first, weights, 1, u);
  for (guint i = 0; i < self->n; i++)
    u[i] += first[i];
}

/* The coordinates at a time since the first node. */
static void
find_at (const NclLoop *self, double time, double *u)
{
  guint j = 0;

  time -= floor (time / self->period) * self->period;
  for (; j + 1 < self->count && time >= self->durations[j]; j++)
    time -= self->durations[j];
  ncl_loop_within (self, j, time / self->durations[j], u);
}

void
ncl_loop_velocity (const NclLoop *self, guint interval, guint node, double *velocity)
{
  combine (self->n, ncl_loop_node (self, interval, 0), ncl_basis ()->slopes[node],
           1 / self->durations[interval], velocity);
}

void
ncl_loop_to_state (const NclLoop *self, const NclRange *box, const double *u, double *state)
{
  for (guint i = 0; i < self->n; i++)
    state[i] =
        ncl_range_width (box[i])
        * (ncl_loop_is_log (self, i) ? exp (MAX (NCL_LOG_UNIT * u[i], LOWEST_LOGARITHM)) : u[i]);
}

void
ncl_loop_from_state (const NclLoop *self, const NclRange *box, const double *state, double *u)
{
  for (guint i = 0; i < self->n; i++) {
    u[i] = state[i] / ncl_range_width (box[i]);
    u[i] = ncl_loop_is_log (self, i) ? log (u[i]) / NCL_LOG_UNIT : u[i];
  }
}

/* The greatest value of `sign` times a coordinate. For a flow, it is at the top of the parabola
 * through the highest node and its neighbors. */
static double
find_extreme (const NclLoop *self, const double *times, gsize variable, double sign)
{
  const gsize total = (gsize)self->count * self->per;
  const double *values = self->nodes + variable;
  double u[NCL_MAX_VARIABLES] = { 0 };
  gsize top = 0;

  for (gsize k = 1; k < total; k++)
    top = sign * values[k * self->n] > sign * values[top * self->n] ? k : top;

  const gsize last = top > 0 ? top - 1 : total - 1, next = top + 1 < total ? top + 1 : 0;
  const double highest = values[top * self->n], before = times[last + 1] - times[last],
               after = times[top + 1] - times[top],
               rise = (highest - values[last * self->n]) / before,
               fall = (highest - values[next * self->n]) / after;
  if (!ncl_loop_is_flow (self) || rise + fall == 0)
    return highest;
  find_at (self, times[top] + (rise * after - fall * before) / (2 * (rise + fall)), u);
  return sign * fmax (sign * highest, sign * u[variable]);
}

void
ncl_loop_extent (const NclLoop *self, const NclRange *box, NclRange *extent)
{
  const gsize total = (gsize)self->count * self->per;
  g_autofree double *times = g_new0 (double, total + 1);
  double least[NCL_MAX_VARIABLES] = { 0 }, most[NCL_MAX_VARIABLES] = { 0 };

  for (gsize j = 0; j < self->count; j++)
    for (gsize k = 1; k <= self->per; k++)
      times[j * self->per + k] =
          times[j * self->per] + self->durations[j] * (k < self->per ? ncl_basis ()->at[k] : 1);
  for (guint i = 0; i < self->n; i++) {
    least[i] = find_extreme (self, times, i, -1);
    most[i] = find_extreme (self, times, i, 1);
  }
  ncl_loop_to_state (self, box, least, least);
  ncl_loop_to_state (self, box, most, most);
  for (guint i = 0; i < self->n; i++)
    extent[i] = (NclRange){ least[i], most[i] };
}

double
ncl_loop_sizes (const NclLoop *self, double *sizes)
{
  double largest = 0;

  for (guint i = 0; i < self->n; i++) {
    NclRange seen = NCL_EMPTY_RANGE;

    for (gsize k = i; k < ncl_loop_length (self); k += self->n)
      ncl_box_include (&seen, 1, self->nodes + k);
    sizes[i] = ncl_range_width (seen);
    largest = MAX (largest, sizes[i]);
  }
  for (guint i = 0; i < self->n; i++) {
    sizes[i] = MAX (sizes[i], LEAST_SIZE * largest);
    sizes[i] = ncl_loop_is_log (self, i) ? MIN (sizes[i], 1) : sizes[i];
  }
  return largest;
}

void
ncl_loop_advance (NclLoop *self, const NclLoop *change, double step)
{
  self->place += step * change->place;
  self->period = 0;
  for (guint j = 0; j < self->count; j++) {
    self->durations[j] *= exp (step * change->durations[j]);
    self->period += self->durations[j];
  }
  for (gsize k = 0; k < ncl_loop_length (self); k++)
    self->nodes[k] += step * change->nodes[k];
}

void
ncl_loop_scale (NclLoop *change, double factor)
{
  change->place *= factor;
  change->period *= factor;
  for (guint j = 0; j < change->count; j++)
    change->durations[j] *= factor;
  for (gsize k = 0; k < ncl_loop_length (change); k++)
    change->nodes[k] *= factor;
}

NclLoop *
ncl_loop_double (const NclLoop *self)
{
  NclLoop *twice = ncl_loop_new (self, 2 * self->count);

  twice->place = self->place;
  twice->period = 2 * self->period;
  for (gsize turn = 0; turn < 2; turn++) {
    memcpy (twice->durations + turn * self->count, self->durations, self->count * sizeof (double));
    memcpy (twice->nodes + turn * ncl_loop_length (self), self->nodes,
            ncl_loop_length (self) * sizeof (double));
  }
  return twice;
}

NclLoop *
ncl_loop_cut (const NclLoop *self, guint times)
{
  guint count = 1;
  double time = self->durations[0];

  while (time < self->period / times)
    time += self->durations[count++];

  NclLoop *part = ncl_loop_new (self, count);
  const double share = 1 - (time - self->period / times) / self->durations[count - 1];
  part->place = self->place;
  part->period = self->period / times;
  memcpy (part->durations, self->durations, count * sizeof (double));
  memcpy (part->nodes, self->nodes, ncl_loop_length (part) * sizeof (double));
  part->durations[count - 1] *= share;
  for (guint k = 1; k < part->per; k++)
    ncl_loop_within (self, count - 1, share * ncl_basis ()->at[k],
                     ncl_loop_node (part, count - 1, k));
  return part;
}

/* One state that comes back shows it, unless the loop stands all but still there. */
guint
ncl_loop_count_rounds (const NclLoop *self)
{
  double sizes[NCL_MAX_VARIABLES], miss[NCL_MAX_VARIABLES], time = 0;
  const double slack = REPEATS * ncl_loop_sizes (self, sizes);
  guint briefest = 0, rounds = self->count;

  for (guint j = 0; j < self->count; j++)
    briefest = self->durations[j] < self->durations[briefest] ? j : briefest;
  for (guint j = 0; j < briefest; j++)
    time += self->durations[j];
  for (; rounds > 1; rounds--) {
    find_at (self, time + self->period / rounds, miss);
    for (guint i = 0; i < self->n; i++)
      miss[i] -= ncl_loop_node (self, briefest, 0)[i];
    if ((ncl_loop_is_flow (self) || self->count % rounds == 0)
        && ncl_dot (self->n, miss, miss) <= slack * slack)
      break;
  }
  return rounds;
}

double *
ncl_loop_gaps (const NclLoop *self)
{
  double *gaps = g_new0 (double, (gsize)self->count * self->n);
  double time = self->period / 2; /* since the start of the interval `other` */
  guint other = 0;

  for (gsize j = 0; j < self->count; j++) {
    double *gap = gaps + j * self->n;

    for (; time >= self->durations[other]; other = (other + 1) % self->count)
      time -= self->durations[other];
    ncl_loop_within (self, other, time / self->durations[other], gap);
    for (guint i = 0; i < self->n; i++)
      gap[i] = ncl_loop_node (self, j, 0)[i] - gap[i];
    time += self->durations[j];
  }
  return gaps;
}

double
ncl_loop_mean_product (const NclLoop *self, const double *a, const double *b)
{
  return ncl_dot ((gsize)self->count * self->n, a, b) / self->count;
}

double
ncl_loop_gap (const NclLoop *self)
{
  g_autofree double *gaps = ncl_loop_gaps (self);

  return sqrt (ncl_loop_mean_product (self, gaps, gaps));
}
