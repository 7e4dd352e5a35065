#include "ncl-pen.h"

#include <math.h>

typedef enum { FILL_SOLID, FILL_OPEN, FILL_HALF, FILL_CORNER, FILL_DOTTED, FILL_NONE } Fill;

/* A circle has no corners. A star's inner corners lie at `waist` of its radius. */
static const struct {
  guint corners;
  Fill fill;
  double radius, waist, turn;
} shapes[] = {
  [NCL_MARK_STABLE] = { 0, FILL_SOLID, 5.5, 1, 0 },
  [NCL_MARK_UNSTABLE] = { 0, FILL_OPEN, 5.5, 1, 0 },
  [NCL_MARK_SADDLE] = { 0, FILL_HALF, 5.5, 1, 0 },
  [NCL_MARK_HALF_STABLE] = { 4, FILL_CORNER, 7, 1, 0.125 },
  [NCL_MARK_NEUTRAL] = { 0, FILL_DOTTED, 5.5, 1, 0 },
  [NCL_MARK_SPURIOUS] = { 8, FILL_SOLID, 7, 0.12, 0.125 },
  [NCL_MARK_RING] = { 0, FILL_NONE, 9.5, 1, 0 },
  [NCL_MARK_START] = { 4, FILL_OPEN, 5.2, 1, 0 },
  [NCL_MARK_SELECTED] = { 4, FILL_DOTTED, 7.5, 1, 0 },
  [NCL_MARK_STAR] = { 10, FILL_SOLID, 9, 0.42, 0 },
  [NCL_MARK_BIFURCATION] = { 4, FILL_OPEN, 5.5, 1, 0.125 },
  [NCL_MARK_ARTIFACT] = { 3, FILL_OPEN, 7, 1, 0.5 },
  [NCL_MARK_PANE] = { 0, FILL_SOLID, 2.8, 1, 0 },
  [NCL_MARK_PANE + 1] = { 4, FILL_SOLID, 3.6, 1, 0.125 },
  [NCL_MARK_PANE + 2] = { 3, FILL_SOLID, 4, 1, 0 },
  [NCL_MARK_PANE + 3] = { 4, FILL_SOLID, 3.8, 1, 0 },
};

static void
outline (cairo_t *cr, NclMark mark, double x, double y, double radius)
{
  cairo_new_path (cr);
  if (shapes[mark].corners == 0)
    cairo_arc (cr, x, y, radius, 0, 2 * G_PI);
  for (guint k = 0; k < shapes[mark].corners; k++) {
    const double angle = 2 * G_PI * (shapes[mark].turn + (double)k / shapes[mark].corners),
                 reach = radius * (k % 2 == 1 ? shapes[mark].waist : 1);
    cairo_line_to (cr, x + reach * sin (angle), y - reach * cos (angle));
  }
  cairo_close_path (cr);
}

void
ncl_pen_mark (NclPen *self, NclMark mark, double x, double y, NclColor color)
{
  cairo_t *cr = self->cr;
  const Fill fill = shapes[mark].fill;
  const double radius = shapes[mark].radius * self->style->weight;

  if (!ncl_rect_has (&self->frame.rect, x, y, 0.5))
    return;
  outline (cr, mark, x, y, radius);
  if (fill != FILL_NONE) {
    ncl_set_color (cr, fill == FILL_SOLID ? color : self->style->paper);
    cairo_fill_preserve (cr);
  }
  ncl_set_color (cr, color);
  cairo_set_line_width (cr, 1.4 * self->style->weight);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_ROUND);
  if (mark < NCL_MARK_PANE)
    cairo_stroke (cr);
  cairo_new_path (cr);
  if (fill == FILL_CORNER) {
    const double half = radius / G_SQRT2;

    cairo_move_to (cr, x - half, y - half);
    cairo_line_to (cr, x - half, y + half);
    cairo_line_to (cr, x + half, y + half);
    cairo_fill (cr);
  }
  if (fill == FILL_HALF || fill == FILL_DOTTED) {
    cairo_arc (cr, x, y, fill == FILL_HALF ? radius : 0.32 * radius, G_PI_2,
               G_PI_2 + (fill == FILL_HALF ? G_PI : 2 * G_PI));
    cairo_fill (cr);
  }
}
