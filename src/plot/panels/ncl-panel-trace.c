/* The trace–determinant plane, with each steady state in its place. */
#include "ncl-drawing.h"

#include <glib/gi18n.h>

#define PARABOLA_POINTS 64
#define MARGIN 1.1

static NclSpot
spot_of (const NclDrawing *self, const NclPoint *point)
{
  const NclComplex *z = point->spectrum;

  return (NclSpot){ ncl_frame_x (self->frame, z[0].re + z[1].re),
                    ncl_frame_y (self->frame, z[0].re * z[1].re - z[0].im * z[1].im) };
}

/* How far the trace's axis goes. It follows the terms of the trace and the determinant rather than
 * their sums, and in powers of two, so that it holds still as a point crosses the axes. */
static double
choose_reach (const NclPoints *points)
{
  double size = 0;

  for (guint k = 0; k < points->points->len; k++) {
    const double *a = ncl_points_get (points, k)->jacobian;

    if (ncl_all_finite (a, 4))
      size = MAX (size, MAX (fabs (a[0]) + fabs (a[3]),
                             2 * sqrt (fabs (a[0] * a[3]) + fabs (a[1] * a[2]))));
  }
  return isnormal (size * size) && size < NCL_LARGEST_VALUE ? exp2 (ceil (log2 (MARGIN * size)))
                                                            : 1;
}

static void
name_regions (const NclDrawing *self)
{
  /* Where each name stands, in shares of the frame from its top left, and how it hangs there. */
  static const struct {
    NclPointType type;
    double x, y, across, down;
  } regions[] = {
    { NCL_POINT_STABLE_FOCUS, 0.485, 0.02, 1, 0 }, { NCL_POINT_UNSTABLE_FOCUS, 0.515, 0.02, 0, 0 },
    { NCL_POINT_STABLE_NODE, 0.01, 0.49, 0, 1 },   { NCL_POINT_UNSTABLE_NODE, 0.99, 0.49, 1, 1 },
    { NCL_POINT_SADDLE, 0.25, 0.85, 0.5, 0.5 },    { NCL_POINT_SADDLE, 0.75, 0.85, 0.5, 0.5 },
  };
  const NclRect rect = self->frame->rect;

  for (guint k = 0; k < G_N_ELEMENTS (regions); k++)
    ncl_pen_label (self->pen, ncl_point_type_name (regions[k].type),
                   rect.x + regions[k].x * rect.width, rect.y + regions[k].y * rect.height,
                   regions[k].across, regions[k].down, self->style->muted);
}

static void
open_plane (NclDrawing *self)
{
  const double reach = choose_reach (self->results->truth.visible), top = reach * reach / 4;
  NclPen *pen = self->pen;

  ncl_drawing_open (self, (NclAxis){ .range = { -reach, reach } },
                    (NclAxis){ .range = { -top, top } }, "tr <i>J</i>", "det <i>J</i>");
  ncl_pen_band (pen, 1, (NclRange){ -top, 0 }, ncl_color_fade (self->style->muted, 0.08));
  ncl_pen_rule (pen, 1, 0, self->style->muted, 1.2, NCL_DASH_NONE);
  ncl_pen_begin (pen, self->style->muted, 1.2, NCL_DASH_NONE);
  ncl_pen_segment (pen, ncl_frame_x (self->frame, 0), ncl_frame_y (self->frame, 0),
                   ncl_frame_x (self->frame, 0), ncl_frame_y (self->frame, top));
  ncl_pen_lift (pen);
  for (guint k = 0; k <= PARABOLA_POINTS; k++) {
    const double trace = reach * (2.0 * k / PARABOLA_POINTS - 1);

    ncl_pen_to (pen, ncl_frame_x (self->frame, trace),
                ncl_frame_y (self->frame, trace * trace / 4));
  }
  ncl_pen_end (pen);
  name_regions (self);
}

static void
draw_points (const NclDrawing *self)
{
  const NclPoints *visible = self->results->truth.visible;

  for (guint k = 0; k < visible->points->len; k++) {
    const NclPoint *point = ncl_points_get (visible, k);
    const NclSpot at = spot_of (self, point);
    g_autofree char *state = ncl_word_state (self->scene->model, point->state);

    if (visible->points->len > 1)
      ncl_draw_name (self, state, at, self->style->ink);
    ncl_pen_mark (self->pen, ncl_mark_of_point (point), at.x, at.y, self->style->ink);
  }
}

static char *
describe (const NclDrawing *self, NclSpot pointer)
{
  const NclPoints *visible = self->results->truth.visible;

  for (guint k = 0; visible != NULL && visible->n == 2 && k < visible->points->len; k++) {
    const NclSpot at = spot_of (self, ncl_points_get (visible, k));

    if (hypot (at.x - pointer.x, at.y - pointer.y) < NCL_HOVER_RADIUS)
      return ncl_word_point (self->results, NCL_PANE_TRUTH, ncl_points_get (visible, k));
  }
  return NULL;
}

const NclPanelKind ncl_trace_panel = {
  N_ ("Trace–determinant plane"),
  .needs.truth = NCL_NEED (VISIBLE),
  .open = open_plane,
  .draw[NCL_AT_FRONT] = draw_points,
  .describe = describe,
};
