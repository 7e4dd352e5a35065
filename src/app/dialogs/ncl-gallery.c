#include "ncl-gallery.h"

#include "ncl-open.h"
#include "ncl-picture.h"
#include "ncl-prose.h"
#include "ncl-recent.h"

#include <glib/gi18n.h>

#define THUMBNAIL_WIDTH 104
#define THUMBNAIL_HEIGHT 78
/* The key of the text by which a card is found. */
#define WORDS "ncl-words"

struct _NclGallery {
  AdwWindow parent;
  GCancellable *cancellable;

  AdwViewStack *pages;
  GtkSearchEntry *search;
  GtkBox *models, *figures, *lessons;
  GtkListBox *recent;
};

G_DEFINE_FINAL_TYPE (NclGallery, ncl_gallery, ADW_TYPE_WINDOW)

/* An item is read and drawn off the main thread. */
typedef struct {
  NclShelf shelf;
  char *id;
  int scale;
  NclScene *scene;
  cairo_surface_t *thumbnail;
} Item;

static void
free_item (gpointer data)
{
  Item *item = data;

  g_clear_pointer (&item->scene, ncl_scene_free);
  g_clear_pointer (&item->thumbnail, cairo_surface_destroy);
  g_free (item->id);
  g_free (item);
}

static void
load_in_thread (GTask *task, gpointer source G_GNUC_UNUSED, gpointer data,
                GCancellable *cancellable)
{
  const GPtrArray *items = data;

  for (guint k = 0; k < items->len && !g_cancellable_is_cancelled (cancellable); k++) {
    Item *item = items->pdata[k];

    item->scene = ncl_scene_open_builtin (item->shelf, item->id);
    item->thumbnail =
        ncl_thumbnail_new (item->scene, THUMBNAIL_WIDTH, THUMBNAIL_HEIGHT, item->scale);
  }
  g_task_return_boolean (task, TRUE);
}

static void
chosen_cb (NclGallery *self, GtkWidget *item)
{
  g_autofree char *what = g_strdup (gtk_widget_get_name (item));
  GtkWidget *parent = GTK_WIDGET (gtk_window_get_transient_for (GTK_WINDOW (self)));

  gtk_window_close (GTK_WINDOW (self));
  gtk_widget_activate_action (parent, "win.open-item", "^ay", what);
}

static GtkWidget *
new_card (Item *item)
{
  const NclScene *scene = item->scene;
  const NclLesson *lesson = scene->lesson;
  const char *title = lesson != NULL ? ncl_content_text (lesson->title) : ncl_scene_title (scene);
  g_autofree char *about = lesson != NULL
                               ? ncl_prose_to_text (ncl_content_text (lesson->texts->pdata[0]))
                               : g_strdup (ncl_content_text (scene->model->about));
  g_autoptr (GdkTexture) texture = ncl_texture_of (g_steal_pointer (&item->thumbnail));
  GtkWidget *picture =
      g_object_new (GTK_TYPE_PICTURE, "paintable", texture, "width-request", THUMBNAIL_WIDTH,
                    "height-request", THUMBNAIL_HEIGHT, "accessible-role",
                    GTK_ACCESSIBLE_ROLE_PRESENTATION, "valign", GTK_ALIGN_CENTER, "css-classes",
                    (const char *[]){ "thumbnail", NULL }, "overflow", GTK_OVERFLOW_HIDDEN, NULL);
  GtkWidget *grid = g_object_new (GTK_TYPE_GRID, "column-spacing", 10, "row-spacing", 2, NULL);
  GtkWidget *card = g_object_new (GTK_TYPE_FLOW_BOX_CHILD, "child", grid, "name", item->id, NULL);

  gtk_grid_attach (
      GTK_GRID (grid),
      g_object_new (ADW_TYPE_CLAMP, "child", picture, "maximum-size", THUMBNAIL_WIDTH, NULL), 0, 0,
      1, 2);
  gtk_grid_attach (GTK_GRID (grid),
                   g_object_new (GTK_TYPE_LABEL, "label", title, "xalign", 0.0, "wrap", TRUE,
                                 "max-width-chars", 16, "hexpand", TRUE, "css-classes",
                                 (const char *[]){ "heading", NULL }, NULL),
                   1, 0, 1, 1);
  gtk_grid_attach (GTK_GRID (grid),
                   g_object_new (GTK_TYPE_INSCRIPTION, "text", about, "min-lines", 3, "min-chars",
                                 20, "yalign", 0.0, "vexpand", TRUE, "text-overflow",
                                 GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_END, "css-classes",
                                 (const char *[]){ "caption", NULL }, NULL),
                   1, 1, 1, 1);
  g_object_set_data_full (
      G_OBJECT (card), WORDS,
      g_strjoin (" ", item->id, title, about, ncl_builtin_group (item->shelf, item->id), NULL),
      g_free);
  gtk_accessible_update_property (GTK_ACCESSIBLE (card), GTK_ACCESSIBLE_PROPERTY_LABEL, title,
                                  GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, about, -1);
  return card;
}

/* A shelf holds its groups, each a heading and then a box of cards; and last the words for when
 * nothing is found. */
static void
filter_shelf (GtkBox *shelf, const char *search)
{
  GtkWidget *nothing = gtk_widget_get_last_child (GTK_WIDGET (shelf));
  gboolean has_any = FALSE;

  for (GtkWidget *group = gtk_widget_get_first_child (GTK_WIDGET (shelf)); group != nothing;
       group = gtk_widget_get_next_sibling (group)) {
    gboolean matches = FALSE;

    for (GtkWidget *card = gtk_widget_get_first_child (gtk_widget_get_last_child (group));
         card != NULL; card = gtk_widget_get_next_sibling (card)) {
      gtk_widget_set_visible (
          card, g_str_match_string (search, g_object_get_data (G_OBJECT (card), WORDS), TRUE));
      matches |= gtk_widget_get_visible (card);
    }
    gtk_widget_set_visible (group, matches);
    has_any |= matches;
  }
  if (nothing != NULL)
    gtk_widget_set_visible (nothing, !has_any);
}

static void
filter_cb (NclGallery *self)
{
  GtkBox *const shelves[] = { self->models, self->figures, self->lessons };

  for (guint k = 0; k < G_N_ELEMENTS (shelves); k++)
    filter_shelf (shelves[k], gtk_editable_get_text (GTK_EDITABLE (self->search)));
}

/* A group without a title has no heading, and takes the name of its page. */
static GtkFlowBox *
add_group (NclGallery *self, GtkBox *shelf, const char *title)
{
  GtkWidget *group = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0),
            *page = gtk_widget_get_ancestor (GTK_WIDGET (shelf), GTK_TYPE_SCROLLED_WINDOW);
  GtkWidget *cards =
      g_object_new (GTK_TYPE_FLOW_BOX, "homogeneous", TRUE, "selection-mode", GTK_SELECTION_NONE,
                    "min-children-per-line", 3, "max-children-per-line", 3, "css-classes",
                    (const char *[]){ "gallery", NULL }, NULL);

  ncl_widget_name (
      cards, FALSE, "%s",
      title != NULL ? title
                    : adw_view_stack_page_get_title (adw_view_stack_get_page (self->pages, page)));
  g_signal_connect_swapped (cards, "child-activated", G_CALLBACK (chosen_cb), self);
  if (title != NULL)
    gtk_box_append (GTK_BOX (group),
                    g_object_new (GTK_TYPE_LABEL, "label", title, "xalign", 0.0, "margin-start", 18,
                                  "margin-top", 12, "css-classes",
                                  (const char *[]){ "title-4", NULL }, NULL));
  gtk_box_append (GTK_BOX (group), cards);
  gtk_box_append (shelf, group);
  return GTK_FLOW_BOX (cards);
}

static void
loaded_cb (GObject *source, GAsyncResult *result, gpointer data G_GNUC_UNUSED)
{
  NclGallery *self = NCL_GALLERY (source);
  const GPtrArray *items = g_task_get_task_data (G_TASK (result));
  const NclShelf shelf = ((const Item *)items->pdata[0])->shelf;
  GtkBox *const shelves[] = { [NCL_SHELF_MODELS] = self->models,
                              [NCL_SHELF_FIGURES] = self->figures,
                              [NCL_SHELF_LESSONS] = self->lessons };
  GtkFlowBox *cards = NULL;
  const char *last = NULL;

  if (!g_task_propagate_boolean (G_TASK (result), NULL))
    return;
  for (guint k = 0; k < items->len; k++) {
    const char *title = ncl_builtin_group (shelf, ((const Item *)items->pdata[k])->id);

    if (cards == NULL || g_strcmp0 (title, last) != 0)
      cards = add_group (self, shelves[shelf], title);
    last = title;
    gtk_flow_box_append (cards, new_card (items->pdata[k]));
  }
  gtk_box_append (shelves[shelf],
                  g_object_new (GTK_TYPE_LABEL, "label", _ ("Nothing here matches the search."),
                                "css-classes", (const char *[]){ "dim-label", "manual", NULL },
                                NULL));
  filter_cb (self);
}

static void
load_shelf (NclGallery *self, NclShelf shelf, int scale)
{
  g_auto (GStrv) ids = ncl_builtin_list (shelf);
  g_autoptr (GTask) task = g_task_new (self, self->cancellable, loaded_cb, NULL);
  GPtrArray *items = g_ptr_array_new_with_free_func (free_item);

  for (guint k = 0; ids[k] != NULL; k++)
    g_ptr_array_add (
        items, g_memdup2 (&(Item){ shelf, g_strdup (ids[k]), scale, NULL, NULL }, sizeof (Item)));
  g_task_set_task_data (task, items, (GDestroyNotify)g_ptr_array_unref);
  g_task_run_in_thread (task, load_in_thread);
}

static void
list_recent (NclGallery *self)
{
  g_auto (GStrv) paths = ncl_recent_list ();

  while (gtk_list_box_get_row_at_index (self->recent, 0) != NULL)
    gtk_list_box_remove (self->recent,
                         GTK_WIDGET (gtk_list_box_get_row_at_index (self->recent, 0)));
  for (guint k = 0; paths[k] != NULL; k++) {
    g_autofree char *name = g_filename_display_basename (paths[k]),
                    *whole = g_filename_display_name (paths[k]);
    g_autofree char *title = g_markup_escape_text (name, -1),
                    *subtitle = g_markup_escape_text (whole, -1);

    gtk_list_box_append (self->recent,
                         g_object_new (ADW_TYPE_ACTION_ROW, "title", title, "subtitle", subtitle,
                                       "activatable", TRUE, "name", paths[k], NULL));
  }
}

/* The button is named after the window's action. */
static void
forward_cb (NclGallery *self, GtkWidget *button)
{
  gtk_window_close (GTK_WINDOW (self));
  gtk_widget_activate_action (GTK_WIDGET (gtk_window_get_transient_for (GTK_WINDOW (self))),
                              gtk_widget_get_name (button), NULL);
}

static void
ncl_gallery_dispose (GObject *object)
{
  g_cancellable_cancel (NCL_GALLERY (object)->cancellable);
  g_clear_object (&NCL_GALLERY (object)->cancellable);
  G_OBJECT_CLASS (ncl_gallery_parent_class)->dispose (object);
}

static void
ncl_gallery_class_init (NclGalleryClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = ncl_gallery_dispose;
  gtk_widget_class_set_template_from_resource (widget_class, NCL_RESOURCE ("gallery.ui"));
  gtk_widget_class_bind_template_child (widget_class, NclGallery, pages);
  gtk_widget_class_bind_template_child (widget_class, NclGallery, search);
  gtk_widget_class_bind_template_child (widget_class, NclGallery, models);
  gtk_widget_class_bind_template_child (widget_class, NclGallery, figures);
  gtk_widget_class_bind_template_child (widget_class, NclGallery, lessons);
  gtk_widget_class_bind_template_child (widget_class, NclGallery, recent);
  gtk_widget_class_bind_template_callback (widget_class, chosen_cb);
  gtk_widget_class_bind_template_callback (widget_class, filter_cb);
  gtk_widget_class_bind_template_callback (widget_class, gtk_window_close);
  gtk_widget_class_bind_template_callback (widget_class, forward_cb);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
ncl_gallery_init (NclGallery *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->cancellable = g_cancellable_new ();
  gtk_search_entry_set_key_capture_widget (self->search, GTK_WIDGET (self));
}

GtkWindow *
ncl_gallery_new (GtkWindow *parent)
{
  NclGallery *self = g_object_new (NCL_TYPE_GALLERY, "transient-for", parent, NULL);

  for (NclShelf shelf = NCL_SHELF_MODELS; shelf <= NCL_SHELF_LESSONS; shelf++)
    load_shelf (self, shelf, gtk_widget_get_scale_factor (GTK_WIDGET (parent)));
  return GTK_WINDOW (self);
}

void
ncl_gallery_present (NclGallery *self, const char *page)
{
  list_recent (self);
  gtk_editable_set_text (GTK_EDITABLE (self->search), "");
  if (page != NULL)
    adw_view_stack_set_visible_child_name (self->pages, page);
  gtk_window_present (GTK_WINDOW (self));
}
