/* A scheme's region of absolute stability, with the eigenvalues of the steady states times the
 * step. The frame depends only on the schemes, so that it is the points that move. */
#include "ncl-callouts.h"
#include "ncl-spectrum-plot.h"
#include "ncl-stability-function.h"

#include <glib/gi18n.h>

/* The side of the cells in which the edge is taken as straight, in pixels; and the most cells along
 * a side of the frame. */
#define CELL 5
#define MAX_CELLS 200
/* The frame is so much larger than the region. */
#define MARGIN 1.3
/* In black and white the region is darker than the band past the critical step. */
#define SHADE 0.13
#define MONOCHROME_SHADE 0.2
/* Between the frame and a text in it, in pixels. */
#define GAP 4
/* The unit circle is raised so far above a note. */
#define NOTE_ROOM 0.15
/* A point whose excess is below this is on the edge but for rounding. */
#define ON_EDGE 1e-12
/* A repeated multiplier is known only to about the square root of the rounding error. */
#define SAME_MULTIPLIER 1e-6

/* Half the side of a square that holds the region of any pane, so that they are to one scale. */
static double
find_room (const NclDrawing *self)
{
  double room = NCL_CIRCLE_ROOM;

  for (guint pane = 0; pane < self->scene->n_panes; pane++) {
    const NclStabilityFunction *each = ncl_stability_function_of (self->results->panes[pane].map);

    if (each != NULL)
      room = fmax (room, MARGIN * fmax (each->reach, ncl_range_width (each->across) / 2));
  }
  return room;
}

static gboolean
shares_axes (const NclDrawing *self)
{
  return self->pen->n_columns > 1;
}

/* Frames that share their axes may show different things, so each has its symbol inside. */
static void
open_plane (NclDrawing *self, NclComplex middle, double room, const char *symbol)
{
  g_autofree char *across = g_strconcat ("Re ", shares_axes (self) ? NULL : symbol, NULL),
                  *up = g_strconcat ("Im ", shares_axes (self) ? NULL : symbol, NULL);

  ncl_drawing_open (
      self, (NclAxis){ .range = { middle.re - room, middle.re + room }, .keeps_circles = TRUE },
      (NclAxis){ .range = { middle.im - room, middle.im + room }, .keeps_circles = TRUE }, across,
      up);
}

static void
name_plane (const NclDrawing *self, const char *symbol)
{
  if (!shares_axes (self))
    return;
  ncl_pen_set_text (self->pen, symbol, NCL_FONT_MATH, 1, 0);
  ncl_pen_show_text (self->pen, self->frame->rect.x + GAP * self->style->weight,
                     self->frame->rect.y, 0, 0, self->style->ink);
}

static NclColor
shade_of (const NclStyle *style)
{
  return ncl_color_mix (style->paper, style->good, style->monochrome ? MONOCHROME_SHADE : SHADE);
}

typedef struct {
  NclSpot spot;
  double excess;
} Corner;

static Corner
corner_at (const NclFrame *frame, const NclStabilityFunction *function, double across, double up)
{
  const NclComplex z = { ncl_axis_value (&frame->axes[0], across),
                         ncl_axis_value (&frame->axes[1], up) };

  return (Corner){ { ncl_frame_x (frame, z.re), ncl_frame_y (frame, z.im) },
                   ncl_stability_function_excess (function, z) };
}

/* Adds the part of a rectangle that is inside the region to the path, and the places where the edge
 * crosses its sides, which come in pairs, to `edge`. */
static void
add_cell (cairo_t *cr, const Corner *corners, GArray *edge)
{
  cairo_new_sub_path (cr);
  for (guint k = 0; k < 4; k++) {
    const Corner a = corners[k], b = corners[(k + 1) % 4];

    if (a.excess < 0)
      cairo_line_to (cr, a.spot.x, a.spot.y);
    if ((a.excess < 0) != (b.excess < 0)) {
      const double share = a.excess / (a.excess - b.excess);
      const NclSpot crossing = { a.spot.x + share * (b.spot.x - a.spot.x),
                                 a.spot.y + share * (b.spot.y - a.spot.y) };

      cairo_line_to (cr, crossing.x, crossing.y);
      g_array_append_val (edge, crossing);
    }
  }
}

static gboolean
is_within (const Corner *low, const Corner *high)
{
  return low->excess < 0 && high->excess < 0;
}

/* Marching squares, with a run of cells that are wholly inside taken as one. */
static void
shade_region (const NclDrawing *self, const NclStabilityFunction *function)
{
  const NclFrame *frame = self->frame;
  const guint columns = (guint)CLAMP (frame->rect.width / CELL, 1, MAX_CELLS),
              rows = (guint)CLAMP (frame->rect.height / CELL, 1, MAX_CELLS);
  g_autoptr (GArray) edge = g_array_new (FALSE, FALSE, sizeof (NclSpot));
  Corner lines[2][MAX_CELLS + 1];

  for (guint row = 0; row <= rows; row++) {
    Corner *high = lines[row % 2];
    const Corner *low = lines[1 - row % 2];

    for (guint k = 0; k <= columns; k++)
      high[k] = corner_at (frame, function, (double)k / columns, (double)row / rows);
    for (guint from = 0, to = 1; row > 0 && to <= columns; to++)
      if (to == columns || !is_within (low + from, high + from) || !is_within (low + to, high + to)
          || !is_within (low + to + 1, high + to + 1)) {
        add_cell (self->pen->cr, (Corner[]){ low[from], low[to], high[to], high[from] }, edge);
        from = to;
      }
  }
  ncl_set_color (self->pen->cr, shade_of (self->style));
  cairo_fill (self->pen->cr);
  for (guint axis = 0; axis < 2; axis++)
    ncl_pen_rule (self->pen, axis, 0, self->style->field, 1, NCL_DASH_NONE);
  ncl_pen_begin (self->pen, self->style->ink, 1.3, NCL_DASH_NONE);
  for (guint k = 0; k < edge->len; k += 2) {
    const NclSpot *ends = &g_array_index (edge, NclSpot, k);
    ncl_pen_segment (self->pen, ends[0].x, ends[0].y, ends[1].x, ends[1].y);
  }
  ncl_pen_end (self->pen);
}

/* A line or two at the foot of the frame, if that leaves most of the picture. */
static gboolean
add_note (const NclDrawing *self, const char *note)
{
  const NclRect frame = self->frame->rect;
  const double gap = GAP * self->style->weight;
  g_autofree char *markup = g_markup_escape_text (note, -1);
  NclRect text = ncl_pen_set_text (self->pen, markup, NCL_FONT_LABEL, 0.9, frame.width - 2 * gap);

  text.x = frame.x + gap;
  text.y = frame.y + frame.height - text.height - gap / 2;
  if (text.height > frame.height / 3)
    return FALSE;
  ncl_callout_show (self->pen, text, self->style->muted);
  return TRUE;
}

static NclComplex
times_step (const NclDrawing *self, NclComplex eigenvalue)
{
  const double step = self->side->map->uses_phi ? self->side->tuning.phi : self->scene->dt.value;

  return (NclComplex){ step * eigenvalue.re, step * eigenvalue.im };
}

/* A scheme with φ has other multipliers across an axis, of which the region says nothing. */
static gboolean
region_applies (const NclDrawing *self, const NclStabilityFunction *function, guint index,
                NclComplex z)
{
  if (!self->side->map->uses_phi)
    return TRUE;

  const NclPoint *fixed = ncl_points_counterpart (self->side->verdict->fixed_points, index);
  const NclComplex value = ncl_stability_function_at (function, z);
  for (guint i = 0; fixed != NULL && i < self->scene->model->n; i++)
    if (ncl_complex_distance (fixed->spectrum[i], value)
        <= SAME_MULTIPLIER * (1 + ncl_modulus (value)))
      return TRUE;
  return FALSE;
}

static NclMark
mark_at (const NclStabilityFunction *function, NclComplex z)
{
  const double excess = ncl_stability_function_excess (function, z);

  if (fabs (excess) < ON_EDGE)
    return NCL_MARK_NEUTRAL;
  return excess < 0 ? NCL_MARK_STABLE : NCL_MARK_UNSTABLE;
}

/* The ray along which a point moves as the step grows. */
static void
draw_track (const NclDrawing *self, NclSpectrumPoint point)
{
  const NclFrame *frame = self->frame;
  const double x = ncl_frame_x (frame, 0), y = ncl_frame_y (frame, 0),
               stretch = (frame->rect.width + frame->rect.height) / ncl_modulus (point.value);

  ncl_pen_begin (self->pen, ncl_state_color (self, (guint)point.owner), 1, NCL_DASH_SHORT);
  ncl_pen_segment (self->pen, x, y, x + stretch * point.value.re, y - stretch * point.value.im);
  ncl_pen_end (self->pen);
}

static gboolean
shows_curve (const NclDrawing *self)
{
  return self->results->truth.equilibria->transects->len > 0 && !self->side->map->uses_phi;
}

static void
draw_curve_of_states (const NclDrawing *self)
{
  const NclPoints *equilibria = self->results->truth.equilibria;

  ncl_pen_begin (self->pen, self->style->muted, 1, NCL_DASH_NONE);
  for (guint k = 0; k < equilibria->transects->len; k++)
    for (guint i = 0; i < equilibria->n; i++) {
      const NclComplex z =
          times_step (self, g_array_index (equilibria->transects, NclPoint, k).spectrum[i]);
      ncl_pen_dot (self->pen, ncl_frame_x (self->frame, z.re), ncl_frame_y (self->frame, z.im),
                   2.2);
    }
  ncl_pen_end (self->pen);
}

static void
draw_region (NclDrawing *self)
{
  const NclStabilityFunction *function = ncl_stability_function_of (self->side->map);
  const NclPoints *equilibria = self->results->truth.equilibria;
  const gboolean uses_phi = self->side->map->uses_phi;
  const char *symbol = uses_phi ? "<i>λφ</i>" : "<i>λ</i>Δ<i>t</i>";
  g_autoptr (GArray) points = g_array_new (FALSE, FALSE, sizeof (NclSpectrumPoint));
  gboolean omits = uses_phi && equilibria->transects->len > 0;

  open_plane (self, (NclComplex){ ncl_range_at (function->across, 0.5), 0 }, find_room (self),
              symbol);
  shade_region (self, function);
  name_plane (self, symbol);
  for (guint k = 0; k < equilibria->points->len; k++)
    for (guint i = 0; i < equilibria->n; i++) {
      const NclComplex z = times_step (self, ncl_points_get (equilibria, k)->spectrum[i]);
      const NclSpectrumPoint point = { z, mark_at (function, z), (int)k };

      if (!region_applies (self, function, k, z)) {
        omits = TRUE;
        continue;
      }
      if (ncl_sets_critical_step (self->side, k))
        draw_track (self, point);
      g_array_append_val (points, point);
    }
  if (omits)
    add_note (self, _ ("Only eigenvalues whose multiplier is 1 + λφ are shown."));
  if (shows_curve (self))
    draw_curve_of_states (self);
  ncl_draw_spectrum (self, points);
}

static void
explain_region (NclLegend *legend, const NclDrawing *self)
{
  ncl_explain_state_numbers (legend, self);
  if (shows_curve (self))
    ncl_legend_line (legend, self->style->muted, 3, NCL_DASH_SHORT, _ ("curve of steady states"));
  ncl_legend_swatch (legend, ncl_fill_plain (shade_of (self->style)),
                     _ ("region of absolute stability"));
}

static void
draw_no_region (NclDrawing *self)
{
  const gboolean is_built_in = self->side->map->consistent;
  const char *symbol = "<i>μ</i>";

  if (shares_axes (self))
    open_plane (self, (NclComplex){ 0, 0 }, find_room (self), symbol);
  else
    open_plane (self, (NclComplex){ 0, -NOTE_ROOM }, NCL_CIRCLE_ROOM + NOTE_ROOM / 2, symbol);
  name_plane (self, symbol);
  ncl_draw_multipliers (self);
  if (!is_built_in
      || !add_note (self, _ ("No stability region: its multipliers μ depend on more than λΔt.")))
    add_note (self, is_built_in ? _ ("No stability region") : _ ("No known stability region"));
}

const NclPanelKind ncl_region_panel = { N_ ("Region of absolute stability"),
                                        .needs.panes = NCL_NEED (STABILITY), .open = draw_region,
                                        .explain = explain_region };

const NclPanelKind ncl_no_region_panel = {
  N_ ("Multipliers and the unit circle, as the scheme has no stability region"),
  .needs.panes = NCL_NEED (STABILITY), .open = draw_no_region, .explain = ncl_explain_state_numbers
};

const NclLayerDescriptor ncl_region_layer = {
  N_ ("Stability region"), N_ ("Where λΔt must lie for the scheme to damp a disturbance"),
  .models = NCL_FOR_ODES
};
