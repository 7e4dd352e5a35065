#include "ncl-cells.h"

/* The cell at each pixel along an axis, or −1 outside the region. */
static int *
map_pixels (const NclAxis *axis, NclSpacing region, guint n_cells, int n_pixels, gboolean downward)
{
  int *cells = g_new (int, n_pixels + 1);

  for (int k = 0; k <= n_pixels; k++) {
    const double fraction = (k + 0.5) / n_pixels;
    const double value = ncl_axis_value (axis, downward ? 1 - fraction : fraction);
    const double place = axis->kind == NCL_AXIS_NONE ? 0.5 : ncl_spacing_fraction (region, value);

    cells[k] = place >= 0 && place < 1 ? (int)(place * n_cells) : -1;
  }
  return cells;
}

void
ncl_draw_cells (const NclDrawing *self, const NclLook *looks, guint n_columns, guint n_rows,
                const NclSpacing *region)
{
  cairo_surface_t *image = ncl_pen_new_image (self->pen);
  const int width = cairo_image_surface_get_width (image),
            height = cairo_image_surface_get_height (image);
  const int period = ncl_fill_period (self->pen, image);
  const guint32 border = ncl_color_pixel (self->style->muted);
  guint32 *pixels = (guint32 *)(gpointer)cairo_image_surface_get_data (image);
  g_autofree int *columns = map_pixels (&self->frame->axes[0], region[0], n_columns, width, FALSE);
  g_autofree int *rows = map_pixels (&self->frame->axes[1], region[1], n_rows, height, TRUE);

  for (int y = 0; y < height && pixels != NULL; y++) {
    const NclLook *row = looks + (gsize)MAX (rows[y], 0) * n_columns,
                  *below = rows[y + 1] >= 0 ? looks + (gsize)rows[y + 1] * n_columns : row;

    for (int x = 0, phase = y % period; x < width && rows[y] >= 0;
         x++, phase = phase + 1 == period ? 0 : phase + 1) {
      if (columns[x] < 0)
        continue;

      const NclLook *look = &row[columns[x]];
      const gboolean on_border =
          below[columns[x]].group != look->group
          || (columns[x + 1] >= 0 && row[columns[x + 1]].group != look->group);
      /* A riddled boundary would be all border, so a border needs plain ground behind it. */
      if (on_border && (columns[x] < 2 || row[columns[x] - 2].group == row[columns[x] - 1].group))
        pixels[(gsize)y * width + x] = border;
      else
        pixels[(gsize)y * width + x] = ncl_fill_pixel (&look->fill, x, y, phase, period);
    }
  }
  ncl_pen_paint_image (self->pen, image);
}
