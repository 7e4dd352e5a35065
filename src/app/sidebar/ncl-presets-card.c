#include "ncl-presets-card.h"

#include <glib/gi18n.h>

struct _NclPresetsCard {
  GtkBox parent;
  NclSession *session;
  NclModel *model; /* that the rows were made for */
  GtkLabel *heading;
  GtkBox *rows; /* one for each preset */
};

G_DEFINE_FINAL_TYPE (NclPresetsCard, ncl_presets_card, GTK_TYPE_BOX)

static const NclPreset *
preset_at (const NclPresetsCard *self, guint index)
{
  return &g_array_index (self->model->presets, NclPreset, index);
}

static void
clicked_cb (GtkButton *button, NclPresetsCard *self)
{
  ncl_scene_apply_preset (
      ncl_session_scene (self->session),
      preset_at (self, GPOINTER_TO_UINT (g_object_get_data (G_OBJECT (button), "preset"))));
  ncl_session_changed (self->session);
}

static void
list_presets (NclPresetsCard *self)
{
  gboolean has_values = FALSE;

  ncl_box_clear (self->rows);
  for (guint k = 0; k < self->model->presets->len; k++) {
    const NclPreset *preset = preset_at (self, k);
    GtkWidget *row = ncl_note_new (ncl_content_text (preset->text), "body");

    if (preset->assignments->len > 0) {
      row = g_object_new (GTK_TYPE_TOGGLE_BUTTON, "child", row, "tooltip-text",
                          _ ("Apply these values"), NULL);
      ncl_widget_name (row, FALSE, _ ("Preset: %s"), preset->text);
      g_object_set_data (G_OBJECT (row), "preset", GUINT_TO_POINTER (k));
      g_signal_connect (row, "clicked", G_CALLBACK (clicked_cb), self);
      has_values = TRUE;
    }
    gtk_box_append (self->rows, row);
  }
  gtk_label_set_text (self->heading, has_values ? _ ("Presets") : _ ("Notes"));
  gtk_widget_set_visible (GTK_WIDGET (self), self->model->presets->len > 0);
}

static void
sync_cb (NclPresetsCard *self)
{
  const NclScene *scene = ncl_session_scene (self->session);

  if (scene->model != self->model) {
    g_clear_pointer (&self->model, ncl_model_unref);
    self->model = ncl_model_ref (scene->model);
    list_presets (self);
  }

  GtkWidget *row = gtk_widget_get_first_child (GTK_WIDGET (self->rows));
  for (guint k = 0; row != NULL; k++, row = gtk_widget_get_next_sibling (row))
    if (GTK_IS_TOGGLE_BUTTON (row))
      gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (row),
                                    ncl_scene_has_preset (scene, preset_at (self, k)));
}

static void
ncl_presets_card_finalize (GObject *object)
{
  NclPresetsCard *self = NCL_PRESETS_CARD (object);

  g_clear_object (&self->session);
  g_clear_pointer (&self->model, ncl_model_unref);
  G_OBJECT_CLASS (ncl_presets_card_parent_class)->finalize (object);
}

static void
ncl_presets_card_class_init (NclPresetsCardClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = ncl_presets_card_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, NCL_RESOURCE ("presets-card.ui"));
  gtk_widget_class_bind_template_child (widget_class, NclPresetsCard, heading);
  gtk_widget_class_bind_template_child (widget_class, NclPresetsCard, rows);
}

static void
ncl_presets_card_init (NclPresetsCard *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
ncl_presets_card_bind (NclPresetsCard *self, NclSession *session)
{
  self->session = g_object_ref (session);
  ncl_follow (session, "changed", G_CALLBACK (sync_cb), self);
}
