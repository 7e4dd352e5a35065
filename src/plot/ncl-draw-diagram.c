/* Bifurcation diagrams. */
#include "ncl-labels.h"
#include "ncl-panel-private.h"

#include <math.h>

#define SHADES 64

static double
column_value (const NclDiagram *diagram, double column)
{
  return ncl_range_at (diagram->sweep.range, column / (diagram->columns - 1));
}

NclColor
ncl_blow_up_color (const NclStyle *style, gboolean all)
{
  return ncl_color_mix (style->paper, style->ink, all ? 0.2 : 0.55);
}

/* Whether some starts blow up can change from column to column, so that is only a strip along the
 * top: at full height it would stripe the whole diagram. */
static void
shade_diverged (const NclDrawing *self, const NclDiagram *diagram)
{
  const NclFrame *frame = &self->pen->frame;

  for (guint first = 0, end = 0; first < diagram->columns; first = end) {
    const float share = diagram->diverged[first];

    for (end = first + 1; end < diagram->columns
                          && (diagram->diverged[end] > 0.99F) == (share > 0.99F)
                          && (diagram->diverged[end] > 0) == (share > 0);)
      end++;
    if (share == 0)
      continue;

    const double left = round (ncl_frame_x (frame, column_value (diagram, first - 0.5))),
                 right = round (ncl_frame_x (frame, column_value (diagram, end - 0.5)));
    ncl_set_color (self->pen->cr, ncl_blow_up_color (self->style, share > 0.99F));
    cairo_rectangle (self->pen->cr, left, frame->rect.y, MAX (right - left, 1),
                     share > 0.99F ? frame->rect.height : round (0.55 * self->style->text));
    cairo_fill (self->pen->cr);
  }
}

/* Adds one column's iterates to a column of pixels. Every orbit weighs the same in all. */
static void
bin_column (const NclDiagram *diagram, guint column, NclRange range, int height, float *density)
{
  const float scale = (float)(height / ncl_range_width (range));

  for (gsize start = 0; start < diagram->n_starts; start++) {
    const float *values =
        diagram->values + (column * (gsize)diagram->n_starts + start) * diagram->keep;
    guint count = 0;

    while (count < diagram->keep && !isnan (values[count]))
      count++;
    for (guint k = 0; k < count; k++) {
      const float row = (float)(range.hi - values[k]) * scale;
      if (row >= 0 && row < (float)height)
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
      (int)MAX (1, round (1.2 * self->style->weight * height / self->pen->frame.rect.height));
  guint32 *pixels = (guint32 *)(gpointer)cairo_image_surface_get_data (image), shades[SHADES];
  g_autofree float *density = g_new0 (float, height);

  for (guint k = 0; k < SHADES; k++)
    shades[k] = ncl_color_pixel (ncl_color_fade (self->color, 0.12 + 0.88 * k / (SHADES - 1)));
  for (int x = 0; x < width && pixels != NULL; x++) {
    const guint first = (guint)((guint64)x * diagram->columns / (guint)width),
                end = MAX (first + 1, (guint)((guint64)(x + 1) * diagram->columns / (guint)width));
    const float gain = (float)(0.06 * height / ((end - first) * diagram->n_starts));

    for (guint column = first; column < end; column++)
      bin_column (diagram, column, self->pen->frame.axes[1].range, height, density);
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

static void
draw_extents (const NclDrawing *self, const NclDiagram *diagram)
{
  const NclFrame *frame = &self->pen->frame;

  for (guint pass = 0; pass < 2; pass++) {
    ncl_pen_begin (
        self->pen, ncl_color_fade (self->style->nullclines[0], pass == 0 ? 0.13 : 1),
        pass == 0 ? (frame->rect.width / (diagram->columns - 1) + 1) / self->style->weight : 2,
        NCL_DASH_NONE);
    for (gsize k = 0; k < (gsize)diagram->columns * diagram->n_starts; k++) {
      const float *ends = diagram->values + 2 * k,
                  *before = k >= diagram->n_starts ? ends - 2 * (gsize)diagram->n_starts : ends;
      const gsize column = k / diagram->n_starts;
      const double x = ncl_frame_x (frame, column_value (diagram, (double)column)),
                   previous_x = ncl_frame_x (frame, column_value (diagram, (double)column - 1));

      if (pass == 0 && !isnan (ends[0]))
        ncl_pen_segment (self->pen, x, ncl_frame_y (frame, ends[0]), x,
                         ncl_frame_y (frame, ends[1]));
      for (guint side = 0; side < 2 && pass == 1 && !isnan (ends[0]) && !isnan (before[0]); side++)
        if (fabsf (ends[side] - before[side]) < 0.3F * (ends[1] - ends[0]))
          ncl_pen_segment (self->pen, previous_x, ncl_frame_y (frame, before[side]), x,
                           ncl_frame_y (frame, ends[side]));
    }
    ncl_pen_end (self->pen);
  }
}

static void
draw_branches (const NclDrawing *self, const NclCurves *curves, gboolean stable, gboolean spurious)
{
  const guint n = self->scene->model->n, variable = self->scene->axes[0];
  const NclFrame *frame = &self->pen->frame;

  ncl_pen_begin (self->pen, spurious ? self->style->nullclines[1] : self->style->ink,
                 stable ? 3.4 : 1.4, stable ? NCL_DASH_NONE : NCL_DASH_LONG);
  for (guint c = 0; c < ncl_curves_count (curves); c++) {
    guint count = 0;
    const double *a = ncl_curves_get (curves, c, &count);

    for (guint k = 1; k < count; k++, a += curves->width) {
      const double *b = a + curves->width;

      if ((a[n + NCL_BRANCH_STABLE] != 0 && b[n + NCL_BRANCH_STABLE] != 0) != stable
          || (a[n + NCL_BRANCH_SPURIOUS] != 0 || b[n + NCL_BRANCH_SPURIOUS] != 0) != spurious) {
        ncl_pen_lift (self->pen);
        continue;
      }
      if (!self->pen->line.has_last)
        ncl_pen_to (self->pen, ncl_frame_x (frame, a[n]), ncl_frame_y (frame, a[variable]));
      ncl_pen_to (self->pen, ncl_frame_x (frame, b[n]), ncl_frame_y (frame, b[variable]));
    }
    ncl_pen_lift (self->pen);
  }
  ncl_pen_end (self->pen);
}

static void
draw_bifurcations (const NclDrawing *self, const GArray *bifurcations)
{
  NclLabels labels = { .count = 0 };

  for (guint pass = 0; pass < 2; pass++)
    for (guint k = 0; k < bifurcations->len; k++) {
      const NclBifurcation *found = &g_array_index (bifurcations, NclBifurcation, k);
      const double x = ncl_frame_x (&self->pen->frame, found->value),
                   y = ncl_frame_y (&self->pen->frame, found->state[self->scene->axes[0]]);
      const NclColor color = found->artifact ? self->style->bad : self->style->ink;

      if (pass == 1) {
        ncl_pen_mark (self->pen, found->artifact ? NCL_MARK_ARTIFACT : NCL_MARK_BIFURCATION, x, y,
                      color);
      } else {
        g_autofree char *name = g_markup_escape_text (ncl_bifurcation_name (found->type), -1);
        ncl_labels_place (&labels, self->pen, name, x, y, color);
      }
    }
}

static void
draw_cursor (const NclDrawing *self)
{
  ncl_draw_cursor (self, ncl_scene_slider (self->scene, self->scene->sweeps[0].parameter)->value);
}

void
ncl_draw_diagram (const NclDrawing *self)
{
  const NclDiagram *diagram =
      ncl_scene_shows (self->scene, NCL_LAYER_CLOUD) ? self->side->diagram : NULL;
  const gboolean branches = ncl_scene_shows (self->scene, NCL_LAYER_BRANCHES);

  ncl_drawing_open (self, ncl_sweep_axis (self->scene, 0),
                    ncl_variable_axis (self->scene, self->scene->axes[0]), NULL, NULL);
  if (diagram != NULL)
    shade_diverged (self, diagram);
  for (guint kind = 0; kind < 4 && branches; kind++)
    draw_branches (self, self->side->branches->curves, kind % 2 == 1, kind < 2);
  if (diagram != NULL)
    (diagram->extents ? draw_extents : draw_cloud) (self, diagram);
  draw_cursor (self);
  if (branches)
    draw_bifurcations (self, self->side->branches->bifurcations);
}

void
ncl_draw_lyapunov (const NclDrawing *self)
{
  const NclDiagram *diagram = self->side->diagram;
  const NclFrame *frame = &self->pen->frame;
  double highest = 0, typical = 0;
  guint count = 0;

  for (guint k = 0; k < diagram->columns; k++)
    if (isfinite (diagram->lyapunov[k])) {
      highest = MAX (highest, diagram->lyapunov[k]);
      typical += fabsf (diagram->lyapunov[k]);
      count++;
    }
  typical = CLAMP (2.5 * typical / MAX (count, 1), 1e-9, 3);
  ncl_drawing_open (self, ncl_sweep_axis (self->scene, 0),
                    (NclAxis){ .range = { -typical, MAX (1.1 * highest, typical / 3) } }, NULL,
                    "<i>λ</i>");
  ncl_pen_rule (self->pen, 1, 0, self->style->frame, 1, NCL_DASH_NONE);
  ncl_pen_begin (self->pen, self->color, 1.2, NCL_DASH_NONE);
  for (guint k = 0; k < diagram->columns; k++)
    ncl_pen_to (self->pen, ncl_frame_x (frame, column_value (diagram, k)),
                ncl_frame_y (frame, ncl_max (diagram->lyapunov[k], -1e3)));
  ncl_pen_end (self->pen);
  draw_cursor (self);
}
