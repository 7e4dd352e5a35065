#include "ncl-continuation.h"

#include "ncl-linalg.h"
#include "ncl-spacing.h"

#include <string.h>

#define MAX_CORRECTIONS 8
/* Steps in one direction along one curve; it takes some to get away from the start. */
#define MAX_STEPS 8000
#define LEAVING_STEPS 3
#define STEP_GROWTH 1.4
/* The start is taken for the next place when it is within this many steps. */
#define CLOSING_REACH 1.2
/* A place may be outside the region by the corrector's error. */
#define BORDER_SLACK 1e-9
/* Outside home, a side of the box grows by this many times the distance. */
#define BOX_GROWTH 10
/* Where the region is larger than home, home is only a guess, and may be far larger than what
 * happens near zero. There the unit is this many times the value, down to this share of home. */
#define UNITS_NEAR_ZERO 30
#define SMALLEST_UNIT 1e-5
/* In shortest steps: how far past a corner the Jacobian is taken, and the first step from there. */
#define PAST_CORNER 100
#define FROM_CORNER 1000

/* A step that strays further from its prediction, as a share of its length, or whose direction
 * turns by an angle with a smaller cosine, may have jumped to another curve. */
typedef struct {
  double deviation, cosine;
} Limits;

static const Limits BY_TANGENTS = { 0.15, 0.99 }, BY_SECANTS = { 1.5, 0.5 };

/* The curve's equations, and one more that keeps Newton's steps at right angles to `normal`. */
typedef struct {
  NclSystem system;
  NclContinuation *curve;
  const double *normal;
} Bordered;

typedef struct {
  double *place, *tangent;
  double *bend; /* how the tangent turned per unit length, on the way here */
} Node;

static gboolean
linearize_bordered (NclSystem *system, const double *place, double *residual, double *jacobian)
{
  const Bordered *self = (Bordered *)system;
  const gsize last = system->size - 1;

  residual[last] = 0;
  for (gsize j = 0; j <= last; j++)
    jacobian[last * system->size + j] = self->normal[j] / ncl_range_width (self->curve->units[j]);
  return self->curve->linearize (self->curve, place, residual, jacobian);
}

void
ncl_continuation_visit (NclContinuation *self, const double *place)
{
  for (guint i = 0; i < self->size; i++) {
    const NclRange home = self->home[i];
    const double width = ncl_range_width (home), near_zero = UNITS_NEAR_ZERO * fabs (place[i]);
    const gboolean is_open = ncl_range_width (self->region[i]) > width;

    self->box[i] = self->units[i] =
        (NclRange){ home.lo - BOX_GROWTH * fmax (home.lo - place[i], 0),
                    home.hi + BOX_GROWTH * fmax (place[i] - home.hi, 0) };
    if (is_open && near_zero < width && fabs (place[i]) > BORDER_SLACK * width)
      self->units[i] = (NclRange){ 0, fmax (near_zero, SMALLEST_UNIT * width) };
    if (self->last_is_log && i + 1 == self->size)
      self->box[i] = self->units[i] =
          (NclRange){ 0,
                      ncl_spacing_width_at ((NclSpacing){ home, TRUE }, fmax (place[i], home.lo)) };
  }
}

gboolean
ncl_continuation_correct (NclContinuation *self, double *place, const double *normal)
{
  if (self->project != NULL)
    return self->project (self, place, normal);

  g_autofree double *work = g_new (double, (self->size + 1) * (gsize)self->size);
  Bordered bordered = { { self->size, self->box, linearize_bordered, work }, self, normal };
  return ncl_newton_solve (&bordered.system, place, MAX_CORRECTIONS);
}

static void
normalize (double *vector, guint size)
{
  const double length = sqrt (ncl_dot (size, vector, vector));

  for (guint i = 0; i < size; i++)
    vector[i] /= length;
}

gboolean
ncl_continuation_tangent (NclContinuation *self, const double *place, const double *heading,
                          double *tangent)
{
  g_autofree double *jacobian = g_new (double, (gsize)self->size * self->size);
  Bordered bordered = { { self->size, self->box, linearize_bordered, NULL }, self, heading };

  if (!linearize_bordered (&bordered.system, place, tangent, jacobian))
    return FALSE;
  for (guint i = 0; i < self->size; i++)
    tangent[i] = i + 1 == self->size;
  if (!ncl_solve_in_boxes (self->units, self->size, jacobian, tangent))
    return FALSE;
  normalize (tangent, self->size);
  return TRUE;
}

/* Shortens a step that would leave the region. Returns the unknown whose end it meets, or −1. */
static int
clip (const NclContinuation *self, const Node *from, double *length)
{
  int wall = -1;

  for (guint i = 0; i < self->size; i++) {
    const NclRange range = self->region[i];
    const double room = ((from->tangent[i] > 0 ? range.hi : range.lo) - from->place[i])
                        / (from->tangent[i] * ncl_range_width (self->units[i]));

    /* A curve that runs along the border points out of the region only by rounding error. */
    if (fabs (from->tangent[i]) > NCL_ROUNDING && room < *length) {
      *length = MAX (room, 0);
      wall = (int)i;
    }
  }
  return wall;
}

static gboolean
is_in_region (const NclContinuation *self, const double *place)
{
  for (guint i = 0; i < self->size; i++) {
    const double slack = BORDER_SLACK * ncl_range_width (self->box[i]);
    if (!(place[i] >= self->region[i].lo - slack && place[i] <= self->region[i].hi + slack))
      return FALSE;
  }
  return TRUE;
}

/* `work` has room for two vectors. */
static gboolean
try_step (NclContinuation *self, const Node *from, double length, int wall, Node *to, double *work)
{
  const guint size = self->size;
  const Limits limits = self->project != NULL ? BY_SECANTS : BY_TANGENTS;
  double *aim = work, *normal = work + size;

  /* A straight aim can end nearer to a curve that crosses at a narrow angle than to this one. But a
   * step to the border must end on it, and is corrected within it. */
  for (guint i = 0; i < size; i++) {
    const double curving = (int)i == wall ? 0 : length * from->bend[i] / 2;

    aim[i] =
        from->place[i] + length * (from->tangent[i] + curving) * ncl_range_width (self->units[i]);
    to->place[i] = aim[i];
    normal[i] = wall < 0 ? from->tangent[i] : (int)i == wall;
  }
  if (!ncl_continuation_correct (self, to->place, normal)
      || ncl_box_chord (self->units, size, aim, to->place, normal)
             > limits.deviation * length + NCL_ROUNDING
      || !is_in_region (self, to->place))
    return FALSE;
  if (self->project != NULL) {
    ncl_box_chord (self->units, size, from->place, to->place, to->tangent);
  } else if (!ncl_continuation_tangent (self, to->place, from->tangent, to->tangent)) {
    /* A step that ends right on a crossing has no tangent of its own, and keeps the one it had. */
    memcpy (to->tangent, from->tangent, size * sizeof (double));
  }
  for (guint i = 0; i < size && self->project == NULL; i++)
    to->bend[i] = (to->tangent[i] - from->tangent[i]) / length;
  return ncl_dot (size, from->tangent, to->tangent) > limits.cosine;
}

/* Where steps have dwindled, looks for a corner just ahead. The curve leaves it along the tangent
 * of the other side, one way or the other, and `here` gets that tangent. */
static gboolean
turn_corner (NclContinuation *self, Node *here, Node *next, double *work)
{
  const guint size = self->size;
  g_autofree double *arrival = g_memdup2 (here->tangent, size * sizeof (double));

  for (guint i = 0; i < size; i++) {
    work[i] = here->place[i]
              + PAST_CORNER * self->shortest_step * arrival[i] * ncl_range_width (self->units[i]);
    here->bend[i] = 0;
  }
  if (!ncl_continuation_tangent (self, work, arrival, here->tangent))
    return FALSE;
  for (guint side = 0; side < 2; side++) {
    /* The wrong way out of a sharp corner leads back along the side that the curve came by. */
    if (try_step (self, here, FROM_CORNER * self->shortest_step, -1, next, work)
        && ncl_dot (size, next->tangent, here->tangent)
               > fabs (ncl_dot (size, next->tangent, arrival)))
      return TRUE;
    for (guint i = 0; i < size; i++)
      here->tangent[i] = -here->tangent[i];
  }
  return FALSE;
}

/* Makes `next` the present node, in its own units. */
static void
move_on (NclContinuation *self, Node *here, const Node *next)
{
  memcpy (here->place, next->place, 3 * sizeof (double) * self->size);
  for (guint i = 0; i < self->size; i++)
    here->tangent[i] *= ncl_range_width (self->units[i]);
  ncl_continuation_visit (self, here->place);
  for (guint i = 0; i < self->size; i++)
    here->tangent[i] /= ncl_range_width (self->units[i]);
  normalize (here->tangent, self->size);
}

gboolean
ncl_continuation_follow (NclContinuation *self, const double *start, const double *tangent)
{
  const gsize size = self->size;
  const Limits limits = self->project != NULL ? BY_SECANTS : BY_TANGENTS;
  g_autofree double *work = g_new0 (double, 8 * size);
  Node here = { work + 2 * size, work + 3 * size, work + 4 * size },
       next = { work + 5 * size, work + 6 * size, work + 7 * size };
  double length = self->longest_step / 4;

  memcpy (here.place, start, size * sizeof *start);
  memcpy (here.tangent, tangent, size * sizeof *tangent);
  for (guint count = 0;
       count < MAX_STEPS && self->steps_left > 0 && !g_cancellable_is_cancelled (self->cancellable);
       count++) {
    const double gap = ncl_box_chord (self->units, self->size, here.place, start, work);
    const gboolean start_is_ahead = ncl_dot (self->size, work, here.tangent) > limits.cosine
                                    && ncl_dot (self->size, tangent, here.tangent) > 0;

    if (count > LEAVING_STEPS && gap < CLOSING_REACH * length && start_is_ahead) {
      self->take (self, &(NclCurveStep){
                            .place = start, .tangent = tangent, .length = gap, .closes = TRUE });
      return TRUE;
    }

    const gboolean at_corner = !(length > self->shortest_step);
    if (at_corner && !(self->has_corners && turn_corner (self, &here, &next, work)))
      break;
    length = at_corner ? FROM_CORNER * self->shortest_step : length;

    const int wall = clip (self, &here, &length);
    self->steps_left--;
    if (length < NCL_ROUNDING)
      break;

    const NclCurveStep step = { next.place, next.tangent, length, wall >= 0, at_corner, FALSE };
    const double allowed =
        try_step (self, &here, length, wall, &next, work) ? self->take (self, &step) : 0;
    if (allowed == 0) {
      length /= 2;
      continue;
    }
    if (step.at_border || allowed == NCL_CURVE_ENDS)
      break;
    length = fmin (allowed, MIN (STEP_GROWTH * length, self->longest_step));
    move_on (self, &here, &next);
  }
  return FALSE;
}
