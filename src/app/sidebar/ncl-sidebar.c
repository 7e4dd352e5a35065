#include "ncl-sidebar.h"

#include "ncl-axes-card.h"
#include "ncl-axis-rows.h"
#include "ncl-open.h"
#include "ncl-run-card.h"
#include "ncl-slider-row.h"
#include "ncl-starts-card.h"
#include "ncl-typeset-view.h"
#include "ncl-typeset.h"

#include <glib/gi18n.h>

#define MAX_WARNINGS_SHOWN 5

struct _NclSidebar {
  AdwBin parent;
  NclSession *session;
  NclModel *model; /* that the widgets were made for */
  char *conserved; /* the rows under the equations, as text */
  gboolean syncing;
  guint64 listed_layers;
  GtkWidget *checks[NCL_N_LAYERS];

  NclTypesetView *equations;
  NclRunCard *run;
  NclAxesCard *axes;
  NclAxisRows *axis_rows;
  NclStartsCard *starts;
  GtkBox *parameters, *warnings, *presets;
  GtkLabel *source, *presets_heading;
  GtkWidget *parameters_heading, *layers_heading;
  GtkGrid *layers;
};

G_DEFINE_FINAL_TYPE (NclSidebar, ncl_sidebar, ADW_TYPE_BIN)

static void
mend_cb (NclSidebar *self)
{
  const NclScene *scene = ncl_session_scene (self->session);
  const NclMend mend = scene->model->mend;
  const char *text = scene->model->text;

  if (mend.text == NULL || scene->draft != NULL)
    return;

  g_autofree char *mended =
      g_strdup_printf ("%.*s%s%s", (int)mend.span.start, text, mend.text, text + mend.span.end);
  g_autoptr (NclModel) model = ncl_model_parse (mended, NULL);
  if (model != NULL)
    ncl_session_replace (self->session, ncl_scene_adopt (scene, model));
}

static void
list_warnings (NclSidebar *self, const NclScene *scene)
{
  g_autoptr (GArray) warnings = ncl_scene_list_warnings (scene);

  ncl_remove_children (self->warnings);
  gtk_widget_set_visible (GTK_WIDGET (self->warnings), warnings->len > 0);
  for (guint k = 0; k < MIN (warnings->len, MAX_WARNINGS_SHOWN); k++) {
    const NclWarning *warning = &g_array_index (warnings, NclWarning, k);
    g_autofree char *text = g_strdup_printf (_ ("Line %u: %s"), warning->line, warning->message);

    gtk_box_append (self->warnings, ncl_note_new (text, "body"));
  }
  if (scene->model->mend.text != NULL) {
    g_autofree char *label = g_strdup_printf (_ ("Write %s"), scene->model->mend.text);
    GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "child", ncl_note_new (label, "heading"),
                                      "halign", GTK_ALIGN_START, NULL);

    ncl_widget_name (button, FALSE, "%s", label);
    g_signal_connect_swapped (button, "clicked", G_CALLBACK (mend_cb), self);
    gtk_box_append (self->warnings, button);
  }
}

static const NclPreset *
preset_at (const NclSidebar *self, guint index)
{
  return &g_array_index (self->model->presets, NclPreset, index);
}

static void
preset_clicked_cb (GtkButton *button, NclSidebar *self)
{
  ncl_scene_apply_preset (
      ncl_session_scene (self->session),
      preset_at (self, GPOINTER_TO_UINT (g_object_get_data (G_OBJECT (button), "preset"))));
  ncl_session_changed (self->session);
}

static void
list_presets (NclSidebar *self)
{
  gboolean has_values = FALSE;

  ncl_remove_children (self->presets);
  for (guint k = 0; k < self->model->presets->len; k++) {
    const NclPreset *preset = preset_at (self, k);
    GtkWidget *row = ncl_note_new (ncl_content_text (preset->text), "body");

    if (preset->assignments->len > 0) {
      row = g_object_new (GTK_TYPE_TOGGLE_BUTTON, "child", row, "tooltip-text",
                          _ ("Apply these values"), NULL);
      ncl_widget_name (row, FALSE, _ ("Preset: %s"), preset->text);
      g_object_set_data (G_OBJECT (row), "preset", GUINT_TO_POINTER (k));
      g_signal_connect (row, "clicked", G_CALLBACK (preset_clicked_cb), self);
      has_values = TRUE;
    }
    gtk_box_append (self->presets, row);
  }
  gtk_label_set_text (self->presets_heading, has_values ? _ ("Presets") : _ ("Notes"));
  gtk_widget_set_visible (gtk_widget_get_parent (GTK_WIDGET (self->presets)),
                          self->model->presets->len > 0);
}

static void
layer_toggled_cb (GtkCheckButton *check, NclSidebar *self)
{
  if (self->syncing)
    return;
  ncl_scene_show (ncl_session_scene (self->session),
                  GPOINTER_TO_UINT (g_object_get_data (G_OBJECT (check), "layer")),
                  gtk_check_button_get_active (check));
  ncl_session_changed (self->session);
}

static void
sync_layers (NclSidebar *self, const NclScene *scene)
{
  guint64 listed = 0;
  int place = 0;

  for (NclLayer layer = 0; layer < NCL_N_LAYERS; layer++)
    listed |= ncl_layer_applies (scene, layer) ? NCL_BIT (layer) : 0;
  self->syncing = TRUE;
  for (NclLayer layer = 0; layer < NCL_N_LAYERS; layer++) {
    GtkWidget *check = self->checks[layer];

    gtk_check_button_set_active (GTK_CHECK_BUTTON (check), ncl_scene_shows (scene, layer));
    if (listed == self->listed_layers)
      continue;
    gtk_widget_set_visible (check, ncl_layer_applies (scene, layer));
    g_object_set (gtk_layout_manager_get_layout_child (
                      gtk_widget_get_layout_manager (GTK_WIDGET (self->layers)), check),
                  "column", place % 2, "row", place / 2, NULL);
    place += ncl_layer_applies (scene, layer);
  }
  self->syncing = FALSE;
  self->listed_layers = listed;
  gtk_widget_set_visible (self->layers_heading, listed != 0);
}

/* The equations are set anew only if what they conserve has changed. */
static void
drawn_cb (NclSidebar *self)
{
  const NclResults *results = ncl_session_results (self->session);

  if (results == NULL || results->scene->model != self->model || results->truth.baseline == NULL)
    return;

  g_autoptr (GPtrArray) rows = g_ptr_array_new_with_free_func ((GDestroyNotify)ncl_notation_free);
  ncl_equations_add_invariants (rows, results->truth.baseline->invariants);

  g_autofree char *conserved = ncl_notation_to_text (rows);
  if (g_str_equal (conserved, self->conserved != NULL ? self->conserved : ""))
    return;
  g_free (self->conserved);
  self->conserved = g_steal_pointer (&conserved);

  GPtrArray *equations = ncl_equations_of_model (self->model);
  g_ptr_array_extend_and_steal (equations, g_steal_pointer (&rows));
  ncl_typeset_view_set_equations (self->equations, equations);
}

static void
show_model (NclSidebar *self, const NclScene *scene)
{
  g_clear_pointer (&self->model, ncl_model_unref);
  g_clear_pointer (&self->conserved, g_free);
  self->model = ncl_model_ref (scene->model);
  ncl_typeset_view_set_equations (self->equations, ncl_equations_of_model (self->model));
  ncl_slider_rows_fill (self->parameters, self->session, FALSE);
  gtk_widget_set_visible (self->parameters_heading,
                          gtk_widget_get_first_child (GTK_WIDGET (self->parameters)) != NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->parameters),
                          gtk_widget_get_visible (self->parameters_heading));
  list_warnings (self, scene);
  gtk_label_set_text (self->source, self->model->source);
  gtk_widget_set_visible (GTK_WIDGET (self->source), self->model->source != NULL);
  list_presets (self);
}

static void
sync_cb (NclSidebar *self)
{
  const NclScene *scene = ncl_session_scene (self->session);

  sync_layers (self, scene);
  if (scene->model != self->model)
    show_model (self, scene);

  GtkWidget *row = gtk_widget_get_first_child (GTK_WIDGET (self->presets));
  for (guint k = 0; row != NULL; k++, row = gtk_widget_get_next_sibling (row))
    if (GTK_IS_TOGGLE_BUTTON (row))
      gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (row),
                                    ncl_scene_has_preset (scene, preset_at (self, k)));
}

static void
ncl_sidebar_finalize (GObject *object)
{
  NclSidebar *self = NCL_SIDEBAR (object);

  g_clear_pointer (&self->model, ncl_model_unref);
  g_free (self->conserved);
  G_OBJECT_CLASS (ncl_sidebar_parent_class)->finalize (object);
}

static void
ncl_sidebar_class_init (NclSidebarClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = ncl_sidebar_finalize;
  g_type_ensure (NCL_TYPE_TYPESET_VIEW);
  g_type_ensure (NCL_TYPE_RUN_CARD);
  g_type_ensure (NCL_TYPE_AXES_CARD);
  g_type_ensure (NCL_TYPE_AXIS_ROWS);
  g_type_ensure (NCL_TYPE_STARTS_CARD);
  gtk_widget_class_set_template_from_resource (widget_class, NCL_RESOURCE ("sidebar.ui"));
  gtk_widget_class_bind_template_child (widget_class, NclSidebar, equations);
  gtk_widget_class_bind_template_child (widget_class, NclSidebar, run);
  gtk_widget_class_bind_template_child (widget_class, NclSidebar, axes);
  gtk_widget_class_bind_template_child (widget_class, NclSidebar, starts);
  gtk_widget_class_bind_template_child (widget_class, NclSidebar, parameters);
  gtk_widget_class_bind_template_child (widget_class, NclSidebar, presets);
  gtk_widget_class_bind_template_child (widget_class, NclSidebar, presets_heading);
  gtk_widget_class_bind_template_child (widget_class, NclSidebar, source);
  gtk_widget_class_bind_template_child (widget_class, NclSidebar, warnings);
  gtk_widget_class_bind_template_child (widget_class, NclSidebar, parameters_heading);
  gtk_widget_class_bind_template_child (widget_class, NclSidebar, layers_heading);
  gtk_widget_class_bind_template_child (widget_class, NclSidebar, layers);
  gtk_widget_class_bind_template_child (widget_class, NclSidebar, axis_rows);
}

static void
ncl_sidebar_init (NclSidebar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->listed_layers = G_MAXUINT64;
  for (NclLayer layer = 0; layer < NCL_N_LAYERS; layer++) {
    GtkWidget *check = self->checks[layer] =
        gtk_check_button_new_with_label (_ (ncl_layers[layer]->title));

    gtk_widget_set_tooltip_text (check, _ (ncl_layers[layer]->about));
    g_object_set_data (G_OBJECT (check), "layer", GUINT_TO_POINTER (layer));
    g_signal_connect (check, "toggled", G_CALLBACK (layer_toggled_cb), self);
    gtk_grid_attach (self->layers, check, 0, (int)layer, 1, 1);
  }
}

void
ncl_sidebar_bind (NclSidebar *self, NclSession *session)
{
  self->session = session;
  ncl_run_card_bind (self->run, session);
  ncl_axes_card_bind (self->axes, session);
  ncl_axis_rows_bind (self->axis_rows, session);
  ncl_starts_card_bind (self->starts, session);
  ncl_follow (session, "changed", G_CALLBACK (sync_cb), self);
  ncl_follow (session, "drawn", G_CALLBACK (drawn_cb), self);
}
