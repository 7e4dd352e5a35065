#include "ncl-table.h"

#include "ncl-name.h"
#include "ncl-number.h"
#include "ncl-wording.h"

#include <glib/gi18n.h>
#include <math.h>

typedef struct {
  const NclResults *results;
  const NclScene *scene;
  gboolean exact;
  GPtrArray *rows;
  GStrvBuilder *row;
} Table;

static void
add_text (Table *self, const char *text)
{
  g_strv_builder_add (self->row, text);
}

static void
take_text (Table *self, char *text)
{
  add_text (self, text);
  g_free (text);
}

static void
add_number (Table *self, double value)
{
  add_text (self, (self->exact ? ncl_number_exact (value) : ncl_number_pretty (value, 7)).text);
}

static char *
spectrum_text (const Table *self, const NclComplex *spectrum)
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

static void
end_row (Table *self)
{
  g_ptr_array_add (self->rows, g_strv_builder_end (self->row));
}

static void
add_variables (Table *self, const double *state)
{
  for (guint i = 0; i < self->scene->model->n; i++)
    if (state != NULL)
      add_number (self, state[i]);
    else
      take_text (self, ncl_name_plain (self->scene->model->variables[i].label));
}

/* `owner` is the pane that a false fixed point belongs to. */
static void
add_point (Table *self, const NclPoint *point, guint owner)
{
  const NclModel *model = self->scene->model;

  add_variables (self, point->state);
  add_text (self,
            point->equilibrium < 0 ? _ ("false fixed point") : ncl_point_type_name (point->type));
  take_text (self, point->equilibrium < 0 ? g_strdup ("") : spectrum_text (self, point->spectrum));
  for (guint k = 0; k < self->scene->n_panes && !model->is_map; k++) {
    const NclPoint *fixed =
        point->equilibrium >= 0 ? ncl_points_counterpart (
            self->results->panes[k].verdict->fixed_points, (guint)point->equilibrium)
        : k == owner ? point
                     : NULL;
    g_autofree char *multipliers = fixed != NULL ? spectrum_text (self, fixed->spectrum) : NULL;

    take_text (self, fixed != NULL ? g_strconcat (ncl_word_stability (fixed->stability), ": ",
                                                  multipliers, NULL)
                                   : g_strdup (""));
  }
  end_row (self);
}

static void
list_points (Table *self)
{
  const NclScene *scene = self->scene;
  const NclPoints *points = self->results->truth.visible != NULL ? self->results->truth.visible
                                                                 : self->results->truth.equilibria;

  add_variables (self, NULL);
  add_text (self, _ ("Type"));
  add_text (self, scene->model->is_map ? _ ("Multipliers") : _ ("Eigenvalues"));
  for (guint k = 0; k < scene->n_panes && !scene->model->is_map; k++)
    take_text (self, g_strdup_printf (_ ("Multipliers: %s"), self->results->panes[k].map->title));
  end_row (self);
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
      add_text (self, "…");
    add_text (self, points->complete ? _ ("curve of steady states") : _ ("perhaps others"));
    end_row (self);
  }
}

/* The panes' curves share their first coordinates, but some stop early. */
static void
list_errors (Table *self, gboolean by_step)
{
  const guint n_panes = self->scene->n_panes;
  guint next[NCL_MAX_PANES] = { 0 };
  const GArray *points[NCL_MAX_PANES];

  add_text (self, by_step ? "Δt" : "t");
  for (guint k = 0; k < n_panes; k++) {
    points[k] = by_step ? self->results->panes[k].convergence->curve->points
                        : self->results->panes[k].error->points;
    add_text (self, self->results->panes[k].map->title);
  }
  end_row (self);
  for (;;) {
    double key = NAN;

    for (guint k = 0; k < n_panes; k++)
      if (next[k] < points[k]->len)
        key = (by_step ? fmax : fmin) (key, g_array_index (points[k], double, next[k]));
    if (isnan (key))
      return;
    add_number (self, key);
    for (guint k = 0; k < n_panes; k++) {
      const gboolean present =
          next[k] < points[k]->len && g_array_index (points[k], double, next[k]) == key;

      add_number (self, present ? g_array_index (points[k], double, next[k] + 1) : NAN);
      next[k] += present ? 2 : 0;
    }
    end_row (self);
  }
}

static void
list_bifurcations (Table *self, int pane)
{
  const GArray *found = ncl_results_side (self->results, pane)->branches->bifurcations;

  for (guint k = 0; k < found->len; k++) {
    const NclBifurcation *each = &g_array_index (found, NclBifurcation, k);

    add_text (self, ncl_word_title (self->results, pane));
    add_text (self, ncl_bifurcation_name (each->type));
    add_number (self, each->value);
    add_variables (self, each->state);
    add_text (self, each->artifact ? _ ("the scheme’s artifact") : "");
    end_row (self);
  }
}

static void
list_basins (Table *self, int pane)
{
  const NclBasins *basins = ncl_results_side (self->results, pane)->basins;
  const char *const names[] = { _ ("blow-up"), _ ("undecided"), _ ("wrong fate") };
  const double shares[] = { basins->diverged, basins->undecided, basins->differs };
  const guint count = basins->attractors->len;

  for (guint k = 0; k < count + G_N_ELEMENTS (names); k++) {
    if (k >= count && shares[k - count] == 0)
      continue;
    add_text (self, ncl_word_title (self->results, pane));
    take_text (self, k < count
                         ? ncl_word_attractor (self->scene->model, ncl_basins_attractor (basins, k))
                         : g_strdup (names[k - count]));
    add_number (
        self,
        ncl_number_round (
            100 * (k < count ? ncl_basins_attractor (basins, k)->share : shares[k - count]), 4));
    end_row (self);
  }
}

static void
list_by_pane (Table *self, gboolean basins)
{
  add_text (self, _ ("Scheme"));
  add_text (self, basins ? _ ("Fate") : _ ("Type"));
  take_text (self, basins ? g_strdup (_ ("Starts (%)"))
                          : ncl_word_slider (self->scene->model, self->scene->sweeps[0].parameter));
  if (!basins) {
    add_variables (self, NULL);
    add_text (self, _ ("Note"));
  }
  end_row (self);
  for (guint k = 0; k < self->results->layout.n_panels; k++)
    if (self->results->layout.panels[k].headed)
      (basins ? list_basins : list_bifurcations) (self, self->results->layout.panels[k].pane);
}

GPtrArray *
ncl_table_new (const NclResults *results, gboolean exact)
{
  g_autoptr (GStrvBuilder) row = g_strv_builder_new ();
  Table self = { results, results->scene, exact,
                 g_ptr_array_new_with_free_func ((GDestroyNotify)g_strfreev), row };
  const NclSide *first = &results->panes[0];

  if (first->error != NULL || first->convergence != NULL)
    list_errors (&self, first->error == NULL);
  else if (first->branches != NULL || first->basins != NULL)
    list_by_pane (&self, first->basins != NULL);
  else
    list_points (&self);
  return self.rows;
}
