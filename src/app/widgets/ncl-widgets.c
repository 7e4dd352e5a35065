#include "ncl-widgets.h"

#include "ncl-name.h"

#include <glib/gi18n.h>

#define PRESENTING_MAGNIFICATION 1.5

void
ncl_widget_name (GtkWidget *widget, gboolean tooltip, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *name = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  gtk_accessible_update_property (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
  if (tooltip)
    gtk_widget_set_tooltip_text (widget, name);
}

void
ncl_widget_release_focus (GtkWidget *widget)
{
  GtkRoot *root = gtk_widget_get_root (widget);

  if (root != NULL && gtk_root_get_focus (root) != NULL
      && gtk_widget_is_ancestor (gtk_root_get_focus (root), widget))
    gtk_root_set_focus (root, NULL);
}

void
ncl_remove_children (GtkBox *box)
{
  ncl_widget_release_focus (GTK_WIDGET (box));
  while (gtk_widget_get_first_child (GTK_WIDGET (box)) != NULL)
    gtk_box_remove (box, gtk_widget_get_first_child (GTK_WIDGET (box)));
}

void
ncl_widget_drop_children (GtkWidget *widget)
{
  while (gtk_widget_get_first_child (widget) != NULL)
    gtk_widget_unparent (gtk_widget_get_first_child (widget));
}

GtkWidget *
ncl_note_new (const char *text, const char *style)
{
  return g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                       PANGO_WRAP_WORD_CHAR, "lines", 8, "ellipsize", PANGO_ELLIPSIZE_END,
                       "css-classes", (const char *[]){ style, NULL }, NULL);
}

void
ncl_drop_down_set (GtkDropDown *drop_down, const char *const *choices, guint selected)
{
  GListModel *model = gtk_drop_down_get_model (drop_down);
  gboolean same =
      model != NULL && g_list_model_get_n_items (model) == g_strv_length ((GStrv)choices);

  for (guint k = 0; same && choices[k] != NULL; k++)
    same = g_str_equal (choices[k], gtk_string_list_get_string (GTK_STRING_LIST (model), k));
  if (!same) {
    g_autoptr (GtkStringList) list = gtk_string_list_new (choices);
    gtk_drop_down_set_model (drop_down, G_LIST_MODEL (list));
  }
  gtk_drop_down_set_selected (drop_down, selected);
}

void
ncl_drop_down_set_variables (GtkDropDown *drop_down, const NclModel *model, guint selected)
{
  g_auto (GStrv) names = g_new0 (char *, model->n + 1);

  for (guint i = 0; i < model->n; i++)
    names[i] = ncl_name_plain (model->variables[i].label);
  ncl_drop_down_set (drop_down, (const char *const *)names, selected);
}

static void
set_up_choice_cb (GtkListItemFactory *factory G_GNUC_UNUSED, GtkListItem *item)
{
  gtk_list_item_set_child (
      item, g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END, NULL));
}

static void
bind_choice_cb (GtkListItemFactory *factory G_GNUC_UNUSED, GtkListItem *item)
{
  gtk_label_set_text (GTK_LABEL (gtk_list_item_get_child (item)),
                      gtk_string_object_get_string (gtk_list_item_get_item (item)));
}

void
ncl_drop_down_let_shrink (GtkDropDown *drop_down)
{
  g_autoptr (GtkListItemFactory) factory = gtk_signal_list_item_factory_new ();

  g_signal_connect (factory, "setup", G_CALLBACK (set_up_choice_cb), NULL);
  g_signal_connect (factory, "bind", G_CALLBACK (bind_choice_cb), NULL);
  gtk_drop_down_set_list_factory (drop_down, gtk_drop_down_get_factory (drop_down));
  gtk_drop_down_set_factory (drop_down, factory);
}

void
ncl_follow (NclSession *session, const char *signal, GCallback callback, gpointer object)
{
  g_object_set_data_full (object, "session", g_object_ref (session), g_object_unref);
  g_signal_connect_object (session, signal, callback, object, G_CONNECT_SWAPPED);
  ((void (*) (gpointer))callback) (object);
}

void
ncl_add_commands (GActionMap *window, const NclCommand *commands, guint count)
{
  for (const NclCommand *command = commands; command < commands + count; command++) {
    const GActionEntry entry = { command->name, NULL, command->parameter_type, command->state,
                                 .change_state = NULL };

    g_action_map_add_action_entries (window, &entry, 1, NULL);

    GAction *action = g_action_map_lookup_action (window, command->name);
    if (command->state != NULL)
      g_signal_connect (action, "change-state", G_CALLBACK (g_simple_action_set_state), NULL);
    g_signal_connect_swapped (action, command->state != NULL ? "change-state" : "activate",
                              command->run, command->subject != NULL ? command->subject : window);
  }
}

gboolean
ncl_widget_is_presented (GtkWidget *widget)
{
  GtkRoot *root = gtk_widget_get_root (widget);

  return root != NULL && gtk_widget_has_css_class (GTK_WIDGET (root), "presenting");
}

NclStyle
ncl_widget_style (GtkWidget *widget)
{
  AdwStyleManager *manager = adw_style_manager_get_default ();
  const gboolean presenting = ncl_widget_is_presented (widget);
  int dpi = 0;

  /* The desktop's "large text" setting raises the nominal resolution. */
  g_object_get (gtk_widget_get_settings (widget), "gtk-xft-dpi", &dpi, NULL);
  return ncl_style_new (adw_style_manager_get_dark (manager),
                        adw_style_manager_get_high_contrast (manager),
                        presenting ? PRESENTING_MAGNIFICATION : CLAMP (dpi / (96.0 * 1024), 1, 2));
}

GdkTexture *
ncl_texture_of (cairo_surface_t *image)
{
  const int height = cairo_image_surface_get_height (image);
  const gsize stride = (gsize)cairo_image_surface_get_stride (image);
  g_autoptr (GBytes) pixels =
      g_bytes_new_with_free_func (cairo_image_surface_get_data (image), stride * (gsize)height,
                                  (GDestroyNotify)cairo_surface_destroy, image);

  return gdk_memory_texture_new (cairo_image_surface_get_width (image), height, GDK_MEMORY_DEFAULT,
                                 pixels, stride);
}

void
ncl_alert (GtkWidget *parent, const char *heading, const char *message)
{
  GtkWidget *dialog =
      adw_message_dialog_new (GTK_WINDOW (gtk_widget_get_root (parent)), heading, message);

  adw_message_dialog_add_response (ADW_MESSAGE_DIALOG (dialog), "close", _ ("_Close"));
  adw_message_dialog_set_default_response (ADW_MESSAGE_DIALOG (dialog), "close");
  gtk_window_set_destroy_with_parent (GTK_WINDOW (dialog), TRUE);
  gtk_window_present (GTK_WINDOW (dialog));
}

/* A dialog that has closed lives on while it answers, and GTK would go on pointing it at a parent
 * that the answer destroys. */
static void
leave_parent_cb (GtkWindow *dialog)
{
  gtk_window_set_transient_for (dialog, NULL);
}

void
ncl_ask (GtkWindow *parent, const char *heading, const char *question, const NclAnswer *answers,
         GCallback answered)
{
  AdwMessageDialog *dialog =
      ADW_MESSAGE_DIALOG (adw_message_dialog_new (parent, heading, question));

  for (const NclAnswer *answer = answers; answer->id != NULL; answer++) {
    adw_message_dialog_add_response (dialog, answer->id, answer->label);
    adw_message_dialog_set_response_appearance (dialog, answer->id, answer->appearance);
    if (answer == answers || answer->appearance == ADW_RESPONSE_SUGGESTED)
      adw_message_dialog_set_default_response (dialog, answer->id);
  }
  adw_message_dialog_set_close_response (dialog, answers[0].id);
  gtk_window_set_destroy_with_parent (GTK_WINDOW (dialog), TRUE);
  g_signal_connect (dialog, "response", G_CALLBACK (leave_parent_cb), NULL);
  g_signal_connect_object (dialog, "response", answered, parent, G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}

static gboolean
thaw_cb (gpointer adjustment)
{
  g_object_thaw_notify (adjustment);
  return G_SOURCE_REMOVE;
}

void
ncl_snapshot_with_text (GtkWidget *widget, const GtkWidgetClass *parent_class, GtkScrollable *view,
                        GtkSnapshot *snapshot)
{
  GtkAdjustment *const adjustments[] = { gtk_scrollable_get_hadjustment (view),
                                         gtk_scrollable_get_vadjustment (view) };

  /* Not thawed here: a redraw that is asked for during a paint is lost, and with it every later one
   * of that widget. */
  for (guint k = 0; k < G_N_ELEMENTS (adjustments); k++) {
    g_object_freeze_notify (G_OBJECT (adjustments[k]));
    g_idle_add_full (G_PRIORITY_HIGH, thaw_cb, g_object_ref (adjustments[k]), g_object_unref);
  }
  parent_class->snapshot (widget, snapshot);
}
