#include "ncl-grid.h"

#define LEAST_WRAPPED 4
/* In units of the text size: a pane this wide needs no wrapping, and each row of plots in a band
 * needs this height, as do the band's heads and verdicts together. */
#define WIDE_PANE 24
#define LEAST_ROW 6

static gboolean
wraps (const NclLayout *layout, double width, double height)
{
  const guint count = ncl_layout_count_in_row (layout, 0);
  guint rows = 1;

  for (guint k = 0; k < layout->n_panels; k++)
    rows += layout->panels[k].pane == layout->panels[0].pane;
  return count >= LEAST_WRAPPED && layout->panels[0].headed && width < WIDE_PANE * count
         && height >= 2 * rows * LEAST_ROW;
}

/* Each band has all the rows of its panes, and what the panes share comes below both. */
static void
wrap (NclGrid *self, const NclLayout *layout)
{
  const guint columns = (ncl_layout_count_in_row (layout, 0) + 1) / 2, shared = 2;
  const NclGrid flat = *self;

  self->layout.n_rows = 0;
  for (guint band = 0; band <= shared; band++)
    for (guint row = 0; row < layout->n_rows; row++) {
      gboolean is_used = FALSE;

      for (guint k = 0; k < layout->n_panels; k++) {
        const NclPanel panel = layout->panels[k];

        if (panel.row != row
            || band != (panel.pane == NCL_PANE_ALL ? shared : flat.places[k] / columns))
          continue;
        is_used = TRUE;
        self->layout.panels[k].row = self->layout.n_rows;
        if (band != shared) {
          self->places[k] = flat.places[k] % columns;
          self->columns[k] = columns;
        }
      }
      if (is_used)
        self->layout.heights[self->layout.n_rows++] = layout->heights[row];
    }
}

NclGrid
ncl_grid_new (const NclLayout *layout, double width, double height)
{
  NclGrid self = { .layout = *layout };

  for (guint k = 0; k < layout->n_panels; k++) {
    const guint row = layout->panels[k].row;

    self.places[k] = k > 0 && layout->panels[k - 1].row == row ? self.places[k - 1] + 1 : 0;
    self.columns[k] = ncl_layout_count_in_row (layout, row);
  }
  if (wraps (layout, width, height))
    wrap (&self, layout);
  return self;
}
