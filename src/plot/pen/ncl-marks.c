#include "ncl-pen.h"

#include <math.h>

#define EDGE 1.4
/* Cairo takes twenty times as long to stroke a mark as to copy it. So on an image, marks are copied
 * from stamps, at so many offsets within a pixel each way, of which each thread keeps so many. */
#define PHASES 4
#define MOST_STAMPS 512

/* All doubles, so that its bytes can be a key. */
typedef struct {
  double mark, weight;
  NclSpot at;
  NclColor color, paper;
} Look;

static GPrivate stamps = G_PRIVATE_INIT ((GDestroyNotify)g_hash_table_unref);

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

static void
draw (cairo_t *cr, const Look *look)
{
  const NclMark mark = (NclMark)look->mark;
  const NclColor color = look->color;
  const Fill fill = shapes[mark].fill;
  const double radius = shapes[mark].radius * look->weight, x = look->at.x, y = look->at.y;

  outline (cr, mark, x, y, radius);
  if (fill != FILL_NONE) {
    ncl_set_color (cr, fill == FILL_SOLID ? color : look->paper);
    cairo_fill_preserve (cr);
  }
  ncl_set_color (cr, color);
  cairo_set_line_width (cr, EDGE * look->weight);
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

/* An image of a mark, `side` pixels wide. It lasts until the next call. */
static cairo_surface_t *
find_stamp (const Look *look, int side)
{
  if (g_private_get (&stamps) == NULL)
    g_private_set (&stamps, g_hash_table_new_full (g_bytes_hash, g_bytes_equal,
                                                   (GDestroyNotify)g_bytes_unref,
                                                   (GDestroyNotify)cairo_surface_destroy));

  GHashTable *table = g_private_get (&stamps);
  g_autoptr (GBytes) key = g_bytes_new (look, sizeof *look);
  cairo_surface_t *stamp = g_hash_table_lookup (table, key);
  if (stamp != NULL)
    return stamp;
  if (g_hash_table_size (table) >= MOST_STAMPS)
    g_hash_table_remove_all (table);
  stamp = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, side, side);

  cairo_t *cr = cairo_create (stamp);
  draw (cr, look);
  cairo_destroy (cr);
  g_hash_table_insert (table, g_steal_pointer (&key), stamp);
  return stamp;
}

static void
stamp_mark (NclPen *self, Look look)
{
  look.weight *= self->to_device.xx;
  cairo_matrix_transform_point (&self->to_device, &look.at.x, &look.at.y);

  const double reach = ceil ((shapes[(int)look.mark].radius + EDGE) * look.weight),
               x = round (PHASES * look.at.x) / PHASES, y = round (PHASES * look.at.y) / PHASES;
  const NclSpot corner = { floor (x) - reach, floor (y) - reach };
  look.at = (NclSpot){ x - corner.x, y - corner.y };
  cairo_save (self->cr);
  cairo_identity_matrix (self->cr);
  cairo_set_source_surface (self->cr, find_stamp (&look, 2 * (int)reach + 1), corner.x, corner.y);
  cairo_paint (self->cr);
  cairo_restore (self->cr);
}

void
ncl_pen_mark (NclPen *self, NclMark mark, double x, double y, NclColor color)
{
  const Look look = { mark, self->style->weight, { x, y }, color, self->style->paper };

  if (!ncl_rect_has (&self->frame.rect, x, y, 0.5))
    return;
  if (self->raster != NULL)
    stamp_mark (self, look);
  else
    draw (self->cr, &look);
}
