#include "ncl-panel-private.h"

#include <glib/gi18n.h>
#include <math.h>

static const struct {
  const char *title;
  void (*draw) (const NclDrawing *self);
} kinds[] = {
  [NCL_PANEL_PLANE] = { N_ ("Phase plane"), ncl_draw_plane },
  [NCL_PANEL_SOLUTIONS] = { N_ ("Phase line and solution curves"), ncl_draw_solutions_panel },
  [NCL_PANEL_RATE] = { N_ ("Rate of change"), ncl_draw_rate },
  [NCL_PANEL_SERIES] = { N_ ("Time series"), ncl_draw_series },
  [NCL_PANEL_COBWEB] = { N_ ("Cobweb diagram"), ncl_draw_cobweb },
  [NCL_PANEL_STABILITY] = { N_ ("Stability against the time step"), ncl_draw_stability },
  [NCL_PANEL_CIRCLE] = { N_ ("Multipliers and the unit circle"), ncl_draw_circle },
  [NCL_PANEL_ERROR] = { N_ ("Error against time"), ncl_draw_error },
  [NCL_PANEL_CONVERGENCE] = { N_ ("Error against the time step"), ncl_draw_convergence },
  [NCL_PANEL_DIAGRAM] = { N_ ("Bifurcation diagram"), ncl_draw_diagram },
  [NCL_PANEL_LYAPUNOV] = { N_ ("Lyapunov exponent"), ncl_draw_lyapunov },
  [NCL_PANEL_BASINS] = { N_ ("Basins of attraction"), ncl_draw_basins },
  [NCL_PANEL_REGIMES] = { N_ ("Regime map"), ncl_draw_regimes },
};

const char *
ncl_panel_title (NclPanelKind kind)
{
  return _ (kinds[kind].title);
}

double
ncl_row_height (const NclLayout *layout, guint row, double height, const NclStyle *style)
{
  const double axis = MIN (2.5 * style->text, height / layout->n_rows);

  return axis
         + (height - axis * layout->n_rows) * layout->heights[row]
               / ncl_layout_total_height (layout);
}

static NclDrawing
begin (NclPen *pen, const NclResults *results, NclPanel panel, NclRect area)
{
  return (NclDrawing){ pen,
                       pen->style,
                       results,
                       results->scene,
                       ncl_results_side (results, panel.pane),
                       panel,
                       area,
                       ncl_style_pane (pen->style, panel.pane) };
}

NclFrame
ncl_panel_draw (NclPen *pen, const NclResults *results, NclPanel panel, NclRect area)
{
  const NclDrawing drawing = begin (pen, results, panel, area);

  kinds[panel.kind].draw (&drawing);
  ncl_axes_close (pen);
  return pen->frame;
}

void
ncl_thumbnail_draw (NclPen *pen, const NclResults *results, NclRect area)
{
  const NclScene *scene = results->scene;
  const gboolean is_line = scene->model->n == 1;
  NclDrawing drawing = begin (pen, results, (NclPanel){ .pane = NCL_PANE_TRUTH }, area);

  drawing.color = pen->style->schemes[1];
  ncl_pen_enter (pen, (NclFrame){ area,
                                  { is_line ? ncl_time_axis (scene)
                                            : ncl_variable_axis (scene, scene->axes[0]),
                                    ncl_variable_axis (scene, scene->axes[1]) } });
  (is_line ? ncl_draw_solutions_contents : ncl_draw_plane_contents) (&drawing);
  ncl_pen_leave (pen);
}

NclAxis
ncl_variable_axis (const NclScene *scene, guint variable)
{
  return (NclAxis){ NCL_AXIS_VARIABLE, variable, ncl_scene_view_range (scene, variable),
                    NCL_SCALE_LINEAR };
}

NclAxis
ncl_time_axis (const NclScene *scene)
{
  return (NclAxis){ NCL_AXIS_TIME, 0, ncl_scene_time_range (scene), NCL_SCALE_LINEAR };
}

NclAxis
ncl_sweep_axis (const NclScene *scene, guint index)
{
  return (NclAxis){ NCL_AXIS_SWEEP, index, ncl_scene_view_sweep (scene, index).range,
                    NCL_SCALE_LINEAR };
}

NclAxis
ncl_step_axis (const NclScene *scene)
{
  return (NclAxis){ NCL_AXIS_STEP, 0, scene->dt.range, NCL_SCALE_LOG };
}

void
ncl_draw_cursor (const NclDrawing *self, double value)
{
  ncl_pen_rule (self->pen, 0, value, self->style->muted, 1.4, NCL_DASH_NONE);
}

static char *
name_axis (const NclScene *scene, NclAxis axis)
{
  const NclModel *model = scene->model;

  switch (axis.kind) {
  case NCL_AXIS_VARIABLE:
    return ncl_name_markup (model->variables[axis.index].label);
  case NCL_AXIS_TIME:
    return ncl_name_markup (model->is_map ? "n" : "t");
  case NCL_AXIS_STEP:
    return ncl_name_markup ("Δt");
  case NCL_AXIS_SWEEP:
    return ncl_name_markup (scene->sweeps[axis.index].parameter == NCL_SWEEP_DT
                                ? "Δt"
                                : model->parameters[scene->sweeps[axis.index].parameter].label);
  default:
    return NULL;
  }
}

void
ncl_drawing_open (const NclDrawing *self, NclAxis across, NclAxis up, const char *across_name,
                  const char *up_name)
{
  g_autofree char *own_across = name_axis (self->scene, across),
                  *own_up = name_axis (self->scene, up);

  ncl_axes_open (self->pen, self->area, across, up, across_name != NULL ? across_name : own_across,
                 up_name != NULL ? up_name : own_up, FALSE);
  for (guint k = 0; k < 2; k++) {
    const NclAxis axis = self->pen->frame.axes[k];
    if (axis.kind == NCL_AXIS_VARIABLE && ncl_scene_is_population (self->scene, axis.index))
      ncl_pen_band (self->pen, k, (NclRange){ axis.range.lo, 0 }, self->style->negative);
  }
}

NclMark
ncl_mark_of_point (const NclPoint *point)
{
  if (point->equilibrium < 0)
    return NCL_MARK_SPURIOUS;
  if (point->type == NCL_POINT_SADDLE)
    return NCL_MARK_SADDLE;
  return point->stability == NCL_STABLE    ? NCL_MARK_STABLE
         : point->stability == NCL_NEUTRAL ? NCL_MARK_NEUTRAL
                                           : NCL_MARK_UNSTABLE;
}

static void
mark_state (const NclDrawing *self, NclMark mark, const double *state, NclProjection projection,
            double elsewhere, NclColor color)
{
  const guint n = self->scene->model->n;
  const NclFrame *frame = &self->pen->frame;

  ncl_pen_mark (self->pen, mark,
                ncl_frame_x (frame, projection.across < n ? state[projection.across] : elsewhere),
                ncl_frame_y (frame, projection.up < n ? state[projection.up] : elsewhere), color);
}

static void
draw_continuum (const NclDrawing *self, const NclCurves *curves, NclProjection projection,
                double elsewhere, NclColor color)
{
  const NclFrame *frame = &self->pen->frame;

  if (ncl_curves_count (curves) == 0)
    return;
  ncl_pen_begin (self->pen, color, 4, NCL_DASH_NONE);
  for (guint c = 0; c < ncl_curves_count (curves); c++) {
    guint count = 0;
    const double *point = ncl_curves_get (curves, c, &count);

    for (guint k = 0; k < count; k++, point += curves->width)
      ncl_pen_to (
          self->pen,
          ncl_frame_x (frame,
                       projection.across < curves->width ? point[projection.across] : elsewhere),
          ncl_frame_y (frame, projection.up < curves->width ? point[projection.up] : elsewhere));
    ncl_pen_lift (self->pen);
  }
  ncl_pen_end (self->pen);
}

void
ncl_draw_points (const NclDrawing *self, NclProjection projection, double elsewhere)
{
  const NclPoints *visible = self->results->truth.visible;
  const NclPoints *fixed = self->side->verdict != NULL && !ncl_map_is_truth (self->side->map)
                               ? self->side->verdict->fixed_points
                               : NULL;

  if (!ncl_scene_shows (self->scene, NCL_LAYER_STEADY_STATES))
    return;
  draw_continuum (self, visible->continuum, projection, elsewhere,
                  ncl_color_fade (self->style->ink, 0.75));
  if (fixed != NULL)
    draw_continuum (self, fixed->continuum, projection, elsewhere,
                    ncl_color_fade (self->color, 0.6));
  for (guint k = 0; fixed != NULL && k < fixed->points->len; k++) {
    const NclPoint *point = ncl_points_get (fixed, k);
    const NclPoint *truth =
        point->equilibrium >= 0
            ? ncl_points_get (self->results->truth.equilibria, (guint)point->equilibrium)
            : NULL;

    if (truth == NULL || (point->stability != truth->stability && !isnan (truth->spectrum[0].re)))
      mark_state (self, truth == NULL ? NCL_MARK_SPURIOUS : NCL_MARK_RING, point->state, projection,
                  elsewhere, truth == NULL ? self->style->ink : self->color);
  }
  if (fixed != NULL && self->side->verdict->on_curve.found)
    mark_state (self, NCL_MARK_RING, self->side->verdict->on_curve.state, projection, elsewhere,
                self->color);
  for (guint k = 0; k < visible->points->len; k++)
    mark_state (self, ncl_mark_of_point (ncl_points_get (visible, k)),
                ncl_points_get (visible, k)->state, projection, elsewhere, self->style->ink);
}

void
ncl_draw_starts (const NclDrawing *self, NclProjection projection, double elsewhere)
{
  const guint count = ncl_scene_count_starts (self->scene);

  for (guint k = 0; k < count; k++)
    mark_state (self, k == self->scene->selected ? NCL_MARK_SELECTED : NCL_MARK_START,
                ncl_scene_start (self->scene, k), projection, elsewhere, self->color);
}
