#include "ncl-scheme-menu.h"

#include "ncl-map.h"

/* In pixels: most of a laptop's screen. */
#define TALLEST 600

static GtkWidget *
add_label (GtkWidget *row, const char *first_class, const char *second_class)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "css-classes",
                                   (const char *[]){ first_class, second_class, NULL }, NULL);

  gtk_box_append (GTK_BOX (row), label);
  return label;
}

static void
bind_cb (GtkListItemFactory *factory G_GNUC_UNUSED, GtkListItem *item)
{
  GObject *choice = gtk_list_item_get_item (item);
  const char *heading = g_object_get_data (choice, "heading");
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_VERTICAL, 4),
            *line = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 12);

  if (heading != NULL)
    gtk_label_set_text (GTK_LABEL (add_label (row, "caption-heading", "accent")), heading);
  gtk_box_append (GTK_BOX (row), line);

  GtkWidget *title = add_label (line, NULL, NULL);
  gtk_label_set_text (GTK_LABEL (title), gtk_string_object_get_string (GTK_STRING_OBJECT (choice)));
  gtk_label_set_width_chars (GTK_LABEL (title), 16);
  gtk_label_set_text (GTK_LABEL (add_label (line, "caption", "dim-label")),
                      g_object_get_data (choice, "keeps"));
  gtk_list_item_set_child (item, row);
}

static GtkWidget *
find_scroller (GtkWidget *widget)
{
  GtkWidget *found = GTK_IS_SCROLLED_WINDOW (widget) ? widget : NULL;

  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL && found == NULL;
       child = gtk_widget_get_next_sibling (child))
    found = find_scroller (child);
  return found;
}

void
ncl_scheme_menu_attach (GtkDropDown *drop_down)
{
  g_autoptr (GtkListItemFactory) factory = gtk_signal_list_item_factory_new ();
  GtkWidget *scroller = find_scroller (GTK_WIDGET (drop_down));

  g_signal_connect (factory, "bind", G_CALLBACK (bind_cb), NULL);
  gtk_drop_down_set_list_factory (drop_down, factory);
  gtk_widget_add_css_class (GTK_WIDGET (drop_down), "schemes");
  if (scroller != NULL)
    gtk_scrolled_window_set_max_content_height (GTK_SCROLLED_WINDOW (scroller), TALLEST);
}

static gboolean
offers (GListModel *choices, const NclModel *model, GStrv names)
{
  gboolean same = choices != NULL && g_list_model_get_n_items (choices) == g_strv_length (names);

  for (guint k = 0; same && names[k] != NULL; k++) {
    g_autoptr (GtkStringObject) choice = g_list_model_get_item (choices, k);

    same = g_str_equal (gtk_string_object_get_string (choice), ncl_scheme_title (model, names[k]))
           && g_str_equal (g_object_get_data (G_OBJECT (choice), "keeps"),
                           ncl_scheme_keeps (model, names[k]));
  }
  return same;
}

void
ncl_scheme_menu_set (GtkDropDown *drop_down, const NclModel *model, const char *selected)
{
  g_auto (GStrv) names = selected != NULL ? ncl_scheme_list (model) : g_new0 (char *, 1);

  if (!offers (gtk_drop_down_get_model (drop_down), model, names)) {
    g_autoptr (GListStore) choices = g_list_store_new (GTK_TYPE_STRING_OBJECT);

    for (guint k = 0; names[k] != NULL; k++) {
      g_autoptr (GtkStringObject) choice =
          gtk_string_object_new (ncl_scheme_title (model, names[k]));

      g_object_set_data_full (G_OBJECT (choice), "heading",
                              g_strdup (ncl_scheme_heading (names[k])), g_free);
      g_object_set_data_full (G_OBJECT (choice), "keeps",
                              g_strdup (ncl_scheme_keeps (model, names[k])), g_free);
      g_list_store_append (choices, choice);
    }
    gtk_drop_down_set_model (drop_down, G_LIST_MODEL (choices));
  }
  for (guint k = 0; names[k] != NULL; k++)
    if (g_strcmp0 (names[k], selected) == 0)
      gtk_drop_down_set_selected (drop_down, k);
}
