/* Errors against time and against the step. */
#include "ncl-number.h"
#include "ncl-panel-private.h"

#include <glib/gi18n.h>
#include <math.h>

#define SMALLEST_ERROR 1e-17
#define LARGEST_ERROR 1e6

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
  for (gsize k = first; k < count; k++) {
    /* Each step is half the last, unless the scheme blew up at those between. */
    if (frame->axes[0].kind == NCL_AXIS_STEP && k > 0 && points[2 * k - 2] > 3 * points[2 * k])
      ncl_pen_lift (self->pen);
    ncl_pen_to (self->pen, ncl_frame_x (frame, points[2 * k]),
                ncl_frame_y (frame, MAX (points[2 * k + 1], floor)));
  }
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
  const NclRect *rect = &self->pen->frame.rect;
  g_autofree char *name = g_markup_escape_text (_ ("largest error"), -1);
  NclRange seen = { INFINITY, 0 };

  for (guint k = 0; k < scene->n_panes; k++)
    include_points (self->results->panes[k].convergence->curve, 1, &seen);
  ncl_drawing_open (self, ncl_step_axis (scene), error_axis (seen), NULL, name);
  ncl_draw_cursor (self, scene->dt.value);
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

    /* Errors grow with the step, so this corner is free. */
    ncl_pen_label (self->pen, text, rect->x + rect->width - 0.7 * self->style->text,
                   rect->y + rect->height - (1.4 * (scene->n_panes - k) - 0.4) * self->style->text,
                   1, 1, self->style->schemes[k]);
  }
}
