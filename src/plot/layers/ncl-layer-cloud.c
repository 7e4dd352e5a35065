/* The orbit diagram: where iterates settle, and the extent of the ODE's cycles. */
#include "ncl-drawing.h"

#include <glib/gi18n.h>
#include <math.h>

#define SHADES 64

typedef enum { NONE_BLOW_UP, SOME_BLOW_UP, ALL_BLOW_UP } BlowUp;

static double
column_x (const NclDrawing *self, double column)
{
  const NclDiagram *diagram = self->side->diagram;

  return ncl_frame_x (self->frame, ncl_spacing_at (ncl_spacing_of_sweep (diagram->sweep),
                                                   column / (diagram->columns - 1)));
}

static BlowUp
blow_up_at (const NclDiagram *diagram, guint column)
{
  /* The shares of the starts may not add up to exactly 1. */
  if (diagram->diverged[column] > 0.99F)
    return ALL_BLOW_UP;
  return diagram->diverged[column] > 0 ? SOME_BLOW_UP : NONE_BLOW_UP;
}

static NclColor
blow_up_color (const NclStyle *style, BlowUp kind)
{
  return ncl_color_mix (style->paper, style->ink, kind == ALL_BLOW_UP ? 0.2 : 0.55);
}

/* Whether some starts blow up can change from column to column, so that is only a strip along the
 * top: at full height it would stripe the whole diagram. */
static void
shade_blow_ups (const NclDrawing *self)
{
  const NclDiagram *diagram = self->side->diagram;
  const NclRect rect = self->frame->rect;

  for (guint first = 0, end = 0; first < diagram->columns; first = end) {
    const BlowUp kind = blow_up_at (diagram, first);

    while (end < diagram->columns && blow_up_at (diagram, end) == kind)
      end++;
    if (kind == NONE_BLOW_UP)
      continue;

    const double left = round (column_x (self, first - 0.5)),
                 right = round (column_x (self, end - 0.5));
    ncl_set_color (self->pen->cr, blow_up_color (self->style, kind));
    cairo_rectangle (self->pen->cr, left, rect.y, MAX (right - left, 1),
                     kind == ALL_BLOW_UP ? rect.height : round (0.55 * self->style->text));
    cairo_fill (self->pen->cr);
  }
}

/* Adds one column's iterates to a column of pixels. Every orbit weighs the same in all. */
static void
bin_column (const NclDiagram *diagram, guint column, NclRuler rows, int height, float *density)
{
  for (gsize start = 0; start < diagram->n_starts; start++) {
    const float *values =
        diagram->values + (column * (gsize)diagram->n_starts + start) * diagram->keep;
    guint count = 0;

    while (count < diagram->keep && !isnan (values[count]))
      count++;
    for (guint k = 0; k < count; k++) {
      const double row = ncl_ruler_place (&rows, values[k]);
      if (row >= 0 && row < height)
        density[(int)row] += 1 / (float)count;
    }
  }
}

static void
draw_cloud (const NclDrawing *self, const NclDiagram *diagram)
{
  cairo_surface_t *image = ncl_pen_new_image (self->pen);
  const int width = cairo_image_surface_get_width (image),
            height = cairo_image_surface_get_height (image);
  const int thickness =
      (int)MAX (1, round (1.2 * self->style->weight * height / self->frame->rect.height));
  guint32 *pixels = (guint32 *)(gpointer)cairo_image_surface_get_data (image), shades[SHADES];
  const NclRuler rows = ncl_ruler_new (&self->frame->axes[1], height, -height);
  const NclColor color = self->style->monochrome ? self->style->muted : self->color;
  g_autofree float *density = g_new0 (float, height);

  for (guint k = 0; k < SHADES; k++)
    shades[k] = ncl_color_pixel (ncl_color_fade (color, 0.12 + 0.88 * k / (SHADES - 1)));
  for (int x = 0; x < width && pixels != NULL; x++) {
    const guint first = (guint)((guint64)x * diagram->columns / (guint)width),
                end = MAX (first + 1, (guint)((guint64)(x + 1) * diagram->columns / (guint)width));
    const float gain = (float)(0.06 * height / ((end - first) * diagram->n_starts));

    for (guint column = first; column < end; column++)
      bin_column (diagram, column, rows, height, density);
    for (int y = 0; y < height; y++) {
      if (density[y] == 0)
        continue;

      const float strength = sqrtf (gain * density[y]);
      const guint32 shade = shades[(int)(MIN (strength, 1) * (SHADES - 1))];
      /* A lone branch is drawn thicker than the grains of a cloud. */
      for (int row = MAX (0, y - (strength > 1 ? thickness / 2 : 0));
           row < MIN (height, y + (strength > 1 ? thickness / 2 + 2 : thickness)); row++)
        pixels[(gsize)row * width + x] = MAX (pixels[(gsize)row * width + x], shade);
      density[y] = 0;
    }
  }
  ncl_pen_paint_image (self->pen, image);
}

/* In black and white, the branches have the ink to themselves. */
static NclColor
extent_color (const NclStyle *style)
{
  return style->nullclines[style->monochrome ? 1 : 0];
}

/* Each cycle is a faint upright band, whose ends are joined to those of the column before unless
 * they leap to another cycle. */
static void
draw_extents (const NclDrawing *self, const NclDiagram *diagram)
{
  const NclFrame *frame = self->frame;
  const NclColor color = extent_color (self->style);
  const double band = (frame->rect.width / (diagram->columns - 1) + 1) / self->style->weight;
  const gsize n_starts = diagram->n_starts;

  ncl_pen_begin (self->pen, ncl_color_fade (color, 0.13), band, NCL_DASH_NONE);
  for (gsize k = 0; k < diagram->columns * n_starts; k++) {
    const float *ends = diagram->values + 2 * k;
    const gsize column = k / n_starts;
    const double x = column_x (self, (double)column);

    if (!isnan (ends[0]))
      ncl_pen_segment (self->pen, x, ncl_frame_y (frame, ends[0]), x, ncl_frame_y (frame, ends[1]));
  }
  ncl_pen_end (self->pen);
  ncl_pen_begin (self->pen, color, 2, NCL_DASH_NONE);
  for (gsize k = 0; k < diagram->columns * n_starts; k++) {
    const float *ends = diagram->values + 2 * k,
                *before = k >= n_starts ? ends - 2 * n_starts : ends;
    const gsize column = k / n_starts;

    for (guint side = 0; side < 2 && !isnan (ends[0]) && !isnan (before[0]); side++)
      if (fabsf (ends[side] - before[side]) < 0.3F * (ends[1] - ends[0]))
        ncl_pen_segment (self->pen, column_x (self, (double)column - 1),
                         ncl_frame_y (frame, before[side]), column_x (self, (double)column),
                         ncl_frame_y (frame, ends[side]));
  }
  ncl_pen_end (self->pen);
}

static void
draw (const NclDrawing *self)
{
  if (self->side->diagram->extents)
    draw_extents (self, self->side->diagram);
  else
    draw_cloud (self, self->side->diagram);
}

static void
explain (NclLegend *legend, const NclDrawing *self)
{
  const NclStyle *style = self->style;
  const NclDiagram *diagram = self->side->diagram;
  gboolean has_cycle = FALSE, seen[ALL_BLOW_UP + 1] = { FALSE };

  for (guint k = 0; k < diagram->columns; k++) {
    has_cycle |= diagram->extents && !isnan (diagram->values[2 * (gsize)k * diagram->n_starts]);
    seen[blow_up_at (diagram, k)] = TRUE;
  }
  if (has_cycle)
    ncl_legend_line (legend, extent_color (style), 2, NCL_DASH_NONE,
                     self->scene->model->n > 2 ? _ ("extent of an oscillation")
                                               : _ ("extent of a cycle"));
  if (seen[ALL_BLOW_UP])
    ncl_legend_swatch (legend, ncl_fill_plain (blow_up_color (style, ALL_BLOW_UP)),
                       ncl_word_blow_up (self->scene->model, NCL_BLOW_UP_ALL));
  if (seen[SOME_BLOW_UP])
    ncl_legend_line (legend, blow_up_color (style, SOME_BLOW_UP), 6, NCL_DASH_NONE,
                     ncl_word_blow_up (self->scene->model, NCL_BLOW_UP_SOME));
}

const NclLayerDescriptor ncl_cloud_layer = {
  N_ ("Orbit diagram"),
  N_ ("Where orbits settle, and the extent of the ODE’s cycles"),
  .views = NCL_BIT (NCL_VIEW_BIFURCATION),
  .space = NCL_SPACE_SWEEP,
  .needs.panes = NCL_NEED (DIAGRAM),
  .draw = { [NCL_AT_GROUND] = shade_blow_ups, [NCL_AT_FRONT] = draw },
  .explain = explain,
};
