#include "ncl-axes.h"

#include "ncl-number.h"

#include <math.h>

#define MAX_TICKS 24
/* Keeps a tick that rounding has put just past the end of its axis. */
#define SLACK 1e-9
/* The largest ratio of one nice number to the one before. */
#define NICE_RATIO 2.5
/* In units of the text size. */
#define LEFT_MARGIN 4.2
#define BOTTOM_MARGIN 3.1
#define NAME_MARGIN 2.45 /* the upright axis's name, and the gaps beside the labels */
#define TICK 0.3
/* A panel lower than this names its first axis beside the ticks rather than under them. */
#define LOW_PANEL 12
#define LOW_BOTTOM_MARGIN 1.9

typedef struct {
  guint count;
  double values[MAX_TICKS];
  int digits;
} Ticks;

static void
add_tick (Ticks *self, const NclAxis *axis, double value)
{
  const double fraction = ncl_axis_fraction (axis, value);

  if (self->count < MAX_TICKS && fraction > -SLACK && fraction < 1 + SLACK)
    self->values[self->count++] = value;
}

static Ticks
ticks_every (const NclAxis *axis, double step)
{
  const NclRange range = axis->range;
  const double first = ceil (range.lo / step - SLACK);
  Ticks ticks = { .digits = (int)CLAMP (floor (log10 (MAX (fabs (range.lo), fabs (range.hi))))
                                            - floor (log10 (step)) + 1,
                                        1, 15) };

  for (guint k = 0; k < MAX_TICKS; k++)
    add_tick (&ticks, axis, (first + k) * step);
  return ticks;
}

/* One tick gives no scale, so then the next finer spacing is taken. */
static Ticks
linear_ticks (const NclAxis *axis, double room)
{
  const double step = ncl_number_nice (ncl_range_width (axis->range)
                                       / CLAMP (room, CLAMP (4 * room, 1.5, 4), MAX_TICKS - 2));
  const Ticks ticks = ticks_every (axis, step);

  return ticks.count >= 2 ? ticks : ticks_every (axis, ncl_number_nice (step / NICE_RATIO));
}

static Ticks
log_ticks (const NclAxis *axis, double room)
{
  const gboolean is_signed = axis->scale == NCL_SCALE_SIGNED_LOG;
  const int top = (int)floor (log10 (axis->range.hi) + SLACK),
            bottom = is_signed ? -2 : (int)ceil (log10 (axis->range.lo) - SLACK);
  const int stride = (int)ceil ((top - bottom + 1) * (is_signed ? 2.6 : 1) / MAX (room, 2));
  Ticks ticks = { .digits = 1 };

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

/* `room` is how many labels would fit. */
static Ticks
choose_ticks (const NclAxis *axis, double room)
{
  if (axis->kind == NCL_AXIS_NONE)
    return (Ticks){ .count = 0 };
  return axis->scale == NCL_SCALE_LINEAR ? linear_ticks (axis, room) : log_ticks (axis, room);
}

/* In units of the text size. */
static double
longest_label (NclPen *pen, const Ticks *ticks)
{
  double longest = 0;

  for (guint k = 0; k < ticks->count; k++) {
    const NclNumberText label = ncl_number_pretty (ticks->values[k], ticks->digits);
    longest = fmax (longest, ncl_pen_set_text (pen, label.text, NCL_FONT_LABEL, 1, 0).width);
  }
  return longest / pen->style->text;
}

static void
draw_ticks (NclPen *pen, const NclFrame *frame, guint axis, const Ticks *ticks, NclRect area)
{
  const NclRect rect = frame->rect;
  const double tick = round (TICK * pen->style->text), bottom = rect.y + rect.height;
  double labeled = INFINITY;

  for (guint k = 0; k < ticks->count; k++) {
    const double at = floor (axis == 0 ? ncl_frame_x (frame, ticks->values[k])
                                       : ncl_frame_y (frame, ticks->values[k]));
    const NclRect text = ncl_pen_set_text (
        pen, ncl_number_pretty (ticks->values[k], ticks->digits).text, NCL_FONT_LABEL, 1, 0);

    ncl_set_color (pen->cr, pen->style->frame);
    cairo_rectangle (pen->cr, axis == 0 ? at : rect.x - tick, axis == 0 ? bottom : at,
                     axis == 0 ? 1 : tick, axis == 0 ? tick : 1);
    cairo_fill (pen->cr);
    /* A very low plot has no room for a label at every tick. */
    if (axis == 1 && fabs (at - labeled) < 0.95 * pen->style->text)
      continue;
    labeled = at;
    if (axis == 0)
      ncl_pen_show_text (pen, MIN (at, area.x + area.width - text.width / 2), bottom + tick + 1,
                         0.5, 0, pen->style->muted);
    else
      ncl_pen_show_text (pen, rect.x - tick - 3, at, 1, 0.5, pen->style->muted);
  }
}

static gboolean
is_low (const NclPen *pen, NclRect area)
{
  return area.height < LOW_PANEL * pen->style->text;
}

static void
draw_names (NclPen *pen, NclRect area, NclRect rect, const char *across, const char *up)
{
  const double em = pen->style->text;

  if (across != NULL) {
    const NclRect name = ncl_pen_set_text (pen, across, NCL_FONT_MATH, 1.25, 0);

    ncl_pen_show_text (pen,
                       is_low (pen, area) ? area.x + MAX (2.1 * em - name.width / 4, name.width / 2)
                                          : rect.x + rect.width / 2,
                       area.y + area.height - 0.85 * em, 0.5, 0.5, pen->style->ink);
  }
  if (up == NULL)
    return;

  const NclRect text = ncl_pen_set_text (pen, up, NCL_FONT_MATH, 1.25, 0);
  cairo_save (pen->cr);
  cairo_translate (pen->cr, area.x + 0.85 * em, rect.y + rect.height / 2);
  if (text.width > 1.6 * em)
    cairo_rotate (pen->cr, -G_PI_2);
  if (text.width > area.height)
    cairo_scale (pen->cr, area.height / text.width, area.height / text.width);
  ncl_pen_show_text (pen, 0, 0, 0.5, 0.5, pen->style->ink);
  cairo_restore (pen->cr);
}

void
ncl_axes_open (NclPen *pen, NclRect area, NclAxis across, NclAxis up, const char *across_name,
               const char *up_name, gboolean round_circles)
{
  const double em = pen->style->text, top = round (area.y + 0.6 * em);
  const double height = MAX (
      round (area.y + area.height - (is_low (pen, area) ? LOW_BOTTOM_MARGIN : BOTTOM_MARGIN) * em)
          - top,
      4);
  const Ticks up_ticks = choose_ticks (&up, height / (3.2 * em));
  const double left =
      round (area.x + em * MAX (LEFT_MARGIN, NAME_MARGIN + longest_label (pen, &up_ticks)));
  NclFrame frame = { { left, top, MAX (round (area.x + area.width - 0.7 * em) - left, 4), height },
                     { across, up } };

  if (round_circles) {
    const double half = ncl_range_width (up.range) * frame.rect.width / frame.rect.height / 2;
    frame.axes[0].range = (NclRange){ -half, half };
  }

  Ticks ticks = choose_ticks (&frame.axes[0], frame.rect.width / (4.2 * em));
  ticks = choose_ticks (&frame.axes[0],
                        frame.rect.width / (MAX (4.2, longest_label (pen, &ticks) + 1.2) * em));
  draw_ticks (pen, &frame, 0, &ticks, area);
  draw_ticks (pen, &frame, 1, &up_ticks, area);
  draw_names (pen, area, frame.rect, across_name, up_name);
  ncl_pen_enter (pen, frame);
}

void
ncl_axes_close (NclPen *pen)
{
  const NclRect rect = pen->frame.rect;

  ncl_pen_leave (pen);
  ncl_set_color (pen->cr, pen->style->frame);
  cairo_set_line_width (pen->cr, 1);
  cairo_set_line_join (pen->cr, CAIRO_LINE_JOIN_MITER);
  cairo_rectangle (pen->cr, rect.x - 0.5, rect.y - 0.5, rect.width + 1, rect.height + 1);
  cairo_stroke (pen->cr);
}
