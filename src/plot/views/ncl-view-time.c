/* Variables and `aux` quantities against time, and what the model conserves. */
#include "ncl-sights.h"

#include <glib/gi18n.h>

/* Of an invariant's row under the plots on one set of axes. */
#define LOW_ROW 0.26
#define MAX_DRIFT_ROWS 2
/* A layout is made several times a frame, and the search costs the cube of the variables. */
#define MAX_SEARCHED 20

static guint
count_invariants (const NclScene *scene)
{
  g_autofree double *values = ncl_scene_values (scene);
  g_autoptr (NclInvariants) invariants =
      ncl_invariants_find (scene->model, values, ncl_scene_start (scene, scene->selected));

  return invariants->list->len;
}

static void
lay_out (NclLayout *layout, const NclScene *scene)
{
  const gboolean may_drift =
      scene->starts->len > 0 && ncl_scene_compares (scene) && scene->model->n <= MAX_SEARCHED;
  const guint n_drifts = may_drift ? count_invariants (scene) : 0;
  const gboolean is_together = ncl_layer_is_drawn (scene, NCL_LAYER_TOGETHER);
  guint series[NCL_MAX_SERIES];

  if (is_together)
    ncl_layout_add_panes (layout, scene, &ncl_together_panel, 1);
  else
    for (guint k = 0, count = ncl_scene_series (scene, series); k < count; k++)
      ncl_layout_add_shared (layout, &ncl_series_panel, (int)series[k], 1);
  for (guint k = 0; k < MIN (n_drifts, MAX_DRIFT_ROWS); k++)
    ncl_layout_add_shared (layout, &ncl_drift_panel, (int)k, is_together ? LOW_ROW : 1);
}

/* Where the series share their axes, colors stand for them and not for the schemes. */
static void
explain (NclLegend *legend, const NclDrawing *self)
{
  if (!ncl_layer_is_drawn (self->scene, NCL_LAYER_TOGETHER)
      || ncl_layout_new (self->scene).n_rows > 1)
    ncl_explain_schemes (legend, self);
  else
    ncl_explain_runs (legend, self);
}

const NclViewDescriptor ncl_time_view = {
  N_ ("Time"),
  .layers = NCL_BIT (NCL_LAYER_TRUTH) | NCL_BIT (NCL_LAYER_TABLE),
  .lay_out = lay_out,
  .explain = explain,
};
