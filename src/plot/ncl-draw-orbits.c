/* Orbits, as every kind of panel draws them. */
#include "ncl-panel-private.h"

#include <math.h>
#include <string.h>

/* Iterates closer than this many pixels are always joined. */
#define SHORT_JUMP 10
/* Longer jumps are joined until their lines add up to this many frame widths, over all the orbits.
 * After that the dots stand alone, or a chaotic orbit would be a smear. */
#define JUMP_ALLOWANCE 40
#define LEAST_JUMP_ALLOWANCE 2.5
/* This many orbits against time are joined throughout, if each step has a pixel of its own. */
#define FEW_ORBITS 8
#define DOT_RADIUS 1.7
/* A run of few steps gets larger dots. */
#define FEW_STEPS 80
#define LARGE_DOT_RADIUS 2.5

void
ncl_trace_points (NclPen *pen, const double *points, guint count, guint width,
                  NclProjection projection)
{
  for (const double *point = points; point < points + (gsize)count * width; point += width)
    ncl_pen_to (pen, ncl_frame_x (&pen->frame, point[projection.across]),
                ncl_frame_y (&pen->frame, point[projection.up]));
  ncl_pen_lift (pen);
}

void
ncl_trace_curves (NclPen *pen, const NclCurves *curves, NclProjection projection)
{
  for (guint c = 0; curves != NULL && c < ncl_curves_count (curves); c++) {
    guint count = 0;
    const double *points = ncl_curves_get (curves, c, &count);

    ncl_trace_points (pen, points, count, curves->width, projection);
  }
}

guint
ncl_drawing_shown_length (const NclDrawing *self, const NclOrbit *orbit)
{
  const NclScene *scene = self->scene;
  const double until = scene->model->t0 + ((double)scene->playhead + 1e-6) * scene->dt.value;
  guint low = 1, high = orbit->length;

  while (scene->playhead >= 0 && low < high) {
    const guint middle = (low + high) / 2;
    if (ncl_orbit_point (orbit, middle)[orbit->width - 1] <= until)
      low = middle + 1;
    else
      high = middle;
  }
  return high;
}

void
ncl_draw_solutions (const NclDrawing *self, const GPtrArray *orbits, NclProjection projection,
                    NclColor color, double width, NclDash dash)
{
  if (orbits == NULL)
    return;
  ncl_pen_begin (self->pen, color, width, dash);
  for (guint k = 0; k < orbits->len; k++) {
    const NclOrbit *orbit = orbits->pdata[k];
    ncl_trace_points (self->pen, orbit->points, ncl_drawing_shown_length (self, orbit),
                      orbit->width, projection);
  }
  ncl_pen_end (self->pen);
}

/* The page coordinates of a stored point, for linear axes, with one multiplication each. */
typedef struct {
  NclProjection projection;
  double scale[2], origin[2], offset[2];
} Placing;

static Placing
place_in (const NclFrame *frame, NclProjection projection)
{
  const NclRect rect = frame->rect;

  return (Placing){ projection,
                    { rect.width / ncl_range_width (frame->axes[0].range),
                      -rect.height / ncl_range_width (frame->axes[1].range) },
                    { frame->axes[0].range.lo, frame->axes[1].range.lo },
                    { rect.x, rect.y + rect.height } };
}

static inline void
place (const Placing *self, const double *point, double *page)
{
  page[0] = self->offset[0] + self->scale[0] * (point[self->projection.across] - self->origin[0]);
  page[1] = self->offset[1] + self->scale[1] * (point[self->projection.up] - self->origin[1]);
}

static void
trace_iterates (NclPen *pen, const Placing *placing, const NclOrbit *orbit, guint first, guint end,
                double *allowance)
{
  const double diagonal = pen->frame.rect.width + pen->frame.rect.height;
  const double radius = orbit->n_in_run <= FEW_STEPS && orbit->status == NCL_RUN_OK && first == 0
                            ? LARGE_DOT_RADIUS
                            : DOT_RADIUS;
  double last[2], page[2];

  place (placing, ncl_orbit_point (orbit, first), last);
  ncl_pen_lift (pen);
  ncl_pen_to (pen, last[0], last[1]);
  ncl_pen_dot (pen, last[0], last[1], radius);
  for (guint k = first + 1; k < end; k++) {
    place (placing, ncl_orbit_point (orbit, k), page);

    const double jump = fabs (page[0] - last[0]) + fabs (page[1] - last[1]);
    if (jump < 0.4)
      continue;
    if (jump > DOT_RADIUS && ncl_rect_has (&pen->frame.rect, page[0], page[1], 0) && *allowance > 0)
      *allowance -= jump > SHORT_JUMP ? MIN (jump, diagonal) : jump / 8;
    /* The way out of an orbit that blows up is always shown. */
    if (*allowance > 0 || jump <= DOT_RADIUS
        || (orbit->status != NCL_RUN_OK && k + 12 > orbit->length)) {
      if (!pen->line.has_last)
        ncl_pen_to (pen, last[0], last[1]);
      ncl_pen_to (pen, page[0], page[1]);
    } else if (pen->line.has_last) {
      ncl_pen_lift (pen);
    }
    ncl_pen_dot (pen, page[0], page[1], radius);
    last[0] = page[0];
    last[1] = page[1];
  }
}

void
ncl_draw_orbits (const NclDrawing *self, const NclOrbit *const *orbits, guint count,
                 NclProjection projection, NclColor color, NclDash dash)
{
  NclPen *pen = self->pen;
  const Placing placing = place_in (&pen->frame, projection);
  g_autofree double *allowances = g_new (double, count + 1);

  for (guint k = 0; k < count; k++)
    allowances[k] =
        count <= FEW_ORBITS && projection.across + 1 == orbits[k]->width
                && orbits[k]->n_in_run < pen->frame.rect.width
            ? INFINITY
            : pen->frame.rect.width
                  * MAX ((double)JUMP_ALLOWANCE / count, count < 50 ? LEAST_JUMP_ALLOWANCE : 1);
  for (guint later = 0; later < 2 && count > 0; later++) {
    /* A map's later steps show its attractor, which lines would hide. */
    const gboolean cloud = later && self->scene->model->is_map;

    if (cloud)
      memset (allowances, 0, count * sizeof *allowances);
    ncl_pen_begin (pen, later ? ncl_color_fade (color, cloud ? 0.6 : 0.4) : color,
                   orbits[0]->continuous ? 1.8 : 1, dash);
    for (guint k = 0; k < count; k++) {
      const guint shown = ncl_drawing_shown_length (self, orbits[k]),
                  in_run = MIN (shown, orbits[k]->n_in_run);

      if (orbits[k]->continuous && !later)
        ncl_trace_points (pen, orbits[k]->points, shown, orbits[k]->width, projection);
      else if (!orbits[k]->continuous
               && (!later || (shown > in_run && projection.across + 1 < orbits[k]->width)))
        trace_iterates (pen, &placing, orbits[k], later ? in_run - 1 : 0, later ? shown : in_run,
                        &allowances[k]);
    }
    ncl_pen_end (pen);
  }
}

void
ncl_draw_exit (const NclDrawing *self, const NclOrbit *orbit, NclProjection projection,
               NclColor color)
{
  const NclRect *rect = &self->pen->frame.rect;
  const Placing placing = place_in (&self->pen->frame, projection);
  const double inset = MIN (7 * self->style->weight, MIN (rect->width, rect->height) / 3);
  const guint shown = ncl_drawing_shown_length (self, orbit);
  double inside[2], outside[2];

  for (guint k = orbit->length;
       k-- > 0 && orbit->status != NCL_RUN_OK && orbit->status != NCL_RUN_STALLED;) {
    place (&placing, ncl_orbit_point (orbit, k), inside);
    if (!ncl_rect_has (rect, inside[0], inside[1], 0))
      continue;
    place (&placing, ncl_orbit_point (orbit, MIN (k + 1, orbit->length - 1)), outside);
    /* Running past the end of a time axis is no blow-up. */
    if (MIN (k + 2, orbit->length) > shown
        || (projection.across + 1 == orbit->width && outside[0] > rect->x + rect->width + 1)
        || !ncl_rect_clip (rect, 0, inside, outside))
      return;
    ncl_pen_mark (self->pen, NCL_MARK_STAR,
                  CLAMP (outside[0], rect->x + inset, rect->x + rect->width - inset),
                  CLAMP (outside[1], rect->y + inset, rect->y + rect->height - inset), color);
    return;
  }
}

void
ncl_draw_pane_orbits (const NclDrawing *self, NclProjection projection)
{
  const NclResults *pinned = self->results->pinned;
  const GPtrArray *orbits = self->side->orbits;

  if (ncl_scene_shows (self->scene, NCL_LAYER_TRUTH) && !ncl_map_is_truth (self->side->map))
    ncl_draw_solutions (self, self->results->truth.orbits, projection, self->style->truth, 4.5,
                        NCL_DASH_NONE);
  if (pinned != NULL && self->panel.pane >= 0 && self->panel.pane < (int)pinned->scene->n_panes) {
    const GPtrArray *ghosts = pinned->panes[self->panel.pane].orbits;
    ncl_draw_orbits (self, (const NclOrbit *const *)ghosts->pdata, ghosts->len, projection,
                     ncl_color_fade (self->style->muted, 0.55), NCL_DASH_SHORT);
  }
  ncl_draw_orbits (self, (const NclOrbit *const *)orbits->pdata, orbits->len, projection,
                   self->color, NCL_DASH_NONE);
  for (guint k = 0; k < orbits->len; k++) {
    const NclOrbit *orbit = orbits->pdata[k];
    const double *head = ncl_orbit_point (orbit, ncl_drawing_shown_length (self, orbit) - 1);

    ncl_draw_exit (self, orbit, projection, self->color);
    if (self->scene->playhead > 0)
      ncl_pen_mark (self->pen, NCL_MARK_STABLE,
                    ncl_frame_x (&self->pen->frame, head[projection.across]),
                    ncl_frame_y (&self->pen->frame, head[projection.up]), self->color);
  }
}
