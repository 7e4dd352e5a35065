/* The phase plane, and time series. */
#include "ncl-panel-private.h"

#include <math.h>

static NclProjection
projection_of (const NclScene *scene)
{
  return (NclProjection){ scene->axes[0], scene->axes[1] };
}

static void
draw_field (const NclDrawing *self)
{
  const NclFrame *frame = &self->pen->frame;
  const gsize count = (gsize)NCL_FIELD_SIDE * NCL_FIELD_SIDE;
  const double *field = self->results->truth.field, *across = field + self->scene->axes[0] * count,
               *up = field + self->scene->axes[1] * count;
  const double spacing = MIN (frame->rect.width, frame->rect.height) / NCL_FIELD_SIDE;
  const guint stride = spacing < 5 * self->style->weight    ? 4
                       : spacing < 13 * self->style->weight ? 2
                                                            : 1;

  ncl_pen_begin (self->pen, self->style->field, 1, NCL_DASH_NONE);
  for (guint k = 0; k < count; k++)
    if (k % NCL_FIELD_SIDE % stride == 0 && k / NCL_FIELD_SIDE % stride == 0)
      ncl_pen_arrow (
          self->pen, ncl_frame_x (frame, across[k]), ncl_frame_y (frame, up[k]),
          across[2 * count + k] * frame->rect.width / ncl_range_width (frame->axes[0].range),
          -up[2 * count + k] * frame->rect.height / ncl_range_width (frame->axes[1].range),
          MIN (0.55 * stride * spacing, 16 * self->style->weight));
  ncl_pen_end (self->pen);
}

static void
draw_manifolds (const NclDrawing *self, const GPtrArray *curves)
{
  for (guint stable = 0; stable < 2; stable++) {
    ncl_pen_begin (self->pen, self->style->ink, stable ? 1.6 : 1.3,
                   stable ? NCL_DASH_NONE : NCL_DASH_SHORT);
    for (guint k = 0; k < curves->len; k++) {
      const NclOrbit *curve = curves->pdata[k];
      if ((ncl_orbit_point (curve, curve->length - 1)[curve->width - 1] < self->scene->model->t0)
          == (stable == 1))
        ncl_trace_points (self->pen, curve->points, curve->length, curve->width,
                          projection_of (self->scene));
    }
    ncl_pen_end (self->pen);
  }
}

void
ncl_draw_cycles (const NclDrawing *self)
{
  const GArray *cycles = self->results->truth.cycles;

  for (guint k = 0; cycles != NULL && k < cycles->len; k++) {
    const NclCycle *cycle = &g_array_index (cycles, NclCycle, k);

    ncl_pen_begin (self->pen, self->style->ink, 2.6, cycle->stable ? NCL_DASH_NONE : NCL_DASH_LONG);
    ncl_trace_points (self->pen, cycle->orbit->points, cycle->orbit->length, cycle->orbit->width,
                      projection_of (self->scene));
    ncl_pen_end (self->pen);
  }
}

NclColor
ncl_scheme_nullcline_color (const NclStyle *style, guint variable)
{
  return ncl_color_mix (style->nullclines[variable], style->ink, 0.35);
}

void
ncl_draw_landmarks (const NclDrawing *self)
{
  const NclSide *truth = &self->results->truth;

  for (guint i = 0; i < 2 && ncl_drawing_shows (self, NCL_LAYER_NULLCLINES); i++) {
    ncl_pen_begin (self->pen, self->style->nullclines[i], 1.8,
                   i == 0 ? NCL_DASH_NONE : NCL_DASH_LONG);
    ncl_trace_curves (self->pen, truth->nullclines[i], projection_of (self->scene));
    ncl_pen_end (self->pen);
  }
  for (guint i = 0; i < 2 && ncl_drawing_shows (self, NCL_LAYER_MAP_NULLCLINES)
                    && !ncl_map_is_truth (self->side->map);
       i++) {
    ncl_pen_begin (self->pen, ncl_scheme_nullcline_color (self->style, i), 2.6, NCL_DASH_SHORT);
    ncl_trace_curves (self->pen, self->side->nullclines[i], projection_of (self->scene));
    ncl_pen_end (self->pen);
  }
  if (truth->separatrices != NULL)
    draw_manifolds (self, truth->separatrices);
}

void
ncl_draw_plane_contents (const NclDrawing *self)
{
  const NclProjection projection = projection_of (self->scene);

  if (self->results->truth.field != NULL)
    draw_field (self);
  ncl_draw_landmarks (self);
  ncl_draw_solutions (self, self->results->truth.backward, projection, self->style->frame, 1.5,
                      NCL_DASH_LONG);
  ncl_draw_pane_orbits (self, projection);
  ncl_draw_cycles (self);
  ncl_draw_starts (self, projection, 0);
  ncl_draw_points (self, projection, 0);
}

void
ncl_draw_plane (const NclDrawing *self)
{
  ncl_drawing_open (self, ncl_variable_axis (self->scene, self->scene->axes[0]),
                    ncl_variable_axis (self->scene, self->scene->axes[1]), NULL, NULL);
  ncl_draw_plane_contents (self);
}

/* A few of the pane's own shapes along an orbit tell the schemes apart without color. */
static void
mark_orbit (const NclDrawing *self, const NclOrbit *orbit, guint variable, guint pane)
{
  const NclFrame *frame = &self->pen->frame;
  const guint shown = MIN (ncl_drawing_shown_length (self, orbit), orbit->n_in_run);
  const double spacing = 70 * self->style->weight;
  double next = frame->rect.x + spacing * (pane + 1) / self->scene->n_panes;

  for (guint k = 0; k < shown && next < frame->rect.x + frame->rect.width; k++) {
    const double x = ncl_frame_x (frame, ncl_orbit_point (orbit, k)[orbit->width - 1]);
    if (x >= next) {
      ncl_pen_mark (self->pen, NCL_MARK_PANE + pane, x,
                    ncl_frame_y (frame, ncl_orbit_point (orbit, k)[variable]),
                    self->style->schemes[pane]);
      next = x + spacing;
    }
  }
}

static void
draw_series_orbit (const NclDrawing *self, const NclOrbit *orbit, guint variable, NclColor color,
                   double width, NclDash dash)
{
  const NclProjection projection = { orbit->width - 1, variable };
  const guint shown = MIN (ncl_drawing_shown_length (self, orbit),
                           orbit->n_in_run + (orbit->status != NCL_RUN_OK ? 1 : 0));
  const double spacing = self->pen->frame.rect.width * self->scene->dt.value
                         / ncl_range_width (self->pen->frame.axes[0].range);
  double swings = 0;

  for (guint k = 1; k < shown && !orbit->continuous; k++)
    swings +=
        MIN (fabs (ncl_orbit_point (orbit, k)[variable] - ncl_orbit_point (orbit, k - 1)[variable])
                 / ncl_range_width (self->pen->frame.axes[1].range),
             1);
  if (spacing > 7 * self->style->weight || swings > 100) {
    ncl_draw_orbits (self, &orbit, 1, projection, color, dash);
    return;
  }
  ncl_pen_begin (self->pen, color, width, dash);
  ncl_trace_points (self->pen, orbit->points, shown, orbit->width, projection);
  ncl_pen_end (self->pen);
}

static void
draw_variable_series (const NclDrawing *self, guint variable, NclDash dash)
{
  const NclScene *scene = self->scene;
  const NclResults *pinned = self->results->pinned;
  const NclOrbit *truth = self->results->truth.orbits->pdata[scene->selected];

  if (!scene->model->is_map && ncl_scene_shows (scene, NCL_LAYER_TRUTH)) {
    ncl_pen_begin (self->pen, self->style->truth, 4.5, NCL_DASH_NONE);
    ncl_trace_points (self->pen, truth->points, ncl_drawing_shown_length (self, truth),
                      truth->width, (NclProjection){ truth->width - 1, variable });
    ncl_pen_end (self->pen);
  }
  for (guint k = 0; pinned != NULL && pinned->scene->starts->len > 0 && k < pinned->scene->n_panes;
       k++)
    draw_series_orbit (self, pinned->panes[k].orbits->pdata[pinned->scene->selected], variable,
                       ncl_color_fade (self->style->schemes[k], 0.45), 1.5, NCL_DASH_SHORT);
  for (guint k = 0; k < scene->n_panes; k++) {
    const NclOrbit *orbit = self->results->panes[k].orbits->pdata[scene->selected];

    draw_series_orbit (self, orbit, variable, self->style->schemes[k], 1.5, dash);
    mark_orbit (self, orbit, variable, k);
    ncl_draw_exit (self, orbit, (NclProjection){ orbit->width - 1, variable },
                   self->style->schemes[k]);
  }
}

/* Names a variable above the right end of its true solution. Returns how high it stands. */
static double
name_series (const NclDrawing *self, guint variable, const char *markup, double taken)
{
  const NclFrame *frame = &self->pen->frame;
  const NclOrbit *truth = self->results->truth.orbits->pdata[self->scene->selected];
  const double em = self->style->text;
  guint last = truth->length - 1;

  while (last > 0 && ncl_orbit_point (truth, last)[truth->width - 1] > frame->axes[0].range.hi)
    last--;

  const double y = MIN (
      MAX (ncl_frame_y (frame, ncl_orbit_point (truth, last)[variable]), frame->rect.y + 1.6 * em),
      frame->rect.y + frame->rect.height);
  ncl_pen_set_text (self->pen, markup, NCL_FONT_MATH, 1.2, 0);
  ncl_pen_show_text (
      self->pen, frame->rect.x + frame->rect.width - (fabs (y - taken) < 1.5 * em ? 3 : 0.5) * em,
      y - 0.1 * em, 1, 1, self->style->ink);
  return y;
}

void
ncl_draw_series (const NclDrawing *self)
{
  const NclScene *scene = self->scene;
  const gboolean shared = self->panel.variable < 0 && scene->model->n > 1;
  const guint variables[] = { self->panel.variable >= 0 ? (guint)self->panel.variable
                                                        : scene->axes[0],
                              scene->axes[1] };
  NclAxis up = ncl_variable_axis (scene, variables[0]);
  g_autofree char *first = ncl_name_markup (scene->model->variables[variables[0]].label),
                  *second = ncl_name_markup (scene->model->variables[variables[1]].label);
  g_autofree char *both = g_strdup_printf ("%s, %s", first, second);

  if (shared) {
    const NclRange other = ncl_scene_view_range (scene, variables[1]);
    up = (NclAxis){ NCL_AXIS_OTHER,
                    0,
                    { MIN (up.range.lo, other.lo), MAX (up.range.hi, other.hi) },
                    NCL_SCALE_LINEAR };
  }
  ncl_drawing_open (self, ncl_time_axis (scene), up, NULL, shared ? both : NULL);
  if (shared && ncl_scene_is_population (scene, variables[0])
      && ncl_scene_is_population (scene, variables[1]))
    ncl_pen_band (self->pen, 1, (NclRange){ up.range.lo, 0 }, self->style->negative);
  for (guint k = 0; k < (shared ? 2u : 1u) && scene->starts->len > 0; k++)
    draw_variable_series (self, variables[k], k == 0 ? NCL_DASH_NONE : NCL_DASH_LONG);
  if (shared && scene->starts->len > 0)
    name_series (self, variables[1], second, name_series (self, variables[0], first, NAN));
}
