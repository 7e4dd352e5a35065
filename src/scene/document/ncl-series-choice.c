/* Which variables and `aux` quantities a scene plots against time. */
#include "ncl-scene.h"
#include "ncl-spec.h"

#include <glib/gi18n.h>
#include <string.h>

/* With more variables than this, only those of the phase plane get a plot each. */
#define USUAL_ROWS 4
/* Looking for new names costs the square of their number. */
#define MOST_COMPARED 100

guint
ncl_scene_series (const NclScene *self, guint *series)
{
  const guint most = ncl_scene_shows (self, NCL_LAYER_TOGETHER) ? NCL_MAX_SERIES : USUAL_ROWS;
  guint count = self->n_series;

  memcpy (series, self->series, sizeof self->series);
  for (guint i = 0; i < self->model->n && self->n_series == 0; i++)
    if (self->model->n <= most || i == self->axes[0] || i == self->axes[1])
      series[count++] = i;
  return count;
}

static gboolean
insert (NclScene *self, guint series, GError **error)
{
  guint place = 0;

  while (place < self->n_series && self->series[place] < series)
    place++;
  if (place < self->n_series && self->series[place] == series)
    return TRUE;
  if (self->n_series == NCL_MAX_SERIES)
    return ncl_fail (error, _ ("at most %d quantities can be plotted against time"),
                     NCL_MAX_SERIES);
  memmove (self->series + place + 1, self->series + place,
           (self->n_series++ - place) * sizeof *self->series);
  self->series[place] = series;
  ncl_scene_refit (self, NCL_BIT (NCL_FIT_SERIES));
  return TRUE;
}

gboolean
ncl_scene_add_series (NclScene *self, const char *name, GError **error)
{
  const int series = ncl_spec_series (self->model, name, error);

  return series >= 0 && insert (self, (guint)series, error);
}

gboolean
ncl_scene_plot_series (NclScene *self, guint series, gboolean plotted, GError **error)
{
  guint before[NCL_MAX_SERIES];
  const guint count = ncl_scene_series (self, before);

  if (!plotted && count == 1 && before[0] == series)
    return ncl_fail (error, _ ("choose another quantity first: a plot needs at least one"));
  self->n_series = 0;
  for (guint k = 0; k < count; k++)
    if (plotted || before[k] != series)
      insert (self, before[k], NULL);
  return !plotted || insert (self, series, error);
}

/* Whoever types or renames one quantity while looking at the time view wants to see it. */
void
ncl_scene_adopt_series (NclScene *self, const NclScene *old)
{
  const NclModel *model = self->model;
  guint n_new = 0, newest = 0;

  for (guint k = 0; k < old->n_series; k++)
    ncl_scene_add_series (self, ncl_model_series_name (old->model, old->series[k]), NULL);
  for (guint k = model->n; k < ncl_model_count_series (model) && k < model->n + MOST_COMPARED; k++)
    if (ncl_model_find_series (old->model, ncl_model_series_name (model, k)) < 0) {
      n_new++;
      newest = k;
    }
  if (n_new == 1 && old->view == NCL_VIEW_TIME)
    ncl_scene_plot_series (self, newest, TRUE, NULL);
}
