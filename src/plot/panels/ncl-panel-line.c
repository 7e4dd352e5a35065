/* Models with one variable: solution curves beside the phase line, and f(x). */
#include "ncl-draw-cycles.h"
#include "ncl-drawing.h"

#include <glib/gi18n.h>
#include <math.h>

/* The phase line stands this share of the run before its start. */
#define LINE_OFFSET 0.045
#define ARROW_SPACING 42

/* Arrows along the axis of the variable, at `elsewhere` on the other axis. */
static void
draw_phase_line (const NclDrawing *self, guint axis, double elsewhere)
{
  const NclCurves *rate = self->results->truth.rate;
  const NclFrame *frame = self->frame;
  const double across = axis == 0 ? ncl_frame_y (frame, elsewhere) : ncl_frame_x (frame, elsewhere);
  const double spacing = ARROW_SPACING * self->style->weight;
  double next = spacing / 2;

  ncl_pen_rule (self->pen, 1 - axis, elsewhere, self->style->muted, 1, NCL_DASH_NONE);
  ncl_pen_begin (self->pen, self->style->muted, 1.5, NCL_DASH_NONE);
  /* A map can jump past a fixed point, so arrows toward one would say nothing of its stability. */
  for (guint k = 0; k < rate->points->len && !self->scene->model->is_map; k += 2) {
    const double *point = &g_array_index (rate->points, double, k);
    const double along = ncl_axis_fraction (&frame->axes[axis], point[0])
                         * (axis == 0 ? frame->rect.width : frame->rect.height);

    if (along < next)
      continue;
    next = along + spacing;
    if (axis == 0)
      ncl_pen_arrow (self->pen, ncl_frame_x (frame, point[0]), across, point[1], 0, 0);
    else
      ncl_pen_arrow (self->pen, across, ncl_frame_y (frame, point[0]), 0, -point[1], 0);
  }
  ncl_pen_end (self->pen);
}

static double
time_of_phase_line (const NclDrawing *self)
{
  return ncl_axis_value (&self->frame->axes[0], LINE_OFFSET / (1 + 2 * LINE_OFFSET));
}

static void
draw_levels (const NclDrawing *self)
{
  const NclSide *truth = &self->results->truth;
  const gboolean shown = ncl_scene_shows (self->scene, NCL_LAYER_STEADY_STATES);

  for (guint k = 0; shown && k < truth->visible->points->len; k++) {
    const NclPoint *point = ncl_points_get (truth->visible, k);
    ncl_pen_rule (self->pen, 1, point->state[0], ncl_cycle_color (self->style), 1.3,
                  ncl_mark_of_point (point) == NCL_MARK_STABLE ? NCL_DASH_NONE : NCL_DASH_LONG);
  }
  if (truth->rate != NULL && !self->scene->model->is_map)
    draw_phase_line (self, 1, time_of_phase_line (self));
}

static NclStroke
through_stroke (const NclStyle *style)
{
  return (NclStroke){ style->ink, 1.6, NCL_DASH_NONE };
}

static void
draw_solutions (const NclDrawing *self)
{
  const GPtrArray *through = self->results->truth.through;

  for (guint k = 0; k < 2 * self->scene->n_through; k++) {
    const NclOrbit *orbit = through->pdata[k];

    ncl_draw_line (self, orbit, orbit->length, through_stroke (self->style));
  }
  ncl_draw_pane_orbits (self);
}

static void
explain (NclLegend *legend, const NclDrawing *self)
{
  if (self->scene->n_through > 0)
    ncl_legend_add (legend,
                    (NclKey){ through_stroke (self->style), NCL_MARK_START, .marked = TRUE },
                    _ ("true solution through a point"));
}

static void
draw_marks (const NclDrawing *self)
{
  for (guint k = 0; k < self->scene->n_through; k++) {
    const NclSpot at = ncl_project (&self->projection, self->scene->through[k]);

    ncl_pen_mark (self->pen, NCL_MARK_START, at.x, at.y, self->style->ink);
  }
  ncl_draw_points (self, time_of_phase_line (self));
  ncl_draw_starts (self, self->scene->model->t0);
}

static void
open_solutions (NclDrawing *self)
{
  NclAxis time = ncl_time_axis (self->scene);

  if (isnan (self->scene->time_zoom.lo))
    time.range.lo = ncl_axis_value (&time, -2 * LINE_OFFSET);
  ncl_drawing_open (self, time, ncl_variable_axis (self->scene, 0), NULL, NULL);
}

static NclNeeds
needs_of_phase_line (const NclScene *scene)
{
  return (NclNeeds){ (scene->model->autonomous ? NCL_NEED (RATE) : 0)
                         | (scene->n_through > 0 ? NCL_NEED (THROUGH) : 0),
                     0 };
}

const NclPanelKind ncl_solutions_panel = {
  N_ ("Phase line and solution curves"),
  NCL_SPACE_STATES,
  .shows = { NCL_SHOWS_TIME, NCL_SHOWS_FIRST_VARIABLE },
  .has_starts = TRUE,
  .needs = { NCL_NEED (VISIBLE) | NCL_NEED (ORBITS), NCL_NEED (ORBITS) },
  .more_needs = needs_of_phase_line,
  .open = open_solutions,
  .draw = { draw_levels, draw_solutions, draw_marks },
  .explain = explain,
};

/* The humps between the steady states matter more than how far the curve runs off beyond them. */
static NclRange
rate_range (const NclCurves *rate, const NclPoints *points)
{
  NclRange between = NCL_EMPTY_RANGE, all = { 0, 0 };
  double hump = 0;

  for (guint k = 0; k < points->points->len; k++)
    ncl_box_include (&between, 1, ncl_points_get (points, k)->state);
  for (guint k = 0; k < rate->points->len; k += 2) {
    const double *point = &g_array_index (rate->points, double, k);

    ncl_box_include (&all, 1, point + 1);
    if (ncl_range_has (between, point[0]))
      hump = MAX (hump, fabs (point[1]));
  }
  if (between.lo < between.hi && hump > 0)
    all = (NclRange){ MAX (all.lo, -1.3 * hump), MIN (all.hi, 1.3 * hump) };
  all = (NclRange){ ncl_range_at (all, -0.15), ncl_range_at (all, 1.15) };
  return ncl_range_is_usable (all) ? all : (NclRange){ -1, 1 };
}

static void
draw_rate (NclDrawing *self)
{
  const NclSide *truth = &self->results->truth;
  g_autofree char *x = ncl_name_markup (self->scene->model->variables[0].label);
  g_autofree char *name = self->scene->model->is_map ? g_strconcat ("Δ", x, NULL)
                                                     : g_strconcat ("<i>f</i> (", x, ")", NULL);

  ncl_drawing_open (self, ncl_variable_axis (self->scene, 0),
                    (NclAxis){ .range = rate_range (truth->rate, truth->visible) }, NULL, name);
  draw_phase_line (self, 0, 0);
  ncl_draw_curves (self, truth->rate, (NclStroke){ self->style->ink, 1.8, NCL_DASH_NONE });
  ncl_draw_points (self, 0);
  ncl_draw_starts (self, 0);
}

const NclPanelKind ncl_rate_panel = {
  N_ ("Rate of change"), .shows = { NCL_SHOWS_FIRST_VARIABLE, NCL_SHOWS_OWN },
  .has_starts = TRUE,    .needs = { NCL_NEED (VISIBLE) | NCL_NEED (RATE), 0 },
  .open = draw_rate,
};
