#include "ncl-drawing.h"

static NclDrawing
begin (const NclResults *results, NclPanel panel, const NclStyle *style)
{
  return (NclDrawing){ .style = style,
                       .results = results,
                       .scene = results->scene,
                       .side = ncl_results_side (results, panel.pane),
                       .panel = panel };
}

static NclDrawing
begin_with_pen (NclPen *pen, const NclResults *results, NclPanel panel, NclRect area)
{
  NclDrawing self = begin (results, panel, pen->style);

  self.pen = pen;
  self.frame = &pen->frame;
  self.area = area;
  /* Alone in its plot, an orbit needs no shade of its own. */
  self.color = pen->style->monochrome ? pen->style->ink : ncl_style_pane (pen->style, panel.pane);
  return self;
}

static void
draw_depths (NclDrawing *self)
{
  NclCallouts callouts = { .count = 0 };

  self->callouts = &callouts;
  if (self->panel.kind->space == NCL_SPACE_SWEEP || self->panel.kind->space == NCL_SPACE_TWO_SWEEPS
      || ncl_layer_on (self->panel.kind, self->scene, NCL_LAYER_EIGENVECTORS) != NULL)
    self->pen->crowding = ncl_crowding_new (self->frame->rect);
  for (NclDepth depth = 0; depth < NCL_N_DEPTHS; depth++) {
    for (NclLayer each = 0; each < NCL_N_LAYERS; each++) {
      const NclLayerDescriptor *layer = ncl_layer_on (self->panel.kind, self->scene, each);

      if (layer != NULL && layer->draw[depth] != NULL)
        layer->draw[depth](self);
    }
    if (self->panel.kind->draw[depth] != NULL)
      self->panel.kind->draw[depth](self);
  }
  self->callouts = NULL;
  g_clear_pointer (&self->pen->crowding, ncl_crowding_free);
}

NclFrame
ncl_panel_draw (NclPen *pen, const NclResults *results, NclPanel panel, NclRect area)
{
  NclDrawing self = begin_with_pen (pen, results, panel, area);

  panel.kind->open (&self);
  draw_depths (&self);
  ncl_axes_close (pen);
  return pen->frame;
}

void
ncl_thumbnail_draw (NclPen *pen, const NclResults *results, NclRect area)
{
  const NclScene *scene = results->scene;
  const NclPanel panel = { .kind = ncl_layout_new (scene).panels[0].kind, .pane = NCL_PANE_TRUTH };
  const NclAxis across =
      scene->model->n == 1 ? ncl_time_axis (scene) : ncl_variable_axis (scene, scene->axes[0]);
  NclDrawing self = begin_with_pen (pen, results, panel, area);

  ncl_pen_enter (pen,
                 (NclFrame){ area, .axes = { across, ncl_variable_axis (scene, scene->axes[1]) } });
  self.projection = ncl_projection_new (self.frame, scene->model->n);
  self.color = pen->style->schemes[1];
  draw_depths (&self);
  ncl_pen_leave (pen);
}

char *
ncl_panel_describe (const NclResults *results, NclPanel panel, const NclFrame *frame,
                    NclSpot pointer)
{
  NclDrawing self = begin (results, panel, NULL);

  self.frame = frame;
  self.projection = ncl_projection_new (frame, self.scene->model->n);
  if (panel.kind->describe != NULL)
    return panel.kind->describe (&self, pointer);
  return panel.kind->has_starts ? ncl_describe_point (&self, pointer) : NULL;
}

static void
explain (NclLegend *legend, NclExplain function, NclDrawing drawing)
{
  if (function != NULL)
    function (legend, &drawing);
}

NclLegend *
ncl_legend_of_layout (const NclResults *results, const NclLayout *layout, const NclStyle *style)
{
  const NclPanel *first = layout->panels, *end = first + layout->n_panels;
  NclLegend *legend = ncl_legend_new ();

  if (first == end)
    return legend;
  for (const NclPanel *panel = first; panel < end; panel++)
    explain (legend, panel->kind->explain, begin (results, *panel, style));
  for (const NclPanel *panel = first; panel < end; panel++)
    for (NclLayer layer = 0; layer < NCL_N_LAYERS; layer++)
      if (ncl_layer_on (panel->kind, results->scene, layer) != NULL)
        explain (legend, ncl_layers[layer]->explain, begin (results, *panel, style));

  /* The view speaks for all the panes, unless the layout holds just one. */
  const NclPanel whole = { .pane = first->pane == end[-1].pane ? first->pane : NCL_PANE_ALL };
  explain (legend, ncl_views[results->scene->view]->explain, begin (results, whole, style));
  return legend;
}

NclAxis
ncl_variable_axis (const NclScene *scene, guint variable)
{
  return ncl_fitted_axis (scene, NCL_FIT_STATES, variable);
}

static NclAxis
axis_of (const NclScene *scene, NclQuantity quantity, NclRange range)
{
  return (NclAxis){ quantity.kind, quantity.index, range,
                    ncl_scene_is_log (scene, quantity) ? NCL_SCALE_LOG : NCL_SCALE_LINEAR, FALSE };
}

NclAxis
ncl_fitted_axis (const NclScene *scene, NclFit fit, guint variable)
{
  return axis_of (scene, NCL_VARIABLE (variable), ncl_scene_fitted_range (scene, fit, variable));
}

NclAxis
ncl_time_axis (const NclScene *scene)
{
  return axis_of (scene, NCL_TIME, ncl_scene_time_range (scene));
}

NclAxis
ncl_sweep_axis (const NclScene *scene, guint index)
{
  return axis_of (scene, NCL_SWEPT (index), ncl_scene_view_sweep (scene, index).range);
}

NclAxis
ncl_step_axis (const NclScene *scene)
{
  return (NclAxis){ NCL_AXIS_STEP, 0, scene->dt.range, NCL_SCALE_LOG, FALSE };
}

static char *
name_axis (const NclScene *scene, NclAxis axis)
{
  const NclModel *model = scene->model;

  switch (axis.kind) {
  case NCL_AXIS_VARIABLE:
    return ncl_name_markup (model->variables[axis.index].label);
  case NCL_AXIS_TIME:
    return ncl_name_markup (ncl_model_time_label (model));
  case NCL_AXIS_STEP:
    return ncl_name_markup ("Δt");
  case NCL_AXIS_SWEEP:
    return ncl_name_markup (scene->sweeps[axis.index].parameter == NCL_SWEEP_DT
                                ? "Δt"
                                : model->parameters[scene->sweeps[axis.index].parameter].label);
  case NCL_AXIS_OTHER:
  case NCL_AXIS_NONE:
    break;
  }
  return NULL;
}

/* Gives an axis the user's limits where the scene's zoom has not, and returns its name. */
static char *
dress_axis (const NclDrawing *self, guint index, NclAxis *axis, const char *name)
{
  const NclQuantity quantity = ncl_panel_quantity (self->scene, self->panel, index);
  const char *label = ncl_scene_label (self->scene, quantity);
  const NclRange limits = ncl_scene_limits (self->scene, quantity);

  if (!ncl_quantity_can_be_log (quantity) && !isnan (limits.lo)) {
    axis->range =
        axis->scale == NCL_SCALE_LOG ? ncl_range_for_log (limits, axis->range.lo) : limits;
    axis->keeps_circles = FALSE;
  }
  if (label != NULL)
    return g_markup_escape_text (label, -1);
  return name != NULL ? g_strdup (name) : name_axis (self->scene, *axis);
}

void
ncl_drawing_open (NclDrawing *self, NclAxis across, NclAxis up, const char *across_name,
                  const char *up_name)
{
  g_autofree char *first = dress_axis (self, 0, &across, across_name),
                  *second = dress_axis (self, 1, &up, up_name);

  ncl_axes_open (self->pen, self->area, across, up, first, second);
  self->projection = ncl_projection_new (self->frame, self->scene->model->n);
  for (guint k = 0; k < 2; k++) {
    const NclAxis axis = self->frame->axes[k];
    if (axis.kind == NCL_AXIS_VARIABLE)
      ncl_draw_domain (self, k, self->results->scopes[0].domain[axis.index]);
  }
}

void
ncl_draw_domain (const NclDrawing *self, guint axis, NclRange domain)
{
  const NclRange view = self->frame->axes[axis].range;

  if (domain.lo > view.lo)
    ncl_pen_band (self->pen, axis, (NclRange){ view.lo, domain.lo }, self->style->negative);
  if (domain.hi < view.hi)
    ncl_pen_band (self->pen, axis, (NclRange){ domain.hi, view.hi }, self->style->negative);
}

NclDrawing
ncl_drawing_along (const NclDrawing *self, guint across, guint up)
{
  NclDrawing other = *self;

  other.projection.across = across;
  other.projection.up = up;
  return other;
}

void
ncl_draw_cursor (const NclDrawing *self, int parameter)
{
  ncl_pen_rule (self->pen, 0, ncl_scene_slider (self->scene, parameter)->value, self->style->muted,
                1.4, NCL_DASH_NONE);
}

gboolean
ncl_draw_name (const NclDrawing *self, const char *text, NclSpot at, NclColor color)
{
  g_autofree char *markup = g_markup_escape_text (text, -1);

  return self->callouts != NULL
         && ncl_callouts_place (self->callouts, self->pen, markup, at.x, at.y, color);
}

void
ncl_draw_note (const NclDrawing *self, const char *text)
{
  const NclRect rect = self->frame->rect;

  ncl_pen_label (self->pen, text, rect.x + 0.5 * self->style->text,
                 rect.y + 0.2 * self->style->text, 0, 0, self->style->muted);
}
