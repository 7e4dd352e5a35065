#include "ncl-cells.h"

int
ncl_cell_at (const NclAxis *axis, NclSpacing region, guint count, double fraction)
{
  const double place = axis->kind == NCL_AXIS_NONE
                           ? 0.5
                           : ncl_spacing_fraction (region, ncl_axis_value (axis, fraction));

  return place >= 0 && place < 1 ? (int)(place * count) : -1;
}

/* The cell at each pixel along an axis, or −1 outside the region. */
static int *
map_pixels (const NclAxis *axis, NclSpacing region, guint n_cells, int n_pixels, gboolean downward)
{
  int *cells = g_new (int, n_pixels + 1);

  for (int k = 0; k <= n_pixels; k++) {
    const double fraction = (k + 0.5) / n_pixels;

    cells[k] = ncl_cell_at (axis, region, n_cells, downward ? 1 - fraction : fraction);
  }
  return cells;
}

/* A row of the image, across a row of cells. */
typedef struct {
  guint32 *pixels;
  int y, period;
  const NclLook *row, *below; /* the cells of these pixels, and of the next ones down */
} Line;

/* Draws the pixels from `x` up to `end`, which lie in one cell. `next` is the column after it. */
static void
draw_run (const Line *self, int x, int end, int column, int next, guint32 border)
{
  const NclLook *look = &self->row[column];
  /* A riddled boundary would be all border, so a border needs plain ground behind it. */
  const gboolean may_border =
      column < 2 || self->row[column - 2].group == self->row[column - 1].group;

  if (may_border && self->below[column].group != look->group)
    while (x < end)
      self->pixels[x++] = border;
  else if (look->fill.stripe == 0 && look->fill.texture == NCL_TEXTURE_NONE)
    for (const guint32 color = look->fill.color; x < end; x++)
      self->pixels[x] = color;
  else
    for (int phase = (x + self->y) % self->period; x < end;
         x++, phase = phase + 1 == self->period ? 0 : phase + 1)
      self->pixels[x] = ncl_fill_pixel (&look->fill, x, self->y, phase, self->period);
  if (may_border && next >= 0 && self->row[next].group != look->group)
    self->pixels[end - 1] = border;
}

void
ncl_draw_cells (const NclDrawing *self, const NclLook *looks, guint n_columns, guint n_rows,
                const NclSpacing *region)
{
  cairo_surface_t *image = ncl_pen_new_image (self->pen);
  const int width = cairo_image_surface_get_width (image),
            height = cairo_image_surface_get_height (image);
  const guint32 border = ncl_color_pixel (self->style->muted);
  guint32 *pixels = (guint32 *)(gpointer)cairo_image_surface_get_data (image);
  g_autofree int *columns = map_pixels (&self->frame->axes[0], region[0], n_columns, width, FALSE);
  g_autofree int *rows = map_pixels (&self->frame->axes[1], region[1], n_rows, height, TRUE);
  g_autofree int *ends = g_new (int, width);
  Line line = { .period = ncl_fill_period (self->pen, image) };

  for (int x = width; x-- > 0;)
    ends[x] = x + 1 < width && columns[x + 1] == columns[x] ? ends[x + 1] : x + 1;
  for (int y = 0; y < height && pixels != NULL; y++) {
    line.pixels = pixels + (gsize)y * width;
    line.y = y;
    line.row = looks + (gsize)MAX (rows[y], 0) * n_columns;
    line.below = rows[y + 1] >= 0 ? looks + (gsize)rows[y + 1] * n_columns : line.row;
    for (int x = 0; x < width && rows[y] >= 0; x = ends[x])
      if (columns[x] >= 0)
        draw_run (&line, x, ends[x], columns[x], columns[ends[x]], border);
  }
  ncl_pen_paint_image (self->pen, image);
}
