/* Errors against time and against the step: side by side, or either alone. */
#include "ncl-callouts.h"
#include "ncl-drawing.h"

#include <glib/gi18n.h>
#include <math.h>

/* The axis reaches from below rounding error to where an orbit has plainly blown up, and its top
 * stays above rounding error, so that an exact scheme lies low. These are shares of the size of the
 * variables. */
#define SMALLEST_ERROR 1e-17
#define LOWEST_TOP 1e-13
#define LARGEST_ERROR 1e6

static void
include_points (const NclCurves *curves, guint column, NclRange *range)
{
  for (guint k = column; k < curves->points->len; k += curves->width) {
    const double value = g_array_index (curves->points, double, k);
    if (value > 0)
      ncl_box_include (range, 1, &value);
  }
}

/* Whole pairs of decades, so that the axis does not jitter under a drag. */
static NclAxis
error_axis (const NclResults *results, NclRange seen)
{
  double size = 0;

  for (guint i = 0; i < results->scene->model->n; i++)
    size = MAX (size, MAX (-results->scopes[0].box[i].lo, results->scopes[0].box[i].hi));

  const double unit = 2 * trunc (log10 (size) / 2), scale = pow (10, unit);
  const double top =
      2 * ceil (log10 (CLAMP (seen.hi / scale, LOWEST_TOP, LARGEST_ERROR)) / 2 + 0.05);
  const double bottom =
      MIN (2 * floor (log10 (CLAMP (seen.lo / scale, SMALLEST_ERROR, 1)) / 2), top - 4);
  return (NclAxis){ .range = { pow (10, unit + bottom), pow (10, unit + top) },
                    .scale = NCL_SCALE_LOG };
}

/* An error of exactly zero is drawn along the bottom. */
static void
draw_errors (const NclDrawing *self, guint pane, const NclCurves *curve, guint first,
             guint mark_every)
{
  const NclFrame *frame = self->frame;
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

/* These panels have no verdict under them, so they carry the sentence themselves. */
static void
note_uncertain (const NclDrawing *self)
{
  const double time = self->results->panes[0].convergence->trusted_until, em = self->style->text;
  const NclFrame *frame = self->frame;

  if (!isfinite (time))
    return;

  g_autofree char *sentence =
      g_strdup_printf (_ ("Past %s = %s the true solution is too uncertain to measure errors by."),
                       ncl_model_time_label (self->scene->model), ncl_number_pretty (time, 3).text);
  g_autofree char *markup = g_markup_escape_text (sentence, -1);
  if (frame->axes[0].kind == NCL_AXIS_TIME)
    ncl_pen_band (self->pen, 0, (NclRange){ time, frame->axes[0].range.hi },
                  ncl_color_fade (self->style->muted, 0.1));
  ncl_pen_set_text (self->pen, markup, NCL_FONT_LABEL, 1, MAX (frame->rect.width - 2 * em, em));
  ncl_pen_show_text (self->pen, frame->rect.x + em, frame->rect.y + 0.5 * em, 0, 0,
                     self->style->ink);
}

static void
draw_error (NclDrawing *self)
{
  const NclScene *scene = self->scene;
  g_autofree char *name = g_markup_escape_text (_ ("error"), -1);
  NclRange seen = { INFINITY, 0 };

  for (guint k = 0; k < scene->n_panes; k++)
    include_points (self->results->panes[k].error, 1, &seen);
  ncl_drawing_open (self, ncl_time_axis (scene), error_axis (self->results, seen), NULL, name);
  note_uncertain (self);
  for (guint k = 0; k < scene->n_panes; k++)
    draw_errors (self, k, self->results->panes[k].error, 1,
                 1 + self->results->panes[k].error->points->len / 2 / 24);
}

static char *
word_order (const NclSide *side)
{
  if (side->convergence->exact)
    return g_strdup_printf (_ ("%s: exact"), side->map->title);
  if (isnan (side->convergence->order) && side->convergence->is_draft)
    return g_strdup_printf (_ ("%s: measuring the order…"), side->map->title);
  if (isnan (side->convergence->order))
    return g_strdup_printf (_ ("%s: no order shows over this run"), side->map->title);
  return g_strdup_printf (_ ("%s: order %s"), side->map->title,
                          ncl_number_pretty (side->convergence->order, 3).text);
}

static guint
count_points_in (const NclDrawing *self, NclRect area)
{
  guint count = 0;

  for (guint pane = 0; pane < self->scene->n_panes; pane++) {
    const GArray *points = self->results->panes[pane].convergence->curve->points;

    for (guint k = 0; k < points->len; k += 2)
      count += ncl_rect_has (&area, ncl_frame_x (self->frame, g_array_index (points, double, k)),
                             ncl_frame_y (self->frame, g_array_index (points, double, k + 1)),
                             self->style->text / 2);
  }
  return count;
}

/* Errors grow with the step, so the lower right or the upper left corner is free. */
static void
note_orders (const NclDrawing *self)
{
  const NclRect rect = self->frame->rect;
  const double inset = 0.6 * self->style->text;
  g_autoptr (GString) lines = g_string_new (NULL);

  for (guint k = 0; k < self->scene->n_panes; k++) {
    g_autofree char *text = word_order (&self->results->panes[k]),
                    *line = ncl_colored_markup (text, self->style->schemes[k]);

    g_string_append_printf (lines, k > 0 ? "\n%s" : "%s", line);
  }

  const NclRect size = ncl_pen_set_text (self->pen, lines->str, NCL_FONT_LABEL, 1,
                                         MAX (rect.width - 2 * inset, inset));
  const NclRect low = { rect.x + rect.width - inset - size.width,
                        rect.y + rect.height - inset - size.height, size.width, size.height },
                high = { rect.x + inset, rect.y + inset, size.width, size.height };
  const gboolean is_top_taken = self->scene->view == NCL_VIEW_CONVERGENCE
                                && isfinite (self->results->panes[0].convergence->trusted_until);

  ncl_callout_show (
      self->pen,
      !is_top_taken && count_points_in (self, high) < count_points_in (self, low) ? high : low,
      self->style->ink);
}

static void
draw_convergence (NclDrawing *self)
{
  const NclScene *scene = self->scene;
  g_autofree char *name = g_markup_escape_text (_ ("largest error"), -1);
  NclRange seen = { INFINITY, 0 };

  for (guint k = 0; k < scene->n_panes; k++)
    include_points (self->results->panes[k].convergence->curve, 1, &seen);
  ncl_drawing_open (self, ncl_step_axis (scene), error_axis (self->results, seen), NULL, name);
  ncl_draw_cursor (self, NCL_SWEEP_DT);
  if (scene->view == NCL_VIEW_CONVERGENCE)
    note_uncertain (self);
  for (guint k = 0; k < scene->n_panes; k++)
    draw_errors (self, k, self->results->panes[k].convergence->curve, 0, 1);
  note_orders (self);
}

static const NclPanelKind error_panel = { N_ ("Error against time"),
                                          .shows = { NCL_SHOWS_TIME, NCL_SHOWS_OWN },
                                          .needs.panes = NCL_NEED (ERROR) | NCL_NEED (CONVERGENCE),
                                          .open = draw_error };

static const NclPanelKind convergence_panel = { N_ ("Error against the time step"),
                                                .shows = { NCL_SHOWS_STEP, NCL_SHOWS_OWN },
                                                .needs.panes = NCL_NEED (CONVERGENCE),
                                                .open = draw_convergence };

static const char *
refuse (const NclScene *scene)
{
  if (scene->model->is_map)
    return _ ("A map is its own true solution, so it has no error to measure.");
  return scene->starts->len == 0 ? _ ("The error is measured along an orbit: add a start first.")
                                 : NULL;
}

static void
lay_out (NclLayout *layout, const NclScene *scene)
{
  if (scene->view != NCL_VIEW_CONVERGENCE)
    ncl_layout_add (layout, &error_panel, NCL_PANE_ALL, -1);
  if (scene->view != NCL_VIEW_ERROR)
    ncl_layout_add (layout, &convergence_panel, NCL_PANE_ALL, -1);
  ncl_layout_end_row (layout, 1);
}

/* The panes' curves share their first coordinates, but some stop early. */
static void
tabulate (NclTable *self)
{
  const gboolean by_step = self->scene->view == NCL_VIEW_CONVERGENCE;
  const guint n_panes = self->scene->n_panes;
  double (*const earlier) (double, double) = by_step ? fmax : fmin; /* the steps descend */
  guint next[NCL_MAX_PANES] = { 0 };
  const GArray *points[NCL_MAX_PANES];

  ncl_table_add_text (self, by_step ? "Δt" : "t");
  for (guint k = 0; k < n_panes; k++) {
    points[k] = by_step ? self->results->panes[k].convergence->curve->points
                        : self->results->panes[k].error->points;
    ncl_table_add_text (self, self->results->panes[k].map->title);
  }
  ncl_table_end_row (self);
  for (;;) {
    double key = NAN;

    for (guint k = 0; k < n_panes; k++)
      if (next[k] < points[k]->len)
        key = earlier (key, g_array_index (points[k], double, next[k]));
    if (isnan (key))
      return;
    ncl_table_add_number (self, key);
    for (guint k = 0; k < n_panes; k++) {
      const gboolean present =
          next[k] < points[k]->len && g_array_index (points[k], double, next[k]) == key;

      ncl_table_add_number (self, present ? g_array_index (points[k], double, next[k] + 1) : NAN);
      next[k] += present ? 2 : 0;
    }
    ncl_table_end_row (self);
  }
}

const NclViewDescriptor ncl_accuracy_view = {
  N_ ("Accuracy"),       .layers = NCL_BIT (NCL_LAYER_TABLE), .refuse = refuse,
  .lay_out = lay_out,    .explain = ncl_explain_schemes,      .tabulate = tabulate,
  .only_compares = TRUE,
};
