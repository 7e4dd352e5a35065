#include "ncl-forced-diagram.h"

#include <glib/gi18n.h>

const char *
ncl_refuse_strobe (const NclScene *scene)
{
  if (scene->model->autonomous || scene->model->is_map)
    return ncl_refuse_forcing (scene);
  if (isnan (ncl_scene_period (scene)))
    return _ ("These equations depend on t, and no period is found in them. This view needs "
              "periodic forcing, or none.");
  if (!ncl_scene_has_strobe (scene))
    return _ ("This view cannot follow a forced model that has jumps.");
  return NULL;
}

void
ncl_open_diagram (NclDrawing *self)
{
  ncl_drawing_open (self, ncl_sweep_axis (self->scene, 0),
                    ncl_fitted_axis (self->scene, NCL_FIT_BRANCHES, self->scene->axes[0]), NULL,
                    NULL);
}

static void
draw (const NclDrawing *self)
{
  ncl_layers[NCL_LAYER_CLOUD]->draw[NCL_AT_GROUND](self);
  ncl_layers[NCL_LAYER_CLOUD]->draw[NCL_AT_FRONT](self);
  ncl_draw_cursor (self, self->scene->sweeps[0].parameter);
}

static void
explain (NclLegend *legend, const NclDrawing *self)
{
  ncl_layers[NCL_LAYER_CLOUD]->explain (legend, self);
}

const NclPanelKind ncl_forced_diagram_panel = {
  N_ ("Orbit diagram"),
  .shows = { NCL_SHOWS_FIRST_SWEEP, NCL_SHOWS_FIRST_VARIABLE },
  .needs.panes = NCL_NEED (DIAGRAM),
  .open = ncl_open_diagram,
  .draw[NCL_AT_FRONT] = draw,
  .explain = explain,
};

void
ncl_summarize_forced_diagram (GString *sentence, const NclResults *results, const NclSide *side)
{
  const NclDiagram *diagram = side->diagram;
  const NclRange view =
      ncl_scene_fitted_range (results->scene, NCL_FIT_BRANCHES, results->scene->axes[0]);
  gboolean is_hidden = FALSE, has_gaps = FALSE;

  ncl_word_add_clause (sentence,
                       _ ("the dots are orbits seen once in each period, after a transient"));
  if (!ncl_map_is_truth (side->map))
    ncl_word_add_clause (sentence, _ ("Δt is rounded to divide the period"));
  for (gsize column = 0; diagram != NULL && column < diagram->columns; column++) {
    guint empty = 0;

    for (gsize start = 0; start < diagram->n_starts; start++) {
      const float *values = diagram->values + (column * diagram->n_starts + start) * diagram->keep;

      empty += isnan (values[0]) ? 1 : 0;
      for (guint k = 0; k < diagram->keep && !isnan (values[k]); k++)
        is_hidden |= !ncl_range_has (view, values[k]);
    }
    has_gaps |= empty > lroundf (diagram->diverged[column] * (float)diagram->n_starts);
  }
  if (is_hidden)
    ncl_word_add_clause (sentence, _ ("some points are out of view"));
  if (has_gaps && results->final)
    ncl_word_add_clause (sentence, _ ("at some values a period takes too many steps to follow"));
}
