#include "ncl-table.h"

#include "ncl-name.h"
#include "ncl-wording.h"

#include <glib/gi18n.h>

void
ncl_table_add_text (NclTable *self, const char *text)
{
  g_strv_builder_add (self->row, text);
}

void
ncl_table_take_text (NclTable *self, char *text)
{
  ncl_table_add_text (self, text);
  g_free (text);
}

void
ncl_table_add_number (NclTable *self, double value)
{
  ncl_table_add_text (self,
                      (self->exact ? ncl_number_exact (value) : ncl_number_pretty (value, 7)).text);
}

static char *
spectrum_text (const NclTable *self, const NclComplex *spectrum)
{
  if (!self->exact)
    return ncl_word_spectrum (spectrum, self->scene->model->n);

  /* The bracket keeps a spreadsheet from taking a leading minus for a formula. */
  GString *text = g_string_new ("[");
  for (guint i = 0; i < self->scene->model->n; i++) {
    g_string_append_printf (text, i > 0 ? " %s" : "%s", ncl_number_exact (spectrum[i].re).text);
    if (spectrum[i].im != 0)
      g_string_append_printf (text, spectrum[i].im > 0 ? "+%si" : "%si",
                              ncl_number_exact (spectrum[i].im).text);
  }
  return g_string_free (g_string_append_c (text, ']'), FALSE);
}

void
ncl_table_end_row (NclTable *self)
{
  g_ptr_array_add (self->rows, g_strv_builder_end (self->row));
}

void
ncl_table_add_variables (NclTable *self, const double *state)
{
  for (guint i = 0; i < self->scene->model->n; i++)
    if (state != NULL)
      ncl_table_add_number (self, state[i]);
    else
      ncl_table_take_text (self, ncl_name_plain (self->scene->model->variables[i].label));
}

static char *
multipliers_text (const NclTable *self, const NclPoint *fixed)
{
  g_autofree char *multipliers = spectrum_text (self, fixed->spectrum);

  return ncl_has_derivative (fixed)
             ? g_strconcat (ncl_word_stability (fixed->stability), ": ", multipliers, NULL)
             : g_strdup (_ ("no derivative"));
}

/* `owner` is the pane that a false fixed point belongs to. */
static void
add_point (NclTable *self, const NclPoint *point, guint owner)
{
  ncl_table_add_variables (self, point->state);
  ncl_table_add_text (self, ncl_word_type (point));
  ncl_table_take_text (self, point->equilibrium < 0 ? g_strdup ("")
                                                    : spectrum_text (self, point->spectrum));
  for (guint k = 0; k < self->scene->n_panes && ncl_scene_compares (self->scene); k++) {
    const NclPoints *own = self->results->panes[k].verdict->fixed_points;
    const NclPoint *spurious = k == owner ? point : NULL;
    const NclPoint *fixed =
        point->equilibrium < 0 ? spurious : ncl_points_counterpart (own, (guint)point->equilibrium);

    ncl_table_take_text (self, fixed != NULL ? multipliers_text (self, fixed) : g_strdup (""));
  }
  ncl_table_end_row (self);
}

void
ncl_table_list_points (NclTable *self)
{
  const NclScene *scene = self->scene;
  const NclPoints *points = self->results->truth.visible != NULL ? self->results->truth.visible
                                                                 : self->results->truth.equilibria;

  ncl_table_add_variables (self, NULL);
  ncl_table_add_text (self, _ ("Type"));
  ncl_table_add_text (self, scene->model->is_map ? _ ("Multipliers") : _ ("Eigenvalues"));
  for (guint k = 0; k < scene->n_panes && ncl_scene_compares (scene); k++)
    ncl_table_take_text (
        self, g_strdup_printf (_ ("Multipliers: %s"), self->results->panes[k].map->title));
  ncl_table_end_row (self);
  for (guint k = 0; k < points->points->len; k++)
    add_point (self, ncl_points_get (points, k), 0);
  for (guint k = 0; k < scene->n_panes; k++) {
    const NclPoints *fixed = self->results->panes[k].verdict->fixed_points;

    for (guint j = 0; j < fixed->points->len; j++)
      if (ncl_points_get (fixed, j)->equilibrium < 0)
        add_point (self, ncl_points_get (fixed, j), k);
  }
  if (ncl_curves_count (points->continuum) > 0 || !points->complete) {
    for (guint i = 0; i < scene->model->n; i++)
      ncl_table_add_text (self, "…");
    ncl_table_add_text (self,
                        points->complete ? _ ("curve of steady states") : _ ("perhaps others"));
    ncl_table_end_row (self);
  }
}
