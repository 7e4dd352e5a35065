/* What the step does to stability and to accuracy. */
#include "ncl-number.h"
#include "ncl-panel-private.h"

#include <glib/gi18n.h>
#include <math.h>

#define SMALLEST_ERROR 1e-17
#define LARGEST_ERROR 1e6

static NclAxis
step_axis (NclRange range)
{
  return (NclAxis){ NCL_AXIS_STEP, 0, range, NCL_SCALE_LOG };
}

static void
draw_cursor (const NclDrawing *self)
{
  ncl_pen_rule (self->pen, 0, self->scene->dt.value, self->style->muted, 1.4, NCL_DASH_NONE);
}

void
ncl_draw_stability (const NclDrawing *self)
{
  const gboolean jury = ncl_drawing_shows (self, NCL_LAYER_JURY);
  const NclCurves *curves = self->side->stability;
  const NclAxis up = jury ? (NclAxis){ .range = { -300, 300 }, .scale = NCL_SCALE_SIGNED_LOG }
                          : (NclAxis){ .range = { 0, 2.2 } };
  g_autofree char *name =
      g_markup_escape_text (jury ? _ ("Jury expressions") : _ ("largest |multiplier|"), -1);

  ncl_drawing_open (self, step_axis (self->scene->dt.range), up, NULL, name);
  ncl_pen_band (self->pen, 0, (NclRange){ *self->side->critical_step, self->scene->dt.range.hi },
                self->style->negative);
  ncl_pen_rule (self->pen, 1, jury ? 0 : 1, self->style->ink, 1, NCL_DASH_NONE);
  /* Mirror images have the same curves; the earlier is drawn wider, so that both show. */
  for (guint k = 0; k < ncl_curves_count (curves); k++) {
    guint count = 0, twins = 0;
    const double *points = ncl_curves_get (curves, k, &count);

    for (guint j = k + 1; j < ncl_curves_count (curves) && twins < 2; j++)
      twins += fabs (ncl_curves_get (curves, j, &count)[4 * (gsize)(count / 2) + 3]
                     - points[4 * (gsize)(count / 2) + 3])
               < 1e-10;
    for (guint column = jury ? 1 : 3; column < (jury ? 3u : 4u); column++) {
      ncl_pen_begin (self->pen, self->style->hues[k % NCL_N_HUES], 1.7 + 2.4 * twins,
                     column == 1 ? NCL_DASH_LONG : NCL_DASH_NONE);
      ncl_trace_points (self->pen, points, count, curves->width, (NclProjection){ 0, column });
      ncl_pen_end (self->pen);
    }
  }
  for (guint k = 0; k < MIN (ncl_curves_count (curves), NCL_N_HUES); k++) {
    guint count = 0;
    const double *point =
        ncl_curves_get (curves, k, &count) + 4 * (gsize)(count * (0.3 + 0.045 * k));

    ncl_pen_label (
        self->pen, ncl_number_plain (k + 1, 3).text, ncl_frame_x (&self->pen->frame, point[0]),
        ncl_frame_y (&self->pen->frame, point[jury ? 2 : 3]) - 2, 1, 1, self->style->hues[k]);
  }
  draw_cursor (self);
}

/* A multiplier out of view is shown at the border, with a ring. */
static void
draw_multiplier (const NclDrawing *self, const NclPoint *point, NclComplex multiplier)
{
  const NclFrame *frame = &self->pen->frame;
  const NclColor color = point->equilibrium >= 0
                             ? self->style->hues[point->equilibrium % NCL_N_HUES]
                             : self->style->ink;
  double middle[] = { ncl_frame_x (frame, 0), ncl_frame_y (frame, 0) },
         place[] = { ncl_frame_x (frame, multiplier.re), ncl_frame_y (frame, multiplier.im) };

  if (!ncl_rect_has (&frame->rect, place[0], place[1], 0)) {
    if (!(fabs (place[0]) + fabs (place[1]) < 1e100)
        || !ncl_rect_clip (&frame->rect, -10 * self->style->weight, middle, place))
      return;
    ncl_pen_begin (self->pen, color, 2, NCL_DASH_NONE);
    ncl_pen_arrow (self->pen, place[0], place[1], place[0] - middle[0], place[1] - middle[1],
                   14 * self->style->weight);
    ncl_pen_end (self->pen);
    return;
  }
  ncl_pen_mark (self->pen,
                point->equilibrium < 0         ? NCL_MARK_SPURIOUS
                : ncl_modulus (multiplier) < 1 ? NCL_MARK_STABLE
                                               : NCL_MARK_UNSTABLE,
                place[0], place[1], color);
}

void
ncl_draw_circle (const NclDrawing *self)
{
  NclPen *pen = self->pen;
  const NclPoints *fixed = self->side->verdict->fixed_points;
  const double reach = 1.3 * MAX (1, self->area.height / self->area.width);
  const NclAxis axis = { .range = { -reach, reach } };

  ncl_axes_open (pen, self->area, axis, axis, "Re <i>μ</i>", "Im <i>μ</i>", TRUE);
  for (guint k = 0; k < 2; k++)
    ncl_pen_rule (pen, k, 0, self->style->field, 1, NCL_DASH_NONE);
  ncl_pen_begin (pen, self->style->ink, 1.3, NCL_DASH_NONE);
  for (guint degrees = 0; degrees <= 360; degrees++)
    ncl_pen_to (pen, ncl_frame_x (&pen->frame, cos (degrees * G_PI / 180)),
                ncl_frame_y (&pen->frame, sin (degrees * G_PI / 180)));
  ncl_pen_end (pen);
  for (guint k = 0; k < fixed->points->len; k++)
    for (guint i = 0; i < fixed->n; i++)
      draw_multiplier (self, ncl_points_get (fixed, k), ncl_points_get (fixed, k)->spectrum[i]);
}

static void
include_points (const NclCurves *curves, guint column, NclRange *range)
{
  for (guint k = column; k < curves->points->len; k += curves->width) {
    const double value = g_array_index (curves->points, double, k);
    if (value > 0)
      *range = (NclRange){ MIN (range->lo, value), MAX (range->hi, value) };
  }
}

/* Whole pairs of decades, so that the axis does not jitter under a drag. */
static NclAxis
error_axis (NclRange seen)
{
  const double top = 2 * ceil (log10 (CLAMP (seen.hi, 1e-13, LARGEST_ERROR)) / 2 + 0.05);
  const double bottom = MIN (2 * floor (log10 (CLAMP (seen.lo, SMALLEST_ERROR, 1)) / 2), top - 4);

  return (NclAxis){ .range = { pow (10, bottom), pow (10, top) }, .scale = NCL_SCALE_LOG };
}

/* An error of exactly zero is drawn along the bottom. */
static void
draw_errors (const NclDrawing *self, guint pane, const NclCurves *curve, guint first,
             guint mark_every)
{
  const NclFrame *frame = &self->pen->frame;
  const double floor = ncl_axis_value (&frame->axes[1], 0.01);
  guint count = 0;
  const double *points = ncl_curves_count (curve) > 0 ? ncl_curves_get (curve, 0, &count) : NULL;

  ncl_pen_begin (self->pen, self->style->schemes[pane], 1.6, NCL_DASH_NONE);
  for (gsize k = first; k < count; k++)
    ncl_pen_to (self->pen, ncl_frame_x (frame, points[2 * k]),
                ncl_frame_y (frame, MAX (points[2 * k + 1], floor)));
  ncl_pen_end (self->pen);
  for (gsize k = first + mark_every * pane / NCL_MAX_PANES; k < count; k += mark_every)
    ncl_pen_mark (self->pen, NCL_MARK_PANE + pane, ncl_frame_x (frame, points[2 * k]),
                  ncl_frame_y (frame, MAX (points[2 * k + 1], floor)), self->style->schemes[pane]);
}

void
ncl_draw_error (const NclDrawing *self)
{
  const NclScene *scene = self->scene;
  g_autofree char *name = g_markup_escape_text (_ ("error"), -1);
  NclRange seen = { INFINITY, 0 };

  for (guint k = 0; k < scene->n_panes; k++)
    include_points (self->results->panes[k].error, 1, &seen);
  ncl_drawing_open (self, ncl_time_axis (scene), error_axis (seen), NULL, name);
  for (guint k = 0; k < scene->n_panes; k++)
    draw_errors (self, k, self->results->panes[k].error, 1,
                 1 + self->results->panes[k].error->points->len / 2 / 24);
}

void
ncl_draw_convergence (const NclDrawing *self)
{
  const NclScene *scene = self->scene;
  g_autofree char *name = g_markup_escape_text (_ ("largest error"), -1);
  NclRange seen = { INFINITY, 0 }, steps = scene->dt.range;

  for (guint k = 0; k < scene->n_panes; k++)
    include_points (self->results->panes[k].convergence->curve, 1, &seen);
  ncl_drawing_open (self, step_axis (steps), error_axis (seen), NULL, name);
  draw_cursor (self);
  for (guint k = 0; k < scene->n_panes; k++)
    draw_errors (self, k, self->results->panes[k].convergence->curve, 0, 1);
  for (guint k = 0; k < scene->n_panes; k++) {
    const NclSide *side = &self->results->panes[k];
    g_autofree char *text =
        side->convergence->exact ? g_strdup_printf (_ ("%s: exact"), side->map->title)
        : isnan (side->convergence->order)
            ? g_strdup_printf (_ ("%s: no order shows over this run"), side->map->title)
            : g_strdup_printf (_ ("%s: order %s"), side->map->title,
                               ncl_number_pretty (side->convergence->order, 3).text);

    ncl_pen_label (self->pen, text, self->pen->frame.rect.x + 0.7 * self->style->text,
                   self->pen->frame.rect.y + (0.4 + 1.4 * k) * self->style->text, 0, 0,
                   self->style->schemes[k]);
  }
}
