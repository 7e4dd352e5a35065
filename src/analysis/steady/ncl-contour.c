#include "ncl-contour.h"

#include <string.h>

/* The outer grid lines lie this share of the region outside it, to catch curves along its edges. */
#define OVERHANG 1e-7
#define CROSSING_STEPS 10
#define DOMAIN_STEPS 56
#define VALLEY_STEPS 64
/* A valley touches zero when its floor is below this share of its sides. */
#define TOUCHING 1e-7
/* One that sinks this many times deeper than its sides is a pole. One whose floor is this share of
 * the edge from an end belongs to the next edge. */
#define POLE_DEPTH 100
#define AT_END 1e-9
/* At a zero the gap across a bracket at least halves in a round of bisection, or has fallen to the
 * first share of where it began. At the end of the domain the value falls to the second. */
#define GAP_CLOSED 1e-6
#define FALLEN 1e-2

/* A point on a grid edge. Crossings are linked only to crossings, and touches to touches. */
typedef struct {
  guint edge; /* twice its lower left node, plus 1 if it runs upward */
  gboolean touch, found, visited;
  double a, b; /* a bracket along the edge, from 0 to 1; in the end `a` is the point */
  double fa, fb;
  int links[2];
} Hit;

typedef struct {
  NclField *field;
  const NclRange *region;
  guint size; /* nodes on a side */
  double *lines[2];
  double *values;
  double sign; /* zero counts with the side that the function does not take, if there is one */
} Grid;

typedef gboolean (*Side) (const Grid *self, double value);

static gboolean
is_above (const Grid *self, double value)
{
  return self->sign * value > 0;
}

static gboolean
is_defined (const Grid *self G_GNUC_UNUSED, double value)
{
  return !isnan (value);
}

static Hit *
hit_at (const GArray *hits, guint index)
{
  return &g_array_index (hits, Hit, index);
}

static void
locate (const Grid *self, guint edge, double along, double *point)
{
  const guint index[] = { edge / 2 % self->size, edge / 2 / self->size }, axis = edge % 2;

  point[0] = self->lines[0][index[0]];
  point[1] = self->lines[1][index[1]];
  point[axis] += along * (self->lines[axis][index[axis] + 1] - point[axis]);
}

/* The function at `along[k]` on the edge of each hit. Free with g_free(). */
static double *
sample (const Grid *self, const GArray *hits, const double *along)
{
  const gsize count = hits->len;
  double *out = g_new0 (double, 3 * count + 1), point[2];

  for (guint k = 0; k < count; k++) {
    locate (self, hit_at (hits, k)->edge, along[k], point);
    out[count + k] = point[0];
    out[2 * count + k] = point[1];
  }
  self->field->evaluate (self->field, out + count, out + 2 * count, out, hits->len);
  return out;
}

static void
bisect (const Grid *self, GArray *hits, Side side, guint steps)
{
  g_autofree double *middles = g_new0 (double, hits->len + 1);

  for (guint step = 0; step < steps && hits->len > 0; step++) {
    for (guint k = 0; k < hits->len; k++)
      middles[k] = (hit_at (hits, k)->a + hit_at (hits, k)->b) / 2;

    g_autofree double *values = sample (self, hits, middles);
    for (guint k = 0; k < hits->len; k++) {
      Hit *hit = hit_at (hits, k);
      if (side (self, values[k]) == side (self, hit->fa)) {
        hit->a = middles[k];
        hit->fa = values[k];
      } else {
        hit->b = middles[k];
        hit->fb = values[k];
      }
    }
  }
}

/* Across a zero the gap between the bracket's values shrinks with it; across a jump or a pole not.
 */
static void
refine_crossings (const Grid *self, GArray *hits)
{
  g_autofree double *gaps = g_new0 (double, 2 * (gsize)hits->len + 1);

  for (guint round = 0; round < 2; round++) {
    for (guint k = 0; k < hits->len; k++)
      gaps[2 * k + round] = fabs (hit_at (hits, k)->fa - hit_at (hits, k)->fb);
    bisect (self, hits, is_above, CROSSING_STEPS);
  }
  for (guint k = 0; k < hits->len; k++) {
    Hit *hit = hit_at (hits, k);
    const double gap = fabs (hit->fa - hit->fb);

    hit->found = gap < gaps[2 * k + 1] / 2
                 || (gap < GAP_CLOSED * gaps[2 * (gsize)k] && isfinite (gaps[2 * (gsize)k]));
    hit->a += hit->found ? (hit->b - hit->a) * fabs (hit->fa) / gap : 0;
  }
}

/* Edges with one undefined end may still hold a crossing, or reach zero where the domain ends. */
static void
refine_borders (const Grid *self, GArray *borders, GArray *crossings)
{
  g_autoptr (GArray) before = g_array_copy (borders);

  bisect (self, borders, is_defined, DOMAIN_STEPS);
  for (guint k = 0; k < borders->len; k++) {
    Hit *hit = hit_at (borders, k), inner = *hit_at (before, k);

    hit->touch = TRUE;
    hit->found = fabs (hit->fa) < FALLEN * fabs (inner.fa) && isfinite (inner.fa);
    if (!hit->found && is_above (self, hit->fa) != is_above (self, inner.fa)) {
      inner.b = hit->a;
      inner.fb = hit->fa;
      g_array_append_val (crossings, inner);
    }
  }
}

/* Looks for the least |f| on each edge by golden section. A floor beyond zero means two branches
 * closer than the grid can show, which are drawn as one. */
static void
refine_valleys (const Grid *self, GArray *hits)
{
  const double golden = (3 - sqrt (5)) / 2;
  g_autofree double *best = g_new0 (double, hits->len + 1),
                    *trials = g_new0 (double, hits->len + 1);

  for (guint k = 0; k < hits->len; k++)
    best[k] = golden;

  g_autofree double *floors = sample (self, hits, best);
  for (guint step = 0; step < VALLEY_STEPS && hits->len > 0; step++) {
    for (guint k = 0; k < hits->len; k++) {
      const Hit *hit = hit_at (hits, k);
      trials[k] =
          best[k] + golden * ((hit->b - best[k] > best[k] - hit->a ? hit->b : hit->a) - best[k]);
    }

    g_autofree double *values = sample (self, hits, trials);
    for (guint k = 0; k < hits->len; k++) {
      Hit *hit = hit_at (hits, k);
      double worse = trials[k];

      if (copysign (1, hit->fa) * (values[k] - floors[k]) < 0) {
        worse = best[k];
        best[k] = trials[k];
        floors[k] = values[k];
      }
      if (worse < best[k])
        hit->a = worse;
      else
        hit->b = worse;
    }
  }
  for (guint k = 0; k < hits->len; k++) {
    Hit *hit = hit_at (hits, k);
    const double side = fmax (fabs (hit->fa), fabs (hit->fb)),
                 depth = copysign (1, hit->fa) * floors[k];

    hit->touch = TRUE;
    hit->found = depth <= TOUCHING * side && depth > -POLE_DEPTH * side && best[k] > AT_END
                 && best[k] < 1 - AT_END;
    hit->a = best[k];
  }
}

/* Whether |f| dips at a node, with no change of sign, deeply enough to reach zero beside it. */
static inline gboolean
dips (double before, double here, double after)
{
  return (fabs (here) <= fabs (before)) & (fabs (here) <= fabs (after))
         & (fabs (before + after) > 3 * fabs (here)) & (before * here > 0) & (after * here > 0);
}

static void
add_hit (GArray *hits, guint edge, double a, double fa, double fb)
{
  const Hit hit = { .edge = edge, .a = a, .b = 1 - a, .fa = fa, .fb = fb, .links = { -1, -1 } };

  if (hits->len == 0 || hit_at (hits, hits->len - 1)->edge != edge)
    g_array_append_val (hits, hit);
}

static void
scan (const Grid *self, guint axis, GArray *crossings, GArray *borders, GArray *valleys)
{
  const guint size = self->size, stride = axis == 0 ? 1 : size;

  for (guint row = 0; row < size; row++)
    for (guint column = 0; column < size; column++) {
      const guint node = row * size + column, index = axis == 0 ? column : row,
                  edge = 2 * node + axis;
      const gboolean first = index == 0, last = index + 1 == size;
      const double here = self->values[node],
                   after = self->values[last ? node - stride : node + stride];
      const double before = first ? after : self->values[node - stride];

      if (G_UNLIKELY (dips (before, here, after)) && isfinite (before + after)) {
        if (!first)
          add_hit (valleys, edge - 2 * stride, 0, before, here);
        if (!last)
          add_hit (valleys, edge, 0, here, after);
      }
      if (G_LIKELY (here * after > 0) || last)
        continue;
      if (isnan (here) != isnan (after))
        add_hit (borders, edge, isnan (here) ? 1 : 0, isnan (here) ? after : here, NAN);
      else if (is_above (self, here) != is_above (self, after))
        add_hit (crossings, edge, 0, here, after);
    }
}

static void
link_pair (GArray *hits, int first, int second)
{
  Hit *a = hit_at (hits, (guint)first), *b = hit_at (hits, (guint)second);

  a->links[a->links[0] < 0 ? 0 : 1] = second;
  b->links[b->links[0] < 0 ? 0 : 1] = first;
}

/* Links the hits of one kind around the cell whose lower left node is `node`. Only the first of
 * them, `caller`, does the work, so that each cell is done once. */
static void
link_cell (const Grid *self, GArray *hits, const int *by_edge, guint node, int caller)
{
  const guint edges[] = { 2 * node, 2 * (node + 1) + 1, 2 * (node + self->size), 2 * node + 1 };
  const gboolean touch = hit_at (hits, (guint)caller)->touch;
  int around[4];
  guint count = 0;

  for (guint k = 0; k < 4; k++)
    if (by_edge[edges[k]] > 0 && hit_at (hits, (guint)by_edge[edges[k]] - 1)->touch == touch)
      around[count++] = by_edge[edges[k]] - 1;
  if (count < 2 || around[0] != caller)
    return;
  if (count < 4) {
    for (guint k = 1; k < count && (touch || count == 2); k++)
      link_pair (hits, around[k - 1], around[k]);
    return;
  }

  /* Two branches: pass them on either side of the cell's middle, or let touching ones cross. */
  double corner[2], far[2], middle = 0;
  locate (self, edges[0], 0.5, corner);
  locate (self, edges[3], 0.5, far);
  self->field->evaluate (self->field, &corner[0], &far[1], &middle, 1);
  const guint neighbor = is_above (self, middle) == is_above (self, self->values[node]) ? 1 : 3;
  const guint partner = touch ? 2 : neighbor;
  link_pair (hits, around[0], around[partner]);
  link_pair (hits, around[partner == 1 ? 2 : 1], around[partner == 3 ? 2 : 3]);
}

static void
link_hits (const Grid *self, GArray *hits)
{
  const guint size = self->size;
  g_assert (size > 1);

  g_autofree int *by_edge = g_new0 (int, 2 * (gsize)size * size);

  for (guint k = 0; k < hits->len; k++)
    if (hit_at (hits, k)->found)
      by_edge[hit_at (hits, k)->edge] = (int)k + 1;
  for (guint k = 0; k < hits->len; k++) {
    const guint edge = hit_at (hits, k)->edge, node = edge / 2;
    const guint across = edge % 2 == 0 ? node / size : node % size;

    if (by_edge[edge] != (int)k + 1)
      continue;
    if (across + 1 < size)
      link_cell (self, hits, by_edge, node, (int)k);
    if (across > 0)
      link_cell (self, hits, by_edge, node - (edge % 2 == 0 ? size : 1), (int)k);
  }
}

static void
emit (const Grid *self, const Hit *hit, NclCurves *curves)
{
  double point[2];

  locate (self, hit->edge, hit->a, point);
  for (guint i = 0; i < 2; i++)
    point[i] = ncl_round_to_zero (CLAMP (point[i], self->region[i].lo, self->region[i].hi),
                                  self->region[i]);
  ncl_curves_add (curves, point);
}

static void
walk (const Grid *self, GArray *hits, int first, NclCurves *curves)
{
  int previous = -1, at = first;

  while (at >= 0 && !hit_at (hits, (guint)at)->visited) {
    Hit *hit = hit_at (hits, (guint)at);
    const int next = hit->links[hit->links[0] == previous ? 1 : 0];

    hit->visited = TRUE;
    emit (self, hit, curves);
    previous = at;
    at = next;
  }
  if (at >= 0 && previous >= 0)
    emit (self, hit_at (hits, (guint)at), curves);
  ncl_curves_break (curves);
}

static void
fill (Grid *self)
{
  /* Inner lines are shifted by odd amounts, so that simple curves miss the nodes. */
  static const double shifts[] = { 0.1180339887, -0.2113248654 };
  const guint size = self->size;
  g_autofree double *heights = g_new (double, size);
  gboolean has_positive = FALSE;

  for (guint axis = 0; axis < 2; axis++) {
    for (guint k = 1; k + 1 < size; k++)
      self->lines[axis][k] = ncl_range_at (self->region[axis], (k + shifts[axis]) / (size - 1));
    self->lines[axis][0] = ncl_range_at (self->region[axis], -OVERHANG);
    self->lines[axis][size - 1] = ncl_range_at (self->region[axis], 1 + OVERHANG);
  }
  for (gsize row = 0; row < size; row++) {
    for (guint k = 0; k < size; k++)
      heights[k] = self->lines[1][row];
    self->field->evaluate (self->field, self->lines[0], heights, &self->values[row * size], size);
  }
  for (gsize k = 0; k < (gsize)size * size && !has_positive; k++)
    has_positive = self->values[k] > 0;
  self->sign = has_positive ? 1 : -1;
}

void
ncl_contour (NclField *field, const NclRange *region, guint cells, NclCurves *curves)
{
  g_return_if_fail (cells > 0 && cells < G_MAXUINT16);

  const gsize size = cells + 1;
  g_autofree double *memory = g_new (double, (size + 2) * size);
  Grid grid = { field, region, cells + 1, { memory, memory + size }, memory + 2 * size, 1 };
  g_autoptr (GArray) hits = g_array_new (FALSE, FALSE, sizeof (Hit));
  g_autoptr (GArray) borders = g_array_new (FALSE, FALSE, sizeof (Hit));
  g_autoptr (GArray) valleys = g_array_new (FALSE, FALSE, sizeof (Hit));

  fill (&grid);
  scan (&grid, 0, hits, borders, valleys);
  scan (&grid, 1, hits, borders, valleys);
  refine_borders (&grid, borders, hits);
  refine_crossings (&grid, hits);
  refine_valleys (&grid, valleys);
  g_array_append_vals (hits, borders->data, borders->len);
  g_array_append_vals (hits, valleys->data, valleys->len);
  link_hits (&grid, hits);

  /* Open curves first, from their ends; what is left are loops. */
  for (guint pass = 0; pass < 2; pass++)
    for (guint k = 0; k < hits->len; k++)
      if (hit_at (hits, k)->links[0] >= 0 && (pass == 1 || hit_at (hits, k)->links[1] < 0))
        walk (&grid, hits, (int)k, curves);
}
