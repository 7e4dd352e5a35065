/* Models with one variable: solution curves beside the phase line, f(x), and the cobweb. */
#include "ncl-name.h"
#include "ncl-panel-private.h"

#include <math.h>

/* The phase line stands this share of the run before its start. */
#define LINE_OFFSET 0.045
#define ARROW_SPACING 42
#define MAX_COBWEB_STEPS 400

/* Arrows along the axis of the variable, at `elsewhere` on the other axis. */
static void
draw_phase_line (const NclDrawing *self, guint axis, double elsewhere)
{
  const NclCurves *rate = self->results->truth.rate;
  const NclFrame *frame = &self->pen->frame;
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

static void
draw_slopes (const NclDrawing *self)
{
  const NclFrame *frame = &self->pen->frame;
  const double *field = self->results->truth.field;
  const NclRange times = ncl_scene_time_range (self->scene);
  const double length = MIN (0.5 * MIN (frame->rect.width, frame->rect.height) / NCL_FIELD_SIDE,
                             15 * self->style->weight);

  ncl_pen_begin (self->pen, self->style->field, 1, NCL_DASH_NONE);
  for (guint k = 0; k < NCL_FIELD_SIDE * NCL_FIELD_SIDE && length > 4; k++) {
    const guint row = k / NCL_FIELD_SIDE;
    const double x = ncl_frame_x (
                     frame, ncl_range_at (times, (k % NCL_FIELD_SIDE + 0.5) / NCL_FIELD_SIDE)),
                 y = ncl_frame_y (frame, field[row]);
    const double dx = frame->rect.width / ncl_range_width (frame->axes[0].range),
                 dy = -field[NCL_FIELD_SIDE + row] * frame->rect.height
                      / ncl_range_width (frame->axes[1].range);
    const double scale = length / 2 / hypot (dx, dy);

    ncl_pen_segment (self->pen, x - scale * dx, y - scale * dy, x + scale * dx, y + scale * dy);
  }
  ncl_pen_end (self->pen);
}

void
ncl_draw_solutions_contents (const NclDrawing *self)
{
  const NclSide *truth = &self->results->truth;
  const NclProjection projection = { 1, 0 };
  const double line =
      ncl_axis_value (&self->pen->frame.axes[0], LINE_OFFSET / (1 + 2 * LINE_OFFSET));

  if (truth->field != NULL)
    draw_slopes (self);
  for (guint k = 0;
       k < truth->visible->points->len && ncl_scene_shows (self->scene, NCL_LAYER_STEADY_STATES);
       k++) {
    const NclPoint *point = ncl_points_get (truth->visible, k);
    ncl_pen_rule (self->pen, 1, point->state[0], self->style->nullclines[0], 1.3,
                  point->stability == NCL_STABLE ? NCL_DASH_NONE : NCL_DASH_LONG);
  }
  if (truth->rate != NULL && !self->scene->model->is_map)
    draw_phase_line (self, 1, line);
  ncl_draw_pane_orbits (self, projection);
  ncl_draw_points (self, projection, line);
  ncl_draw_starts (self, projection, self->scene->model->t0);
}

void
ncl_draw_solutions_panel (const NclDrawing *self)
{
  NclAxis time = ncl_time_axis (self->scene);

  if (isnan (self->scene->time_zoom.lo))
    time.range.lo = ncl_range_at (time.range, -2 * LINE_OFFSET);
  ncl_drawing_open (self, time, ncl_variable_axis (self->scene, 0), NULL, NULL);
  ncl_draw_solutions_contents (self);
}

/* The humps between the steady states matter more than how far the curve runs off beyond them. */
static NclRange
rate_range (const NclCurves *rate, const NclPoints *points)
{
  NclRange between = { INFINITY, -INFINITY }, all = { 0, 0 };
  double hump = 0;

  for (guint k = 0; k < points->points->len; k++)
    between = (NclRange){ MIN (between.lo, ncl_points_get (points, k)->state[0]),
                          MAX (between.hi, ncl_points_get (points, k)->state[0]) };
  for (guint k = 0; k < rate->points->len; k += 2) {
    const double *point = &g_array_index (rate->points, double, k);

    all = (NclRange){ MIN (all.lo, point[1]), MAX (all.hi, point[1]) };
    hump = ncl_range_has (between, point[0]) ? MAX (hump, fabs (point[1])) : hump;
  }
  if (between.lo < between.hi && hump > 0)
    all = (NclRange){ MAX (all.lo, -1.3 * hump), MIN (all.hi, 1.3 * hump) };
  all = (NclRange){ ncl_range_at (all, -0.15), ncl_range_at (all, 1.15) };
  return ncl_range_is_usable (all) ? all : (NclRange){ -1, 1 };
}

void
ncl_draw_rate (const NclDrawing *self)
{
  const NclSide *truth = &self->results->truth;
  g_autofree char *x = ncl_name_markup (self->scene->model->variables[0].label);
  g_autofree char *name = self->scene->model->is_map ? g_strconcat ("Δ", x, NULL)
                                                     : g_strconcat ("<i>f</i> (", x, ")", NULL);

  ncl_drawing_open (self, ncl_variable_axis (self->scene, 0),
                    (NclAxis){ .range = rate_range (truth->rate, truth->visible) }, NULL, name);
  draw_phase_line (self, 0, 0);
  ncl_pen_begin (self->pen, self->style->ink, 1.8, NCL_DASH_NONE);
  ncl_trace_curves (self->pen, truth->rate, (NclProjection){ 0, 1 });
  ncl_pen_end (self->pen);
  ncl_draw_points (self, (NclProjection){ 0, 1 }, 0);
  ncl_draw_starts (self, (NclProjection){ 0, 1 }, 0);
}

static void
draw_web (const NclDrawing *self, const double *states, gsize stride, guint count, NclColor color)
{
  const NclFrame *frame = &self->pen->frame;

  ncl_pen_begin (self->pen, color, 1.1, NCL_DASH_NONE);
  for (gsize k = 0; k + 1 < MIN (count, MAX_COBWEB_STEPS); k++) {
    const double x = ncl_frame_x (frame, states[k * stride]), next = states[(k + 1) * stride];

    ncl_pen_to (self->pen, x, ncl_frame_y (frame, states[k * stride]));
    ncl_pen_to (self->pen, x, ncl_frame_y (frame, next));
    ncl_pen_to (self->pen, ncl_frame_x (frame, next), ncl_frame_y (frame, next));
    ncl_pen_dot (self->pen, x, ncl_frame_y (frame, next), 2);
  }
  ncl_pen_end (self->pen);
}

/* A solution curve is sampled at the steps to give its cobweb. */
static void
draw_selected_web (const NclDrawing *self, const NclResults *results, NclColor color)
{
  const NclScene *scene = results->scene;
  const NclOrbit *orbit =
      ncl_results_side (results, self->panel.pane)->orbits->pdata[scene->selected];
  const guint shown = ncl_drawing_shown_length (self, orbit);
  double samples[MAX_COBWEB_STEPS] = { orbit->points[0] };
  guint count = 1;

  for (guint k = 1; k < shown && orbit->continuous; k++) {
    const double *before = ncl_orbit_point (orbit, k - 1), *after = ncl_orbit_point (orbit, k);
    for (; count < MAX_COBWEB_STEPS && scene->model->t0 + count * scene->dt.value <= after[1];
         count++)
      samples[count] = ncl_range_at ((NclRange){ before[0], after[0] },
                                     (scene->model->t0 + count * scene->dt.value - before[1])
                                         / (after[1] - before[1]));
  }
  draw_web (self, orbit->continuous ? samples : orbit->points, orbit->continuous ? 1 : 2,
            orbit->continuous ? count : shown, color);
}

void
ncl_draw_cobweb (const NclDrawing *self)
{
  const NclScene *scene = self->scene;
  const NclResults *pinned = self->results->pinned;
  const NclAxis axis = ncl_variable_axis (scene, 0);
  g_autofree char *old = ncl_name_indexed (scene->model->variables[0].label, "n"),
                  *next = ncl_name_indexed (scene->model->variables[0].label, "n+1");
  g_autofree char *old_name = ncl_name_markup (old), *next_name = ncl_name_markup (next);

  ncl_drawing_open (self, axis, axis, old_name, next_name);
  ncl_pen_begin (self->pen, self->style->frame, 1, NCL_DASH_LONG);
  ncl_trace_points (self->pen, (double[]){ axis.range.lo, axis.range.hi }, 2, 1,
                    (NclProjection){ 0, 0 });
  ncl_pen_end (self->pen);
  ncl_pen_begin (self->pen, self->style->truth, 4.5, NCL_DASH_NONE);
  ncl_trace_curves (self->pen, self->results->truth.graph, (NclProjection){ 0, 1 });
  ncl_pen_end (self->pen);
  ncl_pen_begin (self->pen, self->style->ink, 1.8, NCL_DASH_NONE);
  ncl_trace_curves (self->pen, self->side->graph, (NclProjection){ 0, 1 });
  ncl_pen_end (self->pen);
  if (pinned != NULL && pinned->scene->starts->len > 0
      && self->panel.pane < (int)pinned->scene->n_panes)
    draw_selected_web (self, pinned, ncl_color_fade (self->style->muted, 0.5));
  if (scene->starts->len > 0)
    draw_selected_web (self, self->results, self->color);
  ncl_draw_points (self, (NclProjection){ 0, 0 }, 0);
  ncl_draw_starts (self, (NclProjection){ 0, 0 }, 0);
}
