#include "ncl-series-checks.h"

#include "ncl-name.h"

#include <glib/gi18n.h>

/* An array of `aux` quantities can have thousands of members. */
#define MOST_CHECKS 128
#define NAME_WIDTH 16

struct _NclSeriesChecks {
  AdwBin parent;
  NclSession *session;
  GtkFlowBox *box;
  GtkCheckButton *checks[MOST_CHECKS];
  gboolean syncing;
};

G_DEFINE_FINAL_TYPE (NclSeriesChecks, ncl_series_checks, ADW_TYPE_BIN)

static void
toggled_cb (NclSeriesChecks *self, GtkCheckButton *check)
{
  GError *error = NULL;

  if (self->syncing)
    return;
  for (guint k = 0; k < MOST_CHECKS; k++)
    if (self->checks[k] == check)
      ncl_scene_plot_series (ncl_session_scene (self->session), k,
                             gtk_check_button_get_active (check), &error);
  ncl_series_checks_sync (self, self->session);
  ncl_session_conclude (self->session, error);
}

static GtkCheckButton *
add_check (NclSeriesChecks *self)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_MIDDLE,
                                   "max-width-chars", NAME_WIDTH, "xalign", 0.0, NULL);
  GtkWidget *check = g_object_new (GTK_TYPE_CHECK_BUTTON, "child", label, NULL);

  gtk_flow_box_append (self->box, check);
  gtk_widget_set_focusable (gtk_widget_get_parent (check), FALSE);
  g_signal_connect_swapped (check, "toggled", G_CALLBACK (toggled_cb), self);
  return GTK_CHECK_BUTTON (check);
}

static void
sync_check (GtkCheckButton *check, const NclScene *scene, guint own)
{
  g_autofree char *name = ncl_name_plain (ncl_model_series_label (scene->model, own));
  GtkLabel *label = GTK_LABEL (gtk_check_button_get_child (check));
  guint series[NCL_MAX_SERIES];
  gboolean is_plotted = FALSE;

  if (!g_str_equal (name, gtk_label_get_text (label))) {
    gtk_label_set_text (label, name);
    ncl_widget_name (GTK_WIDGET (check), TRUE, _ ("Plot %s against time"), name);
  }
  for (guint k = ncl_scene_series (scene, series); k-- > 0;)
    is_plotted |= series[k] == own;
  gtk_check_button_set_active (check, is_plotted);
}

gboolean
ncl_series_checks_sync (NclSeriesChecks *self, NclSession *session)
{
  const NclScene *scene = ncl_session_scene (session);
  const gboolean is_used = ncl_layer_applies (scene, NCL_LAYER_TOGETHER);
  const guint count = ncl_model_count_series (scene->model);

  self->session = session;
  self->syncing = TRUE;
  for (guint k = 0; k < MOST_CHECKS && is_used; k++) {
    if (k < count && self->checks[k] == NULL)
      self->checks[k] = add_check (self);
    if (k < count)
      sync_check (self->checks[k], scene, k);
    if (self->checks[k] != NULL)
      gtk_widget_set_visible (gtk_widget_get_parent (GTK_WIDGET (self->checks[k])), k < count);
  }
  self->syncing = FALSE;
  gtk_widget_set_visible (GTK_WIDGET (self), is_used);
  return is_used;
}

static void
ncl_series_checks_class_init (NclSeriesChecksClass *class G_GNUC_UNUSED)
{
}

static void
ncl_series_checks_init (NclSeriesChecks *self)
{
  self->box = g_object_new (GTK_TYPE_FLOW_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
  ncl_widget_name (GTK_WIDGET (self->box), FALSE, "%s", _ ("What is plotted against time"));
  adw_bin_set_child (ADW_BIN (self), GTK_WIDGET (self->box));
}
