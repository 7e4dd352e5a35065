#include "ncl-cage.h"

#include "ncl-axes.h"
#include "ncl-number.h"

/* In units of the text size: the room around the box, the length of a tick, the gap beside a label,
 * and the length of an edge that each label needs. */
#define MARGIN 2.6
#define TICK 0.35
#define GAP 0.25
#define LABEL_ROOM 3.6
#define WALL_SHADE 0.035
#define GRID_SHADE 0.11

typedef struct {
  NclPen *pen;
  NclProjection projection;
  double far[3]; /* the side of each axis, 0 or 1, that is turned away */
  NclTicks ticks[3];
} Cage;

/* The point with these fractions of the axis `k` and of the two after it. */
static NclSpot
spot (const Cage *self, guint k, double along, double second, double third)
{
  double fractions[3];

  fractions[k] = along;
  fractions[(k + 1) % 3] = second;
  fractions[(k + 2) % 3] = third;
  return ncl_project_fractions (&self->projection, fractions);
}

static void
join (const Cage *self, NclSpot from, NclSpot to)
{
  ncl_pen_segment (self->pen, from.x, from.y, to.x, to.y);
}

static double
tick_fraction (const Cage *self, guint k, guint tick)
{
  return ncl_axis_fraction (&self->pen->frame.solid.axes[k], self->ticks[k].values[tick]);
}

/* Rules the two far walls that an axis runs along, at a fraction of it. */
static void
rule_walls (const Cage *self, guint k, double at)
{
  const double second = self->far[(k + 1) % 3], third = self->far[(k + 2) % 3];

  join (self, spot (self, k, at, second, 0), spot (self, k, at, second, 1));
  join (self, spot (self, k, at, 0, third), spot (self, k, at, 1, third));
}

static void
draw_walls (const Cage *self)
{
  NclPen *pen = self->pen;
  const NclStyle *style = pen->style;

  ncl_set_color (pen->cr, ncl_color_mix (style->paper, style->ink, WALL_SHADE));
  for (guint k = 0; k < 3; k++) {
    for (guint corner = 0; corner < 4; corner++) {
      const NclSpot at = spot (self, k, self->far[k], corner == 1 || corner == 2, corner > 1);

      cairo_line_to (pen->cr, at.x, at.y);
    }
    cairo_fill (pen->cr);
  }
  ncl_pen_begin (pen, ncl_color_mix (style->paper, style->ink, GRID_SHADE), 0.8, NCL_DASH_NONE);
  for (guint k = 0; k < 3; k++)
    for (guint tick = 0; tick < self->ticks[k].count; tick++)
      rule_walls (self, k, tick_fraction (self, k, tick));
  ncl_pen_end (pen);
  ncl_pen_begin (pen, style->frame, 1, NCL_DASH_NONE);
  for (guint k = 0; k < 6; k++)
    rule_walls (self, k / 2, k % 2);
  ncl_pen_end (pen);
}

/* Shows the text that is set, `distance` from a point in a direction. Returns how far it reaches.
 */
static double
show_beyond (const Cage *self, NclRect text, NclSpot from, NclSpot way, double distance,
             NclColor color)
{
  const NclRect rect = self->pen->frame.rect;
  const double half = (fabs (way.x) * text.width + fabs (way.y) * text.height) / 2;
  const double x = from.x + way.x * (distance + half), y = from.y + way.y * (distance + half);

  ncl_pen_show_text (
      self->pen, MAX (MIN (x, rect.x + rect.width - text.width / 2), rect.x + text.width / 2),
      MAX (MIN (y, rect.y + rect.height - text.height / 2), rect.y + text.height / 2), 0.5, 0.5,
      color);
  return distance + 2 * half;
}

/* Two edges along an axis are on the box's outline. The lower one is labeled, or the left one. */
static void
label_axis (const Cage *self, guint k, const char *name)
{
  NclPen *pen = self->pen;
  const double em = pen->style->text, a = self->far[(k + 1) % 3], b = self->far[(k + 2) % 3];
  const NclSpot span = self->projection.spans[k], one = spot (self, k, 0.5, a, 1 - b),
                other = spot (self, k, 0.5, 1 - a, b);
  const double length = hypot (span.x, span.y);

  /* Seen end on, an axis has no room for a scale. */
  if (length < LABEL_ROOM * em)
    return;

  const double sign = k == 2 || span.x > 0 ? 1 : -1;
  const NclSpot way = { k == 2 ? -1 : -sign * span.y / length, sign * span.x / length };
  const gboolean is_one = (one.x - other.x) * way.x + (one.y - other.y) * way.y > 0;
  const NclSpot middle = is_one ? one : other;
  double reach = 0;

  for (guint tick = 0; tick < self->ticks[k].count; tick++) {
    const double offset = tick_fraction (self, k, tick) - 0.5;
    const NclSpot at = { middle.x + offset * span.x, middle.y + offset * span.y };
    const NclNumberText label =
        ncl_number_pretty (self->ticks[k].values[tick], self->ticks[k].digits);

    ncl_pen_begin (pen, pen->style->frame, 1, NCL_DASH_NONE);
    join (self, at, (NclSpot){ at.x + TICK * em * way.x, at.y + TICK * em * way.y });
    ncl_pen_end (pen);
    /* At a corner it would meet a label of the next axis. */
    if ((0.5 - fabs (offset)) * length > TICK * em || k == 2)
      reach =
          fmax (reach, show_beyond (self, ncl_pen_set_text (pen, label.text, NCL_FONT_LABEL, 1, 0),
                                    at, way, (TICK + GAP) * em, pen->style->muted));
  }
  show_beyond (self, ncl_pen_set_text (pen, name, NCL_FONT_MATH, NCL_AXIS_NAME_SIZE, 0), middle,
               way, reach + GAP * em, pen->style->ink);
}

void
ncl_cage_open (NclPen *pen, NclRect area, const NclSolid *solid, char *const *names)
{
  const NclAxis none = { .kind = NCL_AXIS_NONE, .range = { 0, 1 } };
  const double width = floor (area.width / MAX (pen->n_columns, 1)), em = pen->style->text,
               azimuth = solid->azimuth;
  NclFrame frame = { .rect = { round (area.x) + pen->column * width, round (area.y), width,
                               floor (area.height) },
                     .axes = { none, none },
                     .solid = *solid };

  /* The size does not change as the box turns about its upright axis. */
  frame.solid.side =
      fmax (fmin ((width - 2 * MARGIN * em) / G_SQRT2,
                  (area.height - 1.5 * MARGIN * em)
                      / (cos (solid->elevation) + G_SQRT2 * fabs (sin (solid->elevation)))),
            em);
  ncl_pen_enter (pen, frame);

  Cage cage = { .pen = pen,
                .projection = ncl_projection_new (&frame, 0),
                .far = { sin (azimuth) < 0, cos (azimuth) > 0, solid->elevation < 0 } };
  for (guint k = 0; k < 3; k++) {
    const NclSpot span = cage.projection.spans[k];

    cage.ticks[k] = ncl_axis_ticks (&solid->axes[k], hypot (span.x, span.y) / (LABEL_ROOM * em));
  }
  draw_walls (&cage);
  for (guint k = 0; k < 3; k++)
    label_axis (&cage, k, names[k]);
}
