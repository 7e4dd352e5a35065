/* Steady states, false fixed points and starts. */
#include "ncl-continuum.h"
#include "ncl-edges.h"

#include <glib/gi18n.h>
#include <math.h>

NclMark
ncl_mark_of_point (const NclPoint *point)
{
  if (point->equilibrium < 0)
    return NCL_MARK_SPURIOUS;
  if (point->type == NCL_POINT_SADDLE)
    return NCL_MARK_SADDLE;
  if (point->nuance == NCL_NUANCE_HALF_STABLE)
    return NCL_MARK_HALF_STABLE;
  if (point->nuance == NCL_NUANCE_ATTRACTS || point->nuance == NCL_NUANCE_REPELS)
    return point->nuance == NCL_NUANCE_ATTRACTS ? NCL_MARK_STABLE : NCL_MARK_UNSTABLE;
  if (point->stability == NCL_NEUTRAL)
    return NCL_MARK_NEUTRAL;
  return point->stability == NCL_STABLE ? NCL_MARK_STABLE : NCL_MARK_UNSTABLE;
}

static void
mark_state (const NclDrawing *self, NclMark mark, const double *state, double last, NclColor color)
{
  const NclSpot at = ncl_project_state (&self->projection, state, self->scene->model->n, last);

  ncl_pen_mark (self->pen, mark, at.x, at.y, color);
}

static void
draw_continuum (const NclDrawing *self, const NclCurves *curves, double last, NclColor color)
{
  if (ncl_curves_count (curves) == 0)
    return;
  ncl_pen_begin (self->pen, color, 4, NCL_DASH_NONE);
  for (guint c = 0; c < ncl_curves_count (curves); c++) {
    guint count = 0;
    const double *point = ncl_curves_get (curves, c, &count);

    for (guint k = 0; k < count; k++, point += curves->width) {
      const NclSpot at = ncl_project_state (&self->projection, point, curves->width, last);
      ncl_pen_to (self->pen, at.x, at.y);
    }
    ncl_pen_lift (self->pen);
  }
  ncl_pen_end (self->pen);
}

/* Marks the scheme's false fixed points, and rings those whose stability it gets wrong. */
static void
draw_faults (const NclDrawing *self, const NclVerdict *verdict, double last)
{
  draw_continuum (self, verdict->fixed_points->continuum, last, ncl_color_fade (self->color, 0.6));
  for (guint k = 0; k < verdict->fixed_points->points->len; k++) {
    const NclPoint *point = ncl_points_get (verdict->fixed_points, k);

    if (point->equilibrium < 0) {
      mark_state (self, NCL_MARK_SPURIOUS, point->state, last, self->style->ink);
      continue;
    }

    const NclPoint *truth =
        ncl_points_get (self->results->truth.equilibria, (guint)point->equilibrium);
    if (point->stability != truth->stability && ncl_has_derivative (truth))
      mark_state (self, NCL_MARK_RING, point->state, last, self->color);
  }
  if (verdict->on_curve.found)
    mark_state (self, NCL_MARK_RING, verdict->on_curve.state, last, self->color);
}

void
ncl_draw_points (const NclDrawing *self, double last)
{
  const NclPoints *visible = self->results->truth.visible;

  if (!ncl_scene_shows (self->scene, NCL_LAYER_STEADY_STATES))
    return;
  draw_continuum (self, visible->continuum, last, ncl_color_fade (self->style->ink, 0.75));
  if (self->side->verdict != NULL && !ncl_map_is_truth (self->side->map))
    draw_faults (self, self->side->verdict, last);
  for (guint k = 0; k < visible->points->len; k++) {
    const NclPoint *point = ncl_points_get (visible, k);

    /* Outside a box, a point can seem to be anywhere in it. */
    if (self->projection.is_solid && !ncl_solid_has (self->scene, point->state))
      continue;
    mark_state (self, ncl_mark_of_point (point), point->state, last, self->style->ink);
  }
  if (!self->projection.is_solid && !self->results->scopes[0].repeats)
    ncl_draw_points_beyond (self, visible, last);
}

void
ncl_draw_starts (const NclDrawing *self, double last)
{
  for (guint k = 0; k < ncl_scene_count_starts (self->scene); k++)
    mark_state (self, k == self->scene->selected ? NCL_MARK_SELECTED : NCL_MARK_START,
                ncl_scene_start (self->scene, k), last, self->color);
}

void
ncl_explain_points (NclLegend *legend, const NclDrawing *self)
{
  const char *const names[] = { [NCL_MARK_STABLE] = _ ("stable"),
                                [NCL_MARK_UNSTABLE] = _ ("unstable"),
                                [NCL_MARK_SADDLE] = _ ("saddle"),
                                [NCL_MARK_HALF_STABLE] = _ ("half-stable"),
                                [NCL_MARK_NEUTRAL] = _ ("not hyperbolic") };
  const NclPoints *visible = self->results->truth.visible;

  if (!ncl_scene_shows (self->scene, NCL_LAYER_STEADY_STATES))
    return;
  for (NclMark shape = NCL_MARK_STABLE; shape <= NCL_MARK_NEUTRAL; shape++)
    for (guint k = 0; k < visible->points->len; k++)
      if (ncl_mark_of_point (ncl_points_get (visible, k)) == shape)
        ncl_legend_mark (legend, shape, self->style->ink,
                         ncl_points_get (visible, k)->nuance == NCL_NUANCE_CLOSED_ORBITS
                             ? _ ("center")
                             : names[shape]);
  if (ncl_curves_count (visible->continuum) > 0)
    ncl_legend_line (legend, ncl_color_fade (self->style->ink, 0.75), 4, NCL_DASH_NONE,
                     ncl_curves_count (visible->continuum) < NCL_MAX_CONTINUUM_CURVES
                         ? _ ("curve of steady states")
                         : _ ("a sample of the steady states"));
  for (guint k = 0; k < self->scene->n_panes; k++) {
    const NclVerdict *verdict = self->results->panes[k].verdict;

    if (self->panel.pane != NCL_PANE_ALL && self->panel.pane != (int)k)
      continue;
    if (verdict->found[NCL_FINDING_SPURIOUS])
      ncl_legend_mark (legend, NCL_MARK_SPURIOUS, self->style->ink, _ ("false fixed point"));
    if (verdict->found[NCL_FINDING_STABILITY])
      ncl_legend_mark (legend, NCL_MARK_RING, self->style->muted, _ ("wrong stability"));
  }
}

void
ncl_explain_orbits_and_points (NclLegend *legend, const NclDrawing *self)
{
  ncl_explain_schemes (legend, self);
  ncl_explain_points (legend, self);
  if (self->scene->starts->len > 0)
    ncl_legend_mark (legend, NCL_MARK_START, self->style->muted, _ ("start"));
}

char *
ncl_describe_point (const NclDrawing *self, NclSpot pointer)
{
  const NclVerdict *verdict = self->side->verdict;
  const NclPoints *const lists[] = { self->results->truth.visible,
                                     verdict != NULL ? verdict->fixed_points : NULL };
  /* Beside solution curves a steady state is a whole line. */
  const gboolean is_line = self->frame->axes[0].kind == NCL_AXIS_TIME;
  const NclPoint *found = NULL;
  double nearest = NCL_HOVER_RADIUS;

  for (guint list = 0; list < G_N_ELEMENTS (lists); list++)
    for (guint k = 0; lists[list] != NULL && k < lists[list]->points->len; k++) {
      const NclPoint *point = ncl_points_get (lists[list], k);
      const NclSpot at =
          ncl_project_state (&self->projection, point->state, self->scene->model->n, 0);
      const double distance = hypot (is_line ? 0 : at.x - pointer.x, at.y - pointer.y);

      /* Of the scheme's fixed points, only the false ones are not in the first list. */
      if (distance < nearest && (list == 0 || point->equilibrium < 0)) {
        nearest = distance;
        found = point;
      }
    }
  return found != NULL ? ncl_word_point (self->results, self->panel.pane, found) : NULL;
}
