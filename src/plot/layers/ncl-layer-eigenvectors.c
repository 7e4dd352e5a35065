/* The real eigenvectors at each steady state in the plane. */
#include "ncl-drawing.h"

#include <glib/gi18n.h>

/* On each side of the point, as a share of the frame's shorter side. */
#define REACH 0.17

static NclStroke
stroke_of (const NclStyle *style)
{
  /* A shade that no scheme has. */
  return (NclStroke){ ncl_color_mix (style->nullclines[1], style->ink, 0.5), 2.2, NCL_DASH_NONE };
}

static void
draw_vector (const NclDrawing *self, const NclPoint *point, const double *vector, NclComplex value)
{
  const NclStroke stroke = stroke_of (self->style);
  const NclSpot at = ncl_project (&self->projection, point->state),
                way = ncl_project_velocity (&self->projection, point->state, vector);
  const double scale = copysign (REACH, way.x)
                       * MIN (self->frame->rect.width, self->frame->rect.height)
                       / hypot (way.x, way.y),
               dx = scale * way.x, dy = scale * way.y,
               growth = ncl_spectrum_growth (&value, 1, self->scene->model->is_map);
  g_autofree char *label = g_strdup_printf ("%s = %s", self->scene->model->is_map ? "μ" : "λ",
                                            ncl_number_pretty (value.re, 3).text);

  if (!ncl_rect_has (&self->frame->rect, at.x, at.y, 0))
    return;
  ncl_pen_begin_stroke (self->pen, stroke);
  ncl_pen_segment (self->pen, at.x - dx, at.y - dy, at.x + dx, at.y + dy);
  for (int side = -1; side <= 1 && growth != 0; side += 2)
    ncl_pen_arrow (self->pen, at.x + 0.7 * side * dx, at.y + 0.7 * side * dy,
                   copysign (1, growth) * side * dx, copysign (1, growth) * side * dy, 0);
  ncl_pen_end (self->pen);
  if (!ncl_callouts_place (self->callouts, self->pen, label, at.x + dx, at.y + dy, stroke.color))
    ncl_callouts_place (self->callouts, self->pen, label, at.x - dx, at.y - dy, stroke.color);
}

static void
draw (const NclDrawing *self)
{
  const NclPoints *visible = self->results->truth.visible;
  double vectors[2][2];

  for (guint k = 0; k < visible->points->len; k++) {
    const NclPoint *point = ncl_points_get (visible, k);

    for (guint j = ncl_point_eigenvectors (point, vectors); j-- > 0;)
      draw_vector (self, point, vectors[j], point->spectrum[j]);
  }
}

static void
explain (NclLegend *legend, const NclDrawing *self)
{
  const NclPoints *visible = self->results->truth.visible;
  double vectors[2][2];

  for (guint k = 0; k < visible->points->len; k++)
    if (ncl_point_eigenvectors (ncl_points_get (visible, k), vectors) > 0)
      ncl_legend_add (legend, (NclKey){ .stroke = stroke_of (self->style) }, _ ("eigenvector"));
}

const NclLayerDescriptor ncl_eigenvectors_layer = {
  N_ ("Eigenvectors"),
  N_ ("The real eigenvectors at each steady state, with their eigenvalues"),
  .views = NCL_BIT (NCL_VIEW_PHASE),
  .models = NCL_FOR_PLANES | NCL_FOR_AUTONOMOUS,
  .space = NCL_SPACE_STATES,
  .needs.truth = NCL_NEED (VISIBLE),
  .draw[NCL_AT_FRONT] = draw,
  .explain = explain,
};
