#include "ncl-narrowing.h"

/* Half, rounded outward. */
#define HALF 0.5000001
/* No side is cut that is shorter than this share of its own coordinate. */
#define SHORTEST_SIDE 1e-14
/* A side keeps this share of itself on each hand of what may hold a root, which covers rounding
 * unless the side is shorter than the second share of its coordinate. */
#define KEPT_MARGIN 0.02
#define SHORTEST_NARROWED 1e-9
/* A side below this share of the longest is neither narrowed nor cut, so that all get their turn.
 */
#define LOPSIDED 1e-3
/* Below this share of the volume, more has been gained than a cut would gain. */
#define WELL_NARROWED 0.3

static double
span (NclInterval side)
{
  return side.hi - side.lo;
}

/* In boxes, or 0 if the side cannot be cut. */
static double
length (const NclNarrowing *self, guint side)
{
  const double width = span (self->left[side]);

  return width > SHORTEST_SIDE * fabs (self->left[side].hi)
             ? width / ncl_range_width (self->box[side])
             : 0;
}

static guint
find_longest (const NclNarrowing *self)
{
  guint longest = 0;
  double most = 0;

  for (guint i = 0; i < self->n; i++)
    if (length (self, i) > most) {
      most = length (self, i);
      longest = i;
    }
  return longest;
}

double
ncl_narrowing_size (const NclNarrowing *self)
{
  return length (self, find_longest (self));
}

void
ncl_narrowing_init (NclNarrowing *self, const NclRange *box, guint n, const NclInterval *cell)
{
  self->n = n;
  self->box = box;
  self->whole = cell;
  for (guint i = 0; i < n; i++) {
    self->left[i] = cell[i];
    self->blame[i] = 0;
  }
  self->thinnest = LOPSIDED * ncl_narrowing_size (self);
}

gboolean
ncl_narrow_side (NclNarrowing *self, guint side, double lo, double hi)
{
  const double width = span (self->whole[side]),
               middle = (self->whole[side].lo + self->whole[side].hi) / 2;
  NclInterval *left = &self->left[side];

  if (lo > HALF * width || hi < -HALF * width)
    return FALSE;
  if (width > SHORTEST_NARROWED * fabs (middle)
      && width > self->thinnest * ncl_range_width (self->box[side])) {
    const double from = middle + lo - KEPT_MARGIN * width, to = middle + hi + KEPT_MARGIN * width;

    left->lo = from > left->lo ? from : left->lo;
    left->hi = to < left->hi ? to : left->hi;
  }
  return left->lo <= left->hi;
}

gboolean
ncl_narrow_by_equation (NclNarrowing *self, const NclInterval *slopes, NclInterval at_middle)
{
  double changes[NCL_MAX_VARIABLES], total = 0;

  for (guint j = 0; j < self->n; j++)
    total += changes[j] = ncl_max (-slopes[j].lo, slopes[j].hi) * span (self->whole[j]) * HALF;
  if (at_middle.lo > total || at_middle.hi < -total)
    return FALSE;
  if (!isnormal (total) || !ncl_interval_is_bounded (&at_middle))
    return TRUE;
  for (guint j = 0; j < self->n; j++) {
    if (changes[j] == 0)
      continue;
    self->blame[j] += changes[j] / total;
    if (ncl_interval_has (&slopes[j], 0))
      continue;

    const gboolean rises = slopes[j].lo > 0;
    const double others = total - changes[j] + NCL_ROUNDING * total;
    const double gentle = rises ? slopes[j].lo : -slopes[j].hi,
                 steep = rises ? slopes[j].hi : -slopes[j].lo;
    const double lo = (rises ? -at_middle.hi : at_middle.lo) - others,
                 hi = (rises ? -at_middle.lo : at_middle.hi) + others;
    if (!ncl_narrow_side (self, j, lo / (lo < 0 ? gentle : steep), hi / (hi > 0 ? gentle : steep)))
      return FALSE;
  }
  return TRUE;
}

static double
kept_share (const NclNarrowing *self, guint side)
{
  return span (self->left[side]) / span (self->whole[side]);
}

gboolean
ncl_narrowing_has_paid (const NclNarrowing *self)
{
  double kept = 1;

  for (guint i = 0; i < self->n; i++)
    kept *= kept_share (self, i);
  return kept < WELL_NARROWED;
}

guint
ncl_narrowing_choose_cut (const NclNarrowing *self, guint n_rough)
{
  guint chosen = find_longest (self);
  double most = self->blame[chosen] * kept_share (self, chosen) + n_rough;

  for (guint i = 0; i < self->n; i++)
    if (self->blame[i] * kept_share (self, i) > most && length (self, i) > self->thinnest) {
      most = self->blame[i] * kept_share (self, i);
      chosen = i;
    }
  return chosen;
}
