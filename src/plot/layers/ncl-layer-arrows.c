/* Arrowheads on orbits and separatrices. They stand at fixed distances along each curve from where
 * it starts, so they move with it under a slider. */
#include "ncl-drawing.h"

#include <glib/gi18n.h>

/* In pixels: along a curve to its first head and between heads, and the least between any two. */
#define LEAD 45
#define SPACING 170
#define CLEARANCE 30
/* Half the length and the width of a head, which must stand out from a bold line. */
#define HEAD 4.5
/* Longer steps of a scheme may be drawn as bare dots, with no line for a head to sit on. */
#define LONGEST_STEP 10
/* An orbit that keeps going round is marked on its first turns only. */
#define MOST_ON_A_CURVE 8
#define MOST_HEADS 256

typedef struct {
  const NclDrawing *drawing;
  NclSpot taken[MOST_HEADS];
  guint count;
} Heads;

static void
place_head (Heads *self, NclSpot at, NclSpot way)
{
  for (guint k = 0; k < self->count; k++)
    if (hypot (at.x - self->taken[k].x, at.y - self->taken[k].y)
        < CLEARANCE * self->drawing->style->weight)
      return;
  if (self->count == MOST_HEADS)
    return;
  self->taken[self->count++] = at;

  NclPen *pen = self->drawing->pen;
  const double scale = HEAD * pen->style->weight / hypot (way.x, way.y), dx = scale * way.x,
               dy = scale * way.y;

  ncl_pen_to (pen, at.x - dx - dy, at.y - dy + dx);
  ncl_pen_to (pen, at.x + dx, at.y + dy);
  ncl_pen_to (pen, at.x - dx + dy, at.y - dy - dx);
  ncl_pen_lift (pen);
}

static void
mark_orbit (Heads *self, const NclOrbit *orbit, guint length)
{
  const NclDrawing *drawing = self->drawing;
  const guint time = orbit->width - 1;
  const double weight = drawing->style->weight;
  double ahead = LEAD * weight;
  NclSpot last = ncl_project (&drawing->projection, orbit->points);

  for (guint k = 1, passed = 0, jump = 0; k < length && passed < MOST_ON_A_CURVE; k++) {
    const double *point = ncl_orbit_point (orbit, k);
    const NclSpot at = ncl_project (&drawing->projection, point);
    const double sense = point[time] < orbit->points[time] ? -1 : 1;
    const NclSpot way = { sense * (at.x - last.x), sense * (at.y - last.y) };
    const gboolean jumps = orbit->jumps != NULL && jump < orbit->jumps->len
                           && g_array_index (orbit->jumps, guint, jump) == k;
    const double stride = fabs (way.x) + fabs (way.y);
    double from[] = { last.x, last.y }, to[] = { at.x, at.y };

    last = at;
    jump += jumps ? 1 : 0;
    if (jumps || !(stride < (orbit->continuous ? NCL_FAR_AWAY : LONGEST_STEP))
        || !ncl_rect_clip (&drawing->frame->rect, 0, from, to))
      continue;

    const double dx = to[0] - from[0], dy = to[1] - from[1], chord = sqrt (dx * dx + dy * dy);
    for (; ahead < chord; passed++) {
      place_head (self, (NclSpot){ from[0] + dx * ahead / chord, from[1] + dy * ahead / chord },
                  way);
      ahead += SPACING * weight;
    }
    ahead -= chord;
  }
}

/* `orbits` are drawn only up to the playhead if they are `played`. */
static void
mark_orbits (Heads *self, const GPtrArray *orbits, gboolean played, NclColor color)
{
  ncl_pen_begin (self->drawing->pen, color, 2.2, NCL_DASH_NONE);
  for (guint k = 0; k < orbits->len; k++) {
    const NclOrbit *orbit = orbits->pdata[k];

    mark_orbit (self, orbit, played ? ncl_drawing_shown_run (self->drawing, orbit) : orbit->length);
  }
  ncl_pen_end (self->drawing->pen);
}

static void
draw (const NclDrawing *self)
{
  const NclSide *truth = &self->results->truth;
  Heads heads = { .drawing = self };

  if (ncl_layer_is_drawn (self->scene, NCL_LAYER_SEPARATRICES))
    mark_orbits (&heads, truth->separatrices, FALSE, self->style->ink);
  mark_orbits (&heads, self->side->orbits, TRUE, self->color);
  if (ncl_drawing_shows_truth (self))
    mark_orbits (&heads, truth->orbits, TRUE, self->style->muted);
  if (ncl_layer_is_drawn (self->scene, NCL_LAYER_BACKWARD))
    mark_orbits (&heads, truth->backward, TRUE, self->style->muted);
}

const NclLayerDescriptor ncl_arrows_layer = {
  N_ ("Arrowheads"),
  N_ ("Which way time runs along orbits and separatrices"),
  .views = NCL_BIT (NCL_VIEW_PHASE),
  .models = NCL_FOR_SYSTEMS | NCL_FOR_ODES,
  .space = NCL_SPACE_STATES,
  .needs = { NCL_NEED (ORBITS), NCL_NEED (ORBITS) },
  .draw[NCL_AT_FRONT] = draw,
};
