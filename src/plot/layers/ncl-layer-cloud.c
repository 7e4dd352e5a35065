/* The orbit diagram: where iterates settle, and the extents and maxima of oscillations. */
#include "ncl-draw-cycles.h"

#include <glib/gi18n.h>
#include <math.h>

#define SHADES 64
#define BAND_OPACITY 0.13
/* A column is drawn up to this many grains to each side of its own value, and no further. */
#define COLUMN_REACH 2.5
/* As shares of an extent: ends within the first are on one cycle, to look at; and from one column
 * to the next, an end that moves by more than the second has leapt to another. */
#define SAME_CYCLE 0.003F
#define LEAP 0.3F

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

/* An orbit's values, or NULL unless it has some of this kind. */
static const float *
values_of (const NclDiagram *diagram, guint column, guint start, NclHolds kind)
{
  const gsize orbit = (gsize)column * diagram->n_starts + start;

  if (diagram->holds[orbit] != kind || isnan (diagram->values[orbit * diagram->keep]))
    return NULL;
  return &diagram->values[orbit * diagram->keep];
}

static gboolean
has_any (const NclDiagram *diagram, NclHolds kind)
{
  for (guint column = 0; column < diagram->columns; column++)
    for (guint start = 0; start < diagram->n_starts; start++)
      if (values_of (diagram, column, start, kind) != NULL)
        return TRUE;
  return FALSE;
}

/* Adds one column's iterates or maxima to a column of pixels. Every orbit weighs the same in all.
 */
static void
bin_column (const NclDiagram *diagram, guint column, NclHolds kind, NclRuler rows, int height,
            float *density)
{
  const guint first = kind == NCL_HOLDS_MAXIMA ? 2 : 0;

  for (guint start = 0; start < diagram->n_starts; start++) {
    const float *values = values_of (diagram, column, start, kind);
    guint end = first;

    while (values != NULL && end < diagram->keep && !isnan (values[end]))
      end++;
    for (guint k = first; k < end; k++) {
      const double row = ncl_ruler_place (&rows, values[k]);
      if (row >= 0 && row < height)
        density[(int)row] += 1 / (float)(end - first);
    }
  }
}

static void
draw_cloud (const NclDrawing *self, NclHolds kind, NclColor color)
{
  const NclDiagram *diagram = self->side->diagram;
  cairo_surface_t *image = ncl_pen_new_image (self->pen);
  const int width = cairo_image_surface_get_width (image),
            height = cairo_image_surface_get_height (image);
  const int thickness =
      (int)MAX (1, round (1.2 * self->style->weight * height / self->frame->rect.height));
  guint32 *pixels = (guint32 *)(gpointer)cairo_image_surface_get_data (image), shades[SHADES];
  const NclRuler rows = ncl_ruler_new (&self->frame->axes[1], height, -height);
  const double per_pixel = (diagram->columns - 1.0) / width;
  g_autofree float *density = g_new0 (float, height);

  for (guint k = 0; k < SHADES; k++)
    shades[k] = ncl_color_pixel (ncl_color_fade (color, 0.12 + 0.88 * k / (SHADES - 1)));
  for (int x = 0; x < width && pixels != NULL; x++) {
    const guint first = (guint)lround (x * per_pixel),
                end = MIN (MAX (first + 1, (guint)lround ((x + 1) * per_pixel)), diagram->columns);
    const float gain = (float)(0.06 * height / ((end - first) * diagram->n_starts));

    if (fabs (first / per_pixel - x) > COLUMN_REACH * thickness)
      continue;
    for (guint column = first; column < end; column++)
      bin_column (diagram, column, kind, rows, height, density);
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

/* The same as values_of(), but NULL too if an earlier start has found the same extent. */
static const float *
new_extent_of (const NclDiagram *diagram, guint column, guint start, NclHolds kind)
{
  const float *ends = values_of (diagram, column, start, kind);

  for (guint earlier = 0; earlier < start && ends != NULL; earlier++) {
    const float *other = values_of (diagram, column, earlier, kind);

    if (other != NULL
        && fabsf (ends[0] - other[0]) + fabsf (ends[1] - other[1])
               <= SAME_CYCLE * (ends[1] - ends[0]))
      return NULL;
  }
  return ends;
}

/* Bands and outlines take every so many columns, a pixel or more apart: the pen drops a line that
 * is much shorter. */
static guint
count_stride (const NclDrawing *self)
{
  return (guint)ceil ((self->side->diagram->columns - 1) / MAX (self->frame->rect.width, 1));
}

/* Each oscillation is a faint upright band. */
static void
draw_bands (const NclDrawing *self)
{
  const NclDiagram *diagram = self->side->diagram;
  const NclFrame *frame = self->frame;
  const guint stride = count_stride (self);

  ncl_pen_begin (self->pen, ncl_color_fade (ncl_cycle_color (self->style), BAND_OPACITY),
                 (frame->rect.width * stride / (diagram->columns - 1) + 1) / self->style->weight,
                 NCL_DASH_NONE);
  for (guint column = 0; column < diagram->columns; column += stride)
    for (guint start = 0; start < diagram->n_starts; start++)
      for (NclHolds kind = NCL_HOLDS_EXTENT; kind <= NCL_HOLDS_MAXIMA; kind++) {
        const float *ends = new_extent_of (diagram, column, start, kind);

        if (ends != NULL)
          ncl_pen_segment (self->pen, column_x (self, column), ncl_frame_y (frame, ends[0]),
                           column_x (self, column), ncl_frame_y (frame, ends[1]));
      }
  ncl_pen_end (self->pen);
}

/* Joins one end of a cycle to the nearest in the column before, unless that is a leap. */
static void
join_end (const NclDrawing *self, guint column, const float *ends, guint side)
{
  const NclDiagram *diagram = self->side->diagram;
  const guint earlier = column - count_stride (self);
  float nearest = INFINITY;

  for (guint start = 0; start < diagram->n_starts; start++) {
    const float *before = values_of (diagram, earlier, start, NCL_HOLDS_EXTENT);

    if (before != NULL && fabsf (before[side] - ends[side]) < fabsf (nearest - ends[side]))
      nearest = before[side];
  }
  if (fabsf (nearest - ends[side]) < LEAP * (ends[1] - ends[0]))
    ncl_pen_segment (self->pen, column_x (self, earlier), ncl_frame_y (self->frame, nearest),
                     column_x (self, column), ncl_frame_y (self->frame, ends[side]));
}

static void
draw_outlines (const NclDrawing *self)
{
  const NclDiagram *diagram = self->side->diagram;
  const guint stride = count_stride (self);

  ncl_pen_begin (self->pen, ncl_cycle_color (self->style), 2, NCL_DASH_NONE);
  for (guint column = stride; column < diagram->columns; column += stride)
    for (guint start = 0; start < diagram->n_starts; start++) {
      const float *ends = new_extent_of (diagram, column, start, NCL_HOLDS_EXTENT);

      for (guint side = 0; side < 2 && ends != NULL; side++)
        join_end (self, column, ends, side);
    }
  ncl_pen_end (self->pen);
}

/* The branches of a flow's cycles are its outline. */
static gboolean
has_outline (const NclDrawing *self)
{
  const NclCycleBranches *cycles = self->side->cycle_branches;

  return !ncl_map_is_continuous (self->side->map)
         || !ncl_layer_is_drawn (self->scene, NCL_LAYER_CYCLE_BRANCHES)
         || cycles->branches->len == 0 || ncl_cycle_branches_fall_short (cycles);
}

static void
draw (const NclDrawing *self)
{
  const NclStyle *style = self->style;

  draw_bands (self);
  if (has_outline (self))
    draw_outlines (self);
  if (has_any (self->side->diagram, NCL_HOLDS_MAXIMA))
    draw_cloud (self, NCL_HOLDS_MAXIMA, ncl_cycle_color (style));
  if (has_any (self->side->diagram, NCL_HOLDS_ITERATES))
    draw_cloud (self, NCL_HOLDS_ITERATES, style->monochrome ? style->muted : self->color);
}

static void
explain_oscillations (NclLegend *legend, const NclDrawing *self)
{
  const NclColor color = ncl_cycle_color (self->style);
  const gboolean has_maxima = has_any (self->side->diagram, NCL_HOLDS_MAXIMA);
  const char *name = self->scene->model->n > 2 || has_maxima || !self->scene->model->autonomous
                         ? _ ("extent of an oscillation")
                         : _ ("extent of a cycle");

  if (has_any (self->side->diagram, NCL_HOLDS_EXTENT) && has_outline (self))
    ncl_legend_line (legend, color, 2, NCL_DASH_NONE, name);
  else if (has_maxima || has_any (self->side->diagram, NCL_HOLDS_EXTENT))
    ncl_legend_swatch (
        legend, ncl_fill_plain (ncl_color_mix (self->style->paper, color, BAND_OPACITY)), name);
  if (has_maxima)
    ncl_legend_mark (legend, NCL_MARK_PANE, color, _ ("maxima of an oscillation"));
}

static void
explain (NclLegend *legend, const NclDrawing *self)
{
  const NclStyle *style = self->style;
  const NclDiagram *diagram = self->side->diagram;
  gboolean seen[ALL_BLOW_UP + 1] = { FALSE };

  explain_oscillations (legend, self);
  if (self->side->cycle_shifts != NULL)
    ncl_explain_cycle_shifts (legend, self);
  for (guint k = 0; k < diagram->columns; k++)
    seen[blow_up_at (diagram, k)] = TRUE;
  if (seen[ALL_BLOW_UP])
    ncl_legend_swatch (legend, ncl_fill_plain (blow_up_color (style, ALL_BLOW_UP)),
                       ncl_word_blow_up (self->scene->model, NCL_BLOW_UP_ALL));
  if (seen[SOME_BLOW_UP])
    ncl_legend_line (legend, blow_up_color (style, SOME_BLOW_UP), 6, NCL_DASH_NONE,
                     ncl_word_blow_up (self->scene->model, NCL_BLOW_UP_SOME));
}

const NclLayerDescriptor ncl_cloud_layer = {
  N_ ("Orbit diagram"),
  N_ ("Where orbits settle, and the extent and the maxima of oscillations"),
  .views = NCL_BIT (NCL_VIEW_BIFURCATION),
  .models = NCL_FOR_AUTONOMOUS,
  .space = NCL_SPACE_SWEEP,
  .needs.panes = NCL_NEED (DIAGRAM) | NCL_NEED (CYCLE_SHIFTS),
  .draw = { [NCL_AT_GROUND] = shade_blow_ups,
            [NCL_AT_FRONT] = draw,
            [NCL_AT_LABELS] = ncl_draw_cycle_shifts },
  .explain = explain,
};
