/* A time series for each variable. */
#include "ncl-drawing.h"

#include <glib/gi18n.h>

#define MAX_ROWS 4

static void
lay_out (NclLayout *layout, const NclScene *scene)
{
  for (guint i = 0; i < scene->model->n; i++)
    if (scene->model->n <= MAX_ROWS || i == scene->axes[0] || i == scene->axes[1])
      ncl_layout_add_shared (layout, &ncl_series_panel, (int)i, 1);
}

const NclViewDescriptor ncl_time_view = {
  N_ ("Time"),        .layers = NCL_BIT (NCL_LAYER_TRUTH) | NCL_BIT (NCL_LAYER_TABLE),
  .n_axes = 2,        .shows_all_up_to = MAX_ROWS,
  .lay_out = lay_out, .explain = ncl_explain_schemes,
};
