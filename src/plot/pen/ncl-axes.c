#include "ncl-axes.h"

#include "ncl-number.h"

#include <math.h>

/* Keeps a tick that rounding has put just past the end of its axis. */
#define SLACK 1e-9
/* The largest ratio of one nice number to the one before. */
#define NICE_RATIO 2.5
/* In units of the text size. */
#define LEFT_MARGIN 4.2
#define BOTTOM_MARGIN 3.1
#define NAME_MARGIN 2.45 /* the upright axis's name, and the gaps beside the labels */
#define TICK 0.3
#define MINOR_DECADE 2.5 /* the shortest that has ticks within it */
#define COLUMN_GAP 1.1
/* A name that is wider than this stands on end; one that is longer than its axis is set at the size
 * of the labels, and wrapped. */
#define UPRIGHT_NAME 1.6
/* A panel lower than this names its first axis beside the ticks rather than under them. */
#define LOW_PANEL 12
#define LOW_BOTTOM_MARGIN 1.9
#define BESIDE_TICKS 3 /* the widest name that has room there */

static void
add_tick (NclTicks *self, const NclAxis *axis, double value)
{
  const double fraction = ncl_axis_fraction (axis, value);

  if (self->count < NCL_MAX_TICKS && fraction > -SLACK && fraction < 1 + SLACK)
    self->values[self->count++] = value;
}

static NclTicks
ticks_every (const NclAxis *axis, double step)
{
  const NclRange range = axis->range;
  const double first = ceil (range.lo / step - SLACK);
  NclTicks ticks = { .digits = (int)CLAMP (floor (log10 (MAX (fabs (range.lo), fabs (range.hi))))
                                               - floor (log10 (step)) + 1,
                                           1, 15) };

  for (guint k = 0; k < NCL_MAX_TICKS; k++)
    add_tick (&ticks, axis, (first + k) * step);
  return ticks;
}

/* One tick gives no scale, so then the next finer spacing is taken. */
static NclTicks
linear_ticks (const NclAxis *axis, double room)
{
  const double step = ncl_number_nice (ncl_range_width (axis->range)
                                       / CLAMP (room, CLAMP (4 * room, 1.5, 4), NCL_MAX_TICKS - 2));
  const NclTicks ticks = ticks_every (axis, step);

  return ticks.count >= 2 ? ticks : ticks_every (axis, ncl_number_nice (step / NICE_RATIO));
}

static NclTicks
log_ticks (const NclAxis *axis, double room)
{
  const gboolean is_signed = axis->scale == NCL_SCALE_SIGNED_LOG;
  const int top = (int)floor (log10 (axis->range.hi) + SLACK),
            bottom = is_signed ? -2 : (int)ceil (log10 (axis->range.lo) - SLACK);
  const int stride = (int)ceil ((top - bottom + 1) * (is_signed ? 2.6 : 1) / MAX (room, 2));
  NclTicks ticks = { .digits = 1 };

  for (int power = bottom - 1; power <= top; power++) {
    if (power % MAX (stride, 1) != 0 || (is_signed && power < bottom))
      continue;
    add_tick (&ticks, axis, pow (10, power));
    if (is_signed)
      add_tick (&ticks, axis, -pow (10, power));
    for (int lead = 2; lead <= 5 && 4 * (top - bottom + 1) < room && !is_signed; lead += 3)
      add_tick (&ticks, axis, lead * pow (10, power));
  }
  if (is_signed)
    add_tick (&ticks, axis, 0);
  return ticks.count >= 2 ? ticks : linear_ticks (axis, room / 2);
}

NclTicks
ncl_axis_ticks (const NclAxis *axis, double room)
{
  if (axis->kind == NCL_AXIS_NONE)
    return (NclTicks){ .count = 0 };
  return axis->scale == NCL_SCALE_LINEAR ? linear_ticks (axis, room) : log_ticks (axis, room);
}

/* In units of the text size. */
static double
longest_label (NclPen *pen, const NclTicks *ticks)
{
  double longest = 0;

  for (guint k = 0; k < ticks->count; k++) {
    const NclNumberText label = ncl_number_pretty (ticks->values[k], ticks->digits);
    longest = fmax (longest, ncl_pen_set_text (pen, label.text, NCL_FONT_LABEL, 1, 0).width);
  }
  return longest / pen->style->text;
}

static double
draw_tick (NclPen *pen, const NclFrame *frame, guint axis, double value, double length)
{
  const NclRect rect = frame->rect;
  const double at = floor (axis == 0 ? ncl_frame_x (frame, value) : ncl_frame_y (frame, value));

  ncl_set_color (pen->cr, pen->style->frame);
  if (axis == 0)
    cairo_rectangle (pen->cr, at, rect.y + rect.height, 1, length);
  else
    cairo_rectangle (pen->cr, rect.x - length, at, length, 1);
  cairo_fill (pen->cr);
  return at;
}

/* Their crowding shows at a glance that an axis is logarithmic. */
static void
draw_minor_ticks (NclPen *pen, const NclFrame *frame, guint axis)
{
  const NclRange range = frame->axes[axis].range;
  const double length = axis == 0 ? frame->rect.width : frame->rect.height;

  if (frame->axes[axis].scale != NCL_SCALE_LOG
      || !(length / log10 (range.hi / range.lo) > MINOR_DECADE * pen->style->text))
    return;
  for (int power = (int)floor (log10 (range.lo)); power <= (int)floor (log10 (range.hi)); power++)
    for (int lead = 1; lead < 10; lead++)
      if (ncl_range_has (range, lead * pow (10, power)))
        draw_tick (pen, frame, axis, lead * pow (10, power),
                   round ((lead == 1 ? 1 : 0.6) * TICK * pen->style->text));
}

/* The labels of the first axis keep within `room`. */
static void
draw_ticks (NclPen *pen, const NclFrame *frame, guint axis, const NclTicks *ticks, NclRange room)
{
  const NclRect rect = frame->rect;
  const double em = pen->style->text, tick = round (TICK * em), bottom = rect.y + rect.height;
  double labeled = INFINITY, reached = -INFINITY;

  draw_minor_ticks (pen, frame, axis);
  for (guint k = 0; k < ticks->count; k++) {
    const double at = draw_tick (pen, frame, axis, ticks->values[k], tick);
    const double half = ncl_pen_set_text (pen,
                                          ncl_number_pretty (ticks->values[k], ticks->digits).text,
                                          NCL_FONT_LABEL, 1, 0)
                            .width
                        / 2,
                 middle = MAX (MIN (at, room.hi - half), room.lo + half);

    /* A very small plot has no room for a label at every tick. */
    if (axis == 0 && middle - half > reached + 0.4 * em) {
      ncl_pen_show_text (pen, middle, bottom + tick + 1, 0.5, 0, pen->style->muted);
      reached = middle + half;
    } else if (axis == 1 && pen->column == 0 && fabs (at - labeled) >= 0.95 * em) {
      ncl_pen_show_text (pen, rect.x - tick - 3, at, 1, 0.5, pen->style->muted);
      labeled = at;
    }
  }
}

static gboolean
is_low (const NclPen *pen, NclRect area)
{
  return area.height < LOW_PANEL * pen->style->text;
}

/* Sets a name for an axis of this length. Returns its extent, and in `y` what its lines after the
 * first add to its height. */
static NclRect
set_name (NclPen *pen, const char *name, double length)
{
  if (name == NULL)
    return (NclRect){ 0, 0, 0, 0 };

  NclRect text = ncl_pen_set_text (pen, name, NCL_FONT_MATH, NCL_AXIS_NAME_SIZE, 0);
  if (text.width > length)
    text = ncl_pen_set_text (pen, name, NCL_FONT_MATH, 1, length);
  text.y = text.height * (1 - 1.0 / pango_layout_get_line_count (pen->layout));
  return text;
}

static void
draw_up_name (NclPen *pen, NclRect area, NclRect rect, const char *name)
{
  const double em = pen->style->text;
  const NclRect text = set_name (pen, name, area.height);

  cairo_save (pen->cr);
  cairo_translate (pen->cr, area.x + 0.85 * em + text.y / 2,
                   MAX (rect.y + rect.height / 2, area.y + text.width / 2));
  if (text.width > UPRIGHT_NAME * em)
    cairo_rotate (pen->cr, -G_PI_2);
  ncl_pen_show_text (pen, 0, 0, 0.5, 0.5, pen->style->ink);
  cairo_restore (pen->cr);
}

static void
keep_circles (NclFrame *frame)
{
  const double sides[] = { frame->rect.width, frame->rect.height };
  const guint longer = sides[1] > sides[0];
  const double half = ncl_range_width (frame->axes[1 - longer].range) * sides[longer]
                      / sides[1 - longer] / 2,
               middle = ncl_range_at (frame->axes[longer].range, 0.5);

  frame->axes[longer].range = (NclRange){ middle - half, middle + half };
}

/* Places a frame across the area, with its height known. */
static void
place_across (NclPen *pen, NclRect area, const char *up_name, NclFrame *frame)
{
  const double em = pen->style->text, gap = round (COLUMN_GAP * em);
  const guint n_columns = MAX (pen->n_columns, 1);
  const NclTicks ticks = ncl_axis_ticks (&frame->axes[1], frame->rect.height / (3.2 * em));
  const double left = round (area.x + set_name (pen, up_name, area.height).y
                             + em * MAX (LEFT_MARGIN, NAME_MARGIN + longest_label (pen, &ticks)));

  frame->rect.width = MAX (
      floor ((round (area.x + area.width - NCL_RIGHT_MARGIN * em) - left + gap) / n_columns) - gap,
      4);
  frame->rect.x = left + pen->column * (frame->rect.width + gap);
}

void
ncl_axes_open (NclPen *pen, NclRect area, NclAxis across, NclAxis up, const char *across_name,
               const char *up_name)
{
  const double em = pen->style->text, top = round (area.y + 0.6 * em);
  const gboolean is_beside =
      is_low (pen, area) && set_name (pen, across_name, INFINITY).width < BESIDE_TICKS * em;
  const double bottom =
      round (area.y + area.height - (is_beside ? LOW_BOTTOM_MARGIN : BOTTOM_MARGIN) * em);
  NclFrame frame = { { .y = top, .height = MAX (bottom - top, 4) }, .axes = { across, up } };

  place_across (pen, area, up_name, &frame);

  const double name_length = frame.rect.width + (pen->n_columns > 1 ? 0.5 : 1.4) * em;
  frame.rect.height =
      MAX (frame.rect.height - round (set_name (pen, across_name, name_length).y), 4);
  if (across.keeps_circles && up.keeps_circles)
    keep_circles (&frame);

  const NclRect rect = frame.rect;
  const NclRange room = { pen->column > 0 ? rect.x - 0.35 * em : area.x,
                          rect.x + rect.width
                              + (pen->column + 1 < pen->n_columns ? 0.35 : NCL_RIGHT_MARGIN) * em };
  const NclTicks up_ticks = ncl_axis_ticks (&frame.axes[1], (bottom - top) / (3.2 * em));
  NclTicks ticks = ncl_axis_ticks (&frame.axes[0], rect.width / (4.2 * em));
  ticks = ncl_axis_ticks (&frame.axes[0],
                          rect.width / (MAX (4.2, longest_label (pen, &ticks) + 1.2) * em));
  draw_ticks (pen, &frame, 0, &ticks, room);
  draw_ticks (pen, &frame, 1, &up_ticks, room);

  const NclRect name = set_name (pen, across_name, name_length);
  if (across_name != NULL && !(is_beside && pen->column > 0))
    ncl_pen_show_text (pen,
                       is_beside ? area.x + MAX (2.1 * em - name.width / 4, name.width / 2)
                                 : rect.x + rect.width / 2,
                       area.y + area.height - 0.85 * em - name.y / 2, 0.5, 0.5, pen->style->ink);
  if (up_name != NULL && pen->column == 0)
    draw_up_name (pen, area, rect, up_name);
  ncl_pen_enter (pen, frame);
}

void
ncl_axes_close (NclPen *pen)
{
  const NclRect rect = pen->frame.rect;

  ncl_pen_leave (pen);
  if (ncl_frame_is_solid (&pen->frame))
    return;
  ncl_set_color (pen->cr, pen->style->frame);
  cairo_set_line_width (pen->cr, 1);
  cairo_set_line_join (pen->cr, CAIRO_LINE_JOIN_MITER);
  cairo_rectangle (pen->cr, rect.x - 0.5, rect.y - 0.5, rect.width + 1, rect.height + 1);
  cairo_stroke (pen->cr);
}
