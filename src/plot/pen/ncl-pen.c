#include "ncl-pen.h"

#include "ncl-name.h"
#include "ncl-svg-text.h"

#include <math.h>
#include <string.h>

/* In device pixels: how far a thinned line may stray, and how far apart dots must be. */
#define TOLERANCE 0.12
#define DOT_SPACING 0.5
/* Pixels for each unit of the page, in images that go into a vector file. */
#define VECTOR_RESOLUTION 2.5
/* The same, for thinning the lines there. */
#define VECTOR_THINNING 1.5
#define MAX_IMAGE_SIDE 4096
#define MAX_VECTOR_DOTS 2500
#define PIECES_PER_PATH 400
/* A label may lie on a line that is no more opaque than this. */
#define FAINT 0.5
/* Cairo's coordinates wrap round not far past this. */
#define FARTHEST_TEXT 1e6

static const double dashes[][2] = {
  [NCL_DASH_LONG] = { 5, 4.5 }, [NCL_DASH_SHORT] = { 0.4, 3.6 }, [NCL_DASH_WIDE] = { 14, 4 }
};

void
ncl_pen_init (NclPen *self, cairo_t *cr, const NclStyle *style)
{
  *self = (NclPen){ .cr = cr,
                    .style = style,
                    .shaper = ncl_shaper_for (cr),
                    .roughness = 1,
                    .dots = g_array_new (FALSE, FALSE, 3 * sizeof (double)) };
  cairo_get_matrix (cr, &self->to_device);
}

void
ncl_pen_clear (NclPen *self)
{
  g_clear_object (&self->layout);
  ncl_shaper_unref (self->shaper);
  g_array_unref (self->dots);
}

static double
resolution (const NclPen *self)
{
  return self->raster != NULL ? self->to_device.xx : VECTOR_RESOLUTION;
}

void
ncl_pen_enter (NclPen *self, NclFrame frame)
{
  cairo_surface_t *target = cairo_get_group_target (self->cr);
  const NclRect rect = frame.rect;
  const cairo_matrix_t *m = &self->to_device;

  self->frame = frame;
  cairo_save (self->cr);
  cairo_rectangle (self->cr, rect.x, rect.y, rect.width, rect.height);
  cairo_clip (self->cr);
  if (cairo_surface_get_type (target) == CAIRO_SURFACE_TYPE_IMAGE
      && cairo_surface_status (target) == CAIRO_STATUS_SUCCESS)
    self->raster =
        ncl_raster_new (target, (NclRect){ m->x0 + m->xx * rect.x, m->y0 + m->yy * rect.y,
                                           m->xx * rect.width, m->yy * rect.height });
}

void
ncl_pen_leave (NclPen *self)
{
  g_clear_pointer (&self->raster, ncl_raster_free);
  cairo_restore (self->cr);
}

void
ncl_pen_begin (NclPen *self, NclColor color, double width, NclDash dash)
{
  const double weight = self->style->weight;

  self->line =
      (NclLine){ .color = color,
                 .width = width * weight,
                 .dash = dash,
                 .tolerance = TOLERANCE * self->roughness
                              / (self->raster != NULL ? self->to_device.xx : VECTOR_THINNING) };
  self->last_dot[0] = self->last_dot[1] = -NCL_FAR_AWAY;
  if (self->raster != NULL)
    return;
  ncl_set_color (self->cr, color);
  cairo_new_path (self->cr);
  cairo_set_line_width (self->cr, self->line.width);
  cairo_set_line_cap (self->cr, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join (self->cr, CAIRO_LINE_JOIN_ROUND);
  cairo_set_dash (self->cr, (double[]){ dashes[dash][0] * weight, dashes[dash][1] * weight },
                  dash != NCL_DASH_NONE ? 2 : 0, 0);
}

static void
raster_piece (NclPen *self, const double *a, const double *b, double from, double to)
{
  const cairo_matrix_t *m = &self->to_device;
  const double dx = b[0] - a[0], dy = b[1] - a[1];

  ncl_raster_segment (
      self->raster,
      (double[]){ m->x0 + m->xx * (a[0] + from * dx), m->y0 + m->yy * (a[1] + from * dy) },
      (double[]){ m->x0 + m->xx * (a[0] + to * dx), m->y0 + m->yy * (a[1] + to * dy) },
      m->xx * self->line.width / 2);
}

static void
raster_dashes (NclPen *self, const double *a, const double *b)
{
  NclLine *line = &self->line;
  const double on = dashes[line->dash][0] * self->style->weight,
               period = on + dashes[line->dash][1] * self->style->weight;
  const double length = sqrt ((b[0] - a[0]) * (b[0] - a[0]) + (b[1] - a[1]) * (b[1] - a[1]));

  for (guint k = 0; k * period - line->travelled < length && length > 0; k++) {
    const double start = k * period - line->travelled;
    if (start + on > 0)
      raster_piece (self, a, b, MAX (start, 0) / length, MIN (start + on, length) / length);
  }
  line->travelled = fmod (line->travelled + length, period);
}

/* Draws the stretch from the anchor to the tip, which becomes the anchor. */
static void
draw_stretch (NclPen *self)
{
  NclLine *line = &self->line;

  if (!line->has_tip)
    return;
  if (self->crowding != NULL && line->color.alpha > FAINT)
    ncl_crowding_add (self->crowding, line->anchor, line->tip);
  if (self->raster == NULL) {
    cairo_line_to (self->cr, line->tip[0], line->tip[1]);
    /* Viewers are slow with very long paths too. */
    if (++line->n_pieces % PIECES_PER_PATH == 0) {
      cairo_stroke (self->cr);
      cairo_move_to (self->cr, line->tip[0], line->tip[1]);
    }
  } else if (line->dash == NCL_DASH_NONE) {
    raster_piece (self, line->anchor, line->tip, 0, 1);
  } else {
    raster_dashes (self, line->anchor, line->tip);
  }
  memcpy (line->anchor, line->tip, sizeof line->anchor);
  line->has_tip = FALSE;
}

/* Lengthens the stretch to the point while that keeps it straight, else starts another. */
static void
extend (NclPen *self, const double *point)
{
  NclLine *line = &self->line;
  const double tolerance = line->tolerance;

  if (line->has_tip) {
    const double *heading = line->heading;
    const double aside =
        (point[0] - line->anchor[0]) * heading[1] - (point[1] - line->anchor[1]) * heading[0];
    const double ahead =
        (point[0] - line->tip[0]) * heading[0] + (point[1] - line->tip[1]) * heading[1];

    if (fabs (aside) <= 3 * tolerance && ahead > -3 * tolerance) {
      if (ahead > 0)
        memcpy (line->tip, point, sizeof line->tip);
      return;
    }
    draw_stretch (self);
  }

  const double dx = point[0] - line->anchor[0], dy = point[1] - line->anchor[1],
               length = sqrt (dx * dx + dy * dy);
  if (length < 3 * tolerance)
    return;
  memcpy (line->tip, point, sizeof line->tip);
  line->heading[0] = dx / length;
  line->heading[1] = dy / length;
  line->has_tip = TRUE;
}

static void
end_stretch (NclPen *self)
{
  draw_stretch (self);
  self->line.has_anchor = FALSE;
}

void
ncl_pen_lift (NclPen *self)
{
  end_stretch (self);
  self->line.has_last = FALSE;
}

void
ncl_pen_to (NclPen *self, double x, double y)
{
  NclLine *line = &self->line;
  const double margin = line->width + 1;
  const gboolean inside = ncl_rect_has (&self->frame.rect, x, y, margin);
  double from[] = { line->last[0], line->last[1] }, to[] = { x, y };

  if (!inside && !(fabs (x) < NCL_FAR_AWAY && fabs (y) < NCL_FAR_AWAY)) {
    ncl_pen_lift (self);
    return;
  }
  memcpy (line->last, to, sizeof to);
  if (inside && line->has_anchor) {
    extend (self, to);
    return;
  }
  if (line->has_last && ncl_rect_clip (&self->frame.rect, margin, from, to)) {
    if (!line->has_anchor) {
      memcpy (line->anchor, from, sizeof from);
      line->has_anchor = TRUE;
      if (self->raster == NULL)
        cairo_move_to (self->cr, from[0], from[1]);
    }
    extend (self, to);
  }
  line->has_last = TRUE;
  if (!inside)
    end_stretch (self);
}

void
ncl_pen_segment (NclPen *self, double x0, double y0, double x1, double y1)
{
  ncl_pen_lift (self);
  ncl_pen_to (self, x0, y0);
  ncl_pen_to (self, x1, y1);
  ncl_pen_lift (self);
}

void
ncl_pen_dot (NclPen *self, double x, double y, double radius)
{
  const cairo_matrix_t *m = &self->to_device;
  const double size = radius * self->style->weight;

  if (!ncl_rect_has (&self->frame.rect, x, y, size)
      || fabs (x - self->last_dot[0]) + fabs (y - self->last_dot[1]) < DOT_SPACING * size)
    return;
  self->last_dot[0] = x;
  self->last_dot[1] = y;
  if (self->raster != NULL)
    ncl_raster_dot (self->raster, m->x0 + m->xx * x, m->y0 + m->yy * y, m->xx * size);
  else
    g_array_append_vals (self->dots, (double[]){ x, y, size }, 1);
}

static void
draw_cloud (NclPen *self, const double *dots, guint count)
{
  const NclRect rect = self->frame.rect;
  cairo_surface_t *image = ncl_pen_new_image (self);
  const double width = cairo_image_surface_get_width (image),
               height = cairo_image_surface_get_height (image);
  g_autoptr (NclRaster) raster = ncl_raster_new (image, (NclRect){ 0, 0, width, height });

  for (const double *dot = dots; dot < dots + 3 * (gsize)count; dot += 3)
    ncl_raster_dot (raster, (dot[0] - rect.x) * width / rect.width,
                    (dot[1] - rect.y) * height / rect.height, dot[2] * width / rect.width);
  ncl_raster_paint (raster, self->line.color);
  ncl_pen_paint_image (self, image);
}

void
ncl_pen_end (NclPen *self)
{
  const double *dots = (const double *)(gconstpointer)self->dots->data;

  ncl_pen_lift (self);
  if (self->raster != NULL) {
    ncl_raster_paint (self->raster, self->line.color);
    return;
  }
  cairo_stroke (self->cr);
  cairo_set_dash (self->cr, NULL, 0, 0);
  if (self->dots->len > MAX_VECTOR_DOTS) {
    draw_cloud (self, dots, self->dots->len);
  } else {
    for (gsize k = 0; k < self->dots->len; k++) {
      cairo_new_sub_path (self->cr);
      cairo_arc (self->cr, dots[3 * k], dots[3 * k + 1], dots[3 * k + 2], 0, 2 * G_PI);
    }
    cairo_fill (self->cr);
  }
  g_array_set_size (self->dots, 0);
}

void
ncl_pen_arrow (NclPen *self, double x, double y, double dx, double dy, double length)
{
  const double size = hypot (dx, dy), head = (length > 0 ? 3.4 : 5) * self->style->weight;
  const double ux = dx / size, uy = dy / size, tip_x = x + ux * MAX (length, head) / 2,
               tip_y = y + uy * MAX (length, head) / 2;

  if (length > 0)
    ncl_pen_segment (self, x - ux * length / 2, y - uy * length / 2, tip_x, tip_y);
  ncl_pen_lift (self);
  ncl_pen_to (self, tip_x - head * (ux + 0.55 * uy), tip_y - head * (uy - 0.55 * ux));
  ncl_pen_to (self, tip_x, tip_y);
  ncl_pen_to (self, tip_x - head * (ux - 0.55 * uy), tip_y - head * (uy + 0.55 * ux));
  ncl_pen_lift (self);
}

void
ncl_pen_rule (NclPen *self, guint axis, double value, NclColor color, double width, NclDash dash)
{
  const NclRect rect = self->frame.rect;
  /* Labels would leap about if they kept off a cursor. */
  NclCrowding *crowding = g_steal_pointer (&self->crowding);

  ncl_pen_begin (self, color, width, dash);
  if (axis == 0)
    ncl_pen_segment (self, ncl_frame_x (&self->frame, value), rect.y,
                     ncl_frame_x (&self->frame, value), rect.y + rect.height);
  else
    ncl_pen_segment (self, rect.x, ncl_frame_y (&self->frame, value), rect.x + rect.width,
                     ncl_frame_y (&self->frame, value));
  ncl_pen_end (self);
  self->crowding = crowding;
}

void
ncl_pen_band (NclPen *self, guint axis, NclRange values, NclColor color)
{
  const NclRect rect = self->frame.rect;
  const double low = ncl_axis_fraction (&self->frame.axes[axis], values.lo),
               high = ncl_axis_fraction (&self->frame.axes[axis], values.hi);
  const double from = MAX (low, 0), to = MIN (high, 1);

  if (!(low < high && from < to))
    return;
  if (axis == 0)
    cairo_rectangle (self->cr, rect.x + from * rect.width, rect.y, (to - from) * rect.width,
                     rect.height);
  else
    cairo_rectangle (self->cr, rect.x, rect.y + (1 - to) * rect.height, rect.width,
                     (to - from) * rect.height);
  ncl_set_color (self->cr, color);
  cairo_fill (self->cr);
}

cairo_surface_t *
ncl_pen_new_image (const NclPen *self)
{
  const NclRect rect = self->frame.rect;

  return cairo_image_surface_create (
      CAIRO_FORMAT_ARGB32, (int)CLAMP (round (rect.width * resolution (self)), 1, MAX_IMAGE_SIDE),
      (int)CLAMP (round (rect.height * resolution (self)), 1, MAX_IMAGE_SIDE));
}

void
ncl_pen_paint_image (NclPen *self, cairo_surface_t *image)
{
  const NclRect rect = self->frame.rect;

  cairo_surface_mark_dirty (image);
  cairo_save (self->cr);
  cairo_translate (self->cr, rect.x, rect.y);
  cairo_scale (self->cr, rect.width / cairo_image_surface_get_width (image),
               rect.height / cairo_image_surface_get_height (image));
  cairo_set_source_surface (self->cr, image, 0, 0);
  cairo_pattern_set_filter (cairo_get_source (self->cr), CAIRO_FILTER_NEAREST);
  cairo_paint (self->cr);
  cairo_restore (self->cr);
  cairo_surface_destroy (image);
}

NclRect
ncl_pen_set_text (NclPen *self, const char *markup, NclFont font, double size, double wrap_width)
{
  PangoRectangle extent;

  g_clear_object (&self->layout);
  self->layout = ncl_shaper_set (
      self->shaper, markup, font, size * self->style->text,
      wrap_width > 0 && wrap_width < FARTHEST_TEXT ? (int)(wrap_width * PANGO_SCALE) : -1);
  pango_layout_get_extents (self->layout, NULL, &extent);
  return (NclRect){ 0, 0, pango_units_to_double (extent.width),
                    pango_units_to_double (extent.height) };
}

void
ncl_pen_show_text (NclPen *self, double x, double y, double across, double down, NclColor color)
{
  PangoRectangle extent;

  if (!(fabs (x) < FARTHEST_TEXT && fabs (y) < FARTHEST_TEXT))
    return;
  pango_layout_get_extents (self->layout, NULL, &extent);

  const NclSpot corner = { x - across * pango_units_to_double (extent.width)
                               - pango_units_to_double (extent.x),
                           y - down * pango_units_to_double (extent.height) };
  if (self->svg_text != NULL) {
    ncl_svg_add_text (self->svg_text, self->cr, self->layout, corner, across, color);
    return;
  }
  ncl_set_color (self->cr, color);
  cairo_move_to (self->cr, corner.x, corner.y);
  pango_cairo_show_layout (self->cr, self->layout);
  cairo_new_path (self->cr);
}

void
ncl_pen_label (NclPen *self, const char *text, double x, double y, double across, double down,
               NclColor color)
{
  g_autofree char *markup = g_markup_escape_text (text, -1);

  ncl_pen_set_text (self, markup, NCL_FONT_LABEL, 1, 0);
  ncl_pen_show_text (self, x, y, across, down, color);
}

char *
ncl_name_markup (const char *name)
{
  g_autofree char *base = NULL, *subscript = NULL;

  ncl_name_split (name, &base, &subscript);
  if (g_str_equal (base, "Δt"))
    return g_strdup ("Δ<i>t</i>");
  return subscript[0] != '\0' ? g_markup_printf_escaped (
             "<i>%s</i><span size='72%%' rise='-3000'>%s</span>", base, subscript)
                              : g_markup_printf_escaped ("<i>%s</i>", base);
}
