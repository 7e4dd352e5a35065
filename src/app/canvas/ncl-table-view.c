#include "ncl-table-view.h"

#include <glib/gi18n.h>

#define HEIGHT 176

/* The list's items only stand for row numbers. Cells are refilled in place, so that a drag keeps
 * the scroll position and makes no widgets. */
struct _NclTableView {
  AdwBin parent;
  GtkColumnView *view;
  GtkStringList *rows;
  GPtrArray *table;
  GHashTable *cells; /* from each bound GtkListItem to its column */
};

G_DEFINE_FINAL_TYPE (NclTableView, ncl_table_view, ADW_TYPE_BIN)

static void
fill_cell (gpointer item, gpointer column, gpointer data)
{
  const NclTableView *self = data;
  const guint row = gtk_list_item_get_position (item) + 1;
  const GStrv texts = row > 0 && row < self->table->len ? self->table->pdata[row] : NULL;
  const char *text = texts != NULL && GPOINTER_TO_UINT (column) < g_strv_length (texts)
                         ? texts[GPOINTER_TO_UINT (column)]
                         : "";
  GtkLabel *label = GTK_LABEL (gtk_list_item_get_child (item));

  if (!g_str_equal (text, gtk_label_get_text (label)))
    gtk_label_set_text (label, text);
}

static void
setup_cb (GtkListItemFactory *factory G_GNUC_UNUSED, GtkListItem *item)
{
  gtk_list_item_set_child (item, g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, NULL));
}

static void
bind_cb (GtkListItemFactory *factory, GtkListItem *item, NclTableView *self)
{
  gpointer column = g_object_get_data (G_OBJECT (factory), "column");

  g_hash_table_insert (self->cells, item, column);
  fill_cell (item, column, self);
}

static void
unbind_cb (NclTableView *self, GtkListItem *item)
{
  g_hash_table_remove (self->cells, item);
}

static void
set_columns (NclTableView *self, const char *const *headings)
{
  GListModel *columns = gtk_column_view_get_columns (self->view);

  while (g_list_model_get_n_items (columns) > 0) {
    g_autoptr (GtkColumnViewColumn) column = g_list_model_get_item (columns, 0);
    gtk_column_view_remove_column (self->view, column);
  }
  for (guint k = 0; headings[k] != NULL; k++) {
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new ();

    g_object_set_data (G_OBJECT (factory), "column", GUINT_TO_POINTER (k));
    g_signal_connect (factory, "setup", G_CALLBACK (setup_cb), NULL);
    g_signal_connect (factory, "bind", G_CALLBACK (bind_cb), self);
    g_signal_connect_swapped (factory, "unbind", G_CALLBACK (unbind_cb), self);

    g_autoptr (GtkColumnViewColumn) column = gtk_column_view_column_new (headings[k], factory);
    gtk_column_view_column_set_expand (column, TRUE);
    gtk_column_view_append_column (self->view, column);
  }
}

void
ncl_table_view_show (NclTableView *self, GPtrArray *table)
{
  g_autoptr (GPtrArray) old = self->table;
  const guint shown = g_list_model_get_n_items (G_LIST_MODEL (self->rows)), wanted = table->len - 1;
  g_autofree const char **added = g_new0 (const char *, wanted + 1);

  self->table = g_ptr_array_ref (table);
  if (old == NULL || !g_strv_equal (old->pdata[0], table->pdata[0]))
    set_columns (self, table->pdata[0]);
  for (guint k = shown; k < wanted; k++)
    added[k - shown] = "";
  gtk_string_list_splice (self->rows, MIN (shown, wanted), shown - MIN (shown, wanted), added);
  g_hash_table_foreach (self->cells, fill_cell, self);
}

static void
ncl_table_view_finalize (GObject *object)
{
  NclTableView *self = NCL_TABLE_VIEW (object);

  g_clear_pointer (&self->table, g_ptr_array_unref);
  g_hash_table_unref (self->cells);
  G_OBJECT_CLASS (ncl_table_view_parent_class)->finalize (object);
}

static void
ncl_table_view_class_init (NclTableViewClass *class)
{
  G_OBJECT_CLASS (class)->finalize = ncl_table_view_finalize;
}

static void
ncl_table_view_init (NclTableView *self)
{
  self->cells = g_hash_table_new (NULL, NULL);
  self->rows = gtk_string_list_new (NULL);
  self->view = GTK_COLUMN_VIEW (
      gtk_column_view_new (GTK_SELECTION_MODEL (gtk_no_selection_new (G_LIST_MODEL (self->rows)))));
  gtk_column_view_set_reorderable (self->view, FALSE);
  gtk_widget_add_css_class (GTK_WIDGET (self->view), "data-table");
  ncl_widget_name (GTK_WIDGET (self->view), FALSE, _ ("Table"));
  adw_bin_set_child (ADW_BIN (self),
                     g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", self->view, "height-request",
                                   HEIGHT, "has-frame", TRUE, NULL));
}
