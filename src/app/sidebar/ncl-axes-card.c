#include "ncl-axes-card.h"

#include "ncl-number-entry.h"
#include "ncl-series-checks.h"
#include "ncl-sight-rows.h"
#include "ncl-sights.h"
#include "ncl-slider-menu.h"
#include "ncl-wording.h"

#include <glib/gi18n.h>

typedef struct {
  NclAxesCard *card;
  guint index;
  GtkWidget *label;
  GtkDropDown *choice;
  NclNumberEntry *ends[2]; /* of a sweep only */
} Row;

struct _NclAxesCard {
  GtkGrid parent;
  NclSession *session;
  gboolean syncing;
  Row sweeps[2], axes[2];
  NclSightRows *sights;
  NclSeriesChecks *series;
};

G_DEFINE_FINAL_TYPE (NclAxesCard, ncl_axes_card, GTK_TYPE_GRID)

/* In a sweep's menu, the step comes after the parameters. */
static int
parameter_at (const NclModel *model, guint position)
{
  return position < model->n_parameters ? (int)position : NCL_SWEEP_DT;
}

static void
show_row (const Row *row, gboolean shown)
{
  GtkWidget *const widgets[] = { row->label, GTK_WIDGET (row->choice), GTK_WIDGET (row->ends[0]),
                                 GTK_WIDGET (row->ends[1]) };

  for (guint k = 0; k < G_N_ELEMENTS (widgets) && widgets[k] != NULL; k++)
    gtk_widget_set_visible (widgets[k], shown);
}

static void
sync_sweep (const Row *row, const NclScene *scene)
{
  const NclModel *model = scene->model;
  const NclSweep sweep = ncl_scene_view_sweep (scene, row->index);
  g_auto (GStrv) names = g_new0 (char *, model->n_parameters + 2);

  for (guint k = 0; k < model->n_parameters + (ncl_scene_compares (scene) ? 1 : 0); k++)
    names[k] = ncl_word_slider (model, parameter_at (model, k));
  ncl_drop_down_set (row->choice, (const char *const *)names,
                     sweep.parameter == NCL_SWEEP_DT ? model->n_parameters
                                                     : (guint)sweep.parameter);
  ncl_number_entry_set (row->ends[0], sweep.range.lo);
  ncl_number_entry_set (row->ends[1], sweep.range.hi);
}

static void
sync_axis (const Row *row, const NclScene *scene)
{
  const gboolean across = row->index == 0 && ncl_views[scene->view]->n_sweeps == 0;

  ncl_drop_down_set_variables (row->choice, scene->model, scene->axes[row->index]);
  /* Translators: the horizontal and the vertical axis of a plot, before the variable on each */
  gtk_label_set_text (GTK_LABEL (row->label), across ? _ ("Across") : _ ("Up"));
}

static void
sync_cb (NclAxesCard *self)
{
  const NclScene *scene = ncl_session_scene (self->session);
  const NclViewDescriptor *view = ncl_views[scene->view];
  const gboolean applies = ncl_view_refusal (scene, scene->view) == NULL;
  const gboolean has_sights = ncl_sight_rows_sync (self->sights, self->session),
                 has_series = ncl_series_checks_sync (self->series, self->session);
  const guint n_sweeps = applies ? view->n_sweeps : 0,
              n_axes = applies && scene->model->n > view->shows_all_up_to
                               && !ncl_phase_hides_axes (scene)
                           ? view->n_axes
                           : 0;

  self->syncing = TRUE;
  for (guint k = 0; k < 2; k++) {
    show_row (&self->sweeps[k], k < n_sweeps);
    show_row (&self->axes[k], k < n_axes);
    if (k < n_sweeps)
      sync_sweep (&self->sweeps[k], scene);
    if (k < n_axes)
      sync_axis (&self->axes[k], scene);
  }
  self->syncing = FALSE;
  gtk_widget_set_visible (GTK_WIDGET (self), n_sweeps + n_axes > 0 || has_sights || has_series);
}

static void
sweep_chosen_cb (Row *row)
{
  if (row->card->syncing)
    return;

  NclScene *scene = ncl_session_scene (row->card->session);
  const int parameter = parameter_at (scene->model, gtk_drop_down_get_selected (row->choice));
  ncl_scene_set_sweep (scene, row->index, ncl_scene_default_sweep (scene, parameter));
  ncl_session_changed (row->card->session);
}

static void
range_entered_cb (Row *row)
{
  NclScene *scene = ncl_session_scene (row->card->session);
  const NclSweep sweep = { scene->sweeps[row->index].parameter,
                           { ncl_number_entry_get (row->ends[0]),
                             ncl_number_entry_get (row->ends[1]) },
                           FALSE };
  GError *error = NULL;

  if (ncl_check_typed_range (sweep.range, sweep.parameter == NCL_SWEEP_DT, &error))
    ncl_scene_set_sweep (scene, row->index, sweep);
  ncl_session_conclude (row->card->session, error);
}

static void
axis_chosen_cb (Row *row)
{
  if (row->card->syncing)
    return;
  ncl_scene_set_axis (ncl_session_scene (row->card->session), row->index,
                      gtk_drop_down_get_selected (row->choice));
  ncl_session_changed (row->card->session);
}

static void
add_row (NclAxesCard *self, Row *row, guint index, int line, const char *label, GCallback chosen)
{
  *row = (Row){ self,
                index,
                g_object_new (GTK_TYPE_LABEL, "label", label, "xalign", 0.0, NULL),
                g_object_new (GTK_TYPE_DROP_DOWN, "hexpand", TRUE, NULL),
                { NULL, NULL } };
  gtk_grid_attach (GTK_GRID (self), row->label, 0, line, 1, 1);
  gtk_grid_attach (GTK_GRID (self), GTK_WIDGET (row->choice), 1, line, 1, 1);
  g_signal_connect_swapped (row->choice, "notify::selected", chosen, row);
}

static void
ncl_axes_card_dispose (GObject *object)
{
  NCL_AXES_CARD (object)->syncing = TRUE;
  G_OBJECT_CLASS (ncl_axes_card_parent_class)->dispose (object);
}

static void
ncl_axes_card_class_init (NclAxesCardClass *class)
{
  G_OBJECT_CLASS (class)->dispose = ncl_axes_card_dispose;
}

static void
ncl_axes_card_init (NclAxesCard *self)
{
  for (guint k = 0; k < 2; k++) {
    Row *row = &self->sweeps[k];

    /* Translators: the labels of two rows, which read "Vary a" and "and b" */
    add_row (self, row, k, (int)k, k == 0 ? _ ("Vary") : _ ("and"), G_CALLBACK (sweep_chosen_cb));
    ncl_widget_name (GTK_WIDGET (row->choice), TRUE, "%s",
                     k == 0 ? _ ("What varies across") : _ ("What varies upward"));
    for (guint end = 0; end < 2; end++) {
      row->ends[end] = g_object_new (NCL_TYPE_NUMBER_ENTRY, NULL);
      ncl_widget_name (GTK_WIDGET (row->ends[end]), TRUE, "%s",
                       end == 0 ? _ ("Lowest value") : _ ("Highest value"));
      gtk_grid_attach (GTK_GRID (self), GTK_WIDGET (row->ends[end]), 2 + (int)end, (int)k, 1, 1);
      g_signal_connect_swapped (row->ends[end], "entered", G_CALLBACK (range_entered_cb), row);
    }
    add_row (self, &self->axes[k], k, 2 + (int)k, "", G_CALLBACK (axis_chosen_cb));
    ncl_widget_name (GTK_WIDGET (self->axes[k].choice), FALSE, "%s",
                     k == 0 ? _ ("First variable shown") : _ ("Second variable shown"));
  }
  self->sights = g_object_new (NCL_TYPE_SIGHT_ROWS, NULL);
  gtk_grid_attach (GTK_GRID (self), GTK_WIDGET (self->sights), 0, 4, 2, 1);
  self->series = g_object_new (NCL_TYPE_SERIES_CHECKS, "hexpand", TRUE, NULL);
  gtk_grid_attach (GTK_GRID (self), GTK_WIDGET (self->series), 0, 5, 2, 1);
}

void
ncl_axes_card_bind (NclAxesCard *self, NclSession *session)
{
  self->session = session;
  ncl_follow (session, "changed", G_CALLBACK (sync_cb), self);
}
