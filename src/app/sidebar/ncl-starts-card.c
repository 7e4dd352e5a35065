#include "ncl-starts-card.h"

#include "ncl-number-entry.h"
#include "ncl-pen.h"
#include "ncl-slider-menu.h"

#include <glib/gi18n.h>
#include <math.h>

typedef struct {
  NclStartsCard *card;
  guint variable;
  NclNumberEntry *start, *low, *high;
} Row;

struct _NclStartsCard {
  GtkBox parent;
  NclSession *session;
  char *names; /* of the variables that the rows are for */
  Row rows[NCL_MAX_VARIABLES];
  int n_rows;

  GtkLabel *counter;
  GtkGrid *grid;
};

G_DEFINE_FINAL_TYPE (NclStartsCard, ncl_starts_card, GTK_TYPE_BOX)

static void
start_entered_cb (Row *row, double value)
{
  NclScene *scene = ncl_session_scene (row->card->session);
  double state[NCL_MAX_VARIABLES];
  GError *error = NULL;

  if (row->variable >= scene->model->n || scene->starts->len == 0)
    return;
  ncl_scene_typical_start (scene, state);
  state[row->variable] = value;
  if (ncl_scene_check_state (scene, state, &error))
    ncl_scene_start (scene, scene->selected)[row->variable] = value;
  ncl_session_conclude (row->card->session, error);
}

static void
box_entered_cb (Row *row)
{
  NclScene *scene = ncl_session_scene (row->card->session);
  const NclRange range = { ncl_number_entry_get (row->low), ncl_number_entry_get (row->high) };
  GError *error = NULL;

  if (row->variable < scene->model->n && ncl_check_typed_range (range, FALSE, &error)) {
    scene->box[row->variable] = range;
    scene->zoom[row->variable] = (NclRange){ NAN, NAN };
    scene->box_chosen = TRUE;
  }
  ncl_session_conclude (row->card->session, error);
}

static NclNumberEntry *
add_entry (NclStartsCard *self, Row *row, int column, GCallback entered)
{
  NclNumberEntry *entry = g_object_new (NCL_TYPE_NUMBER_ENTRY, "hexpand", TRUE, NULL);

  gtk_grid_attach (self->grid, GTK_WIDGET (entry), column, (int)row->variable + 1, 1, 1);
  g_signal_connect_swapped (entry, "entered", entered, row);
  return entry;
}

static void
rebuild (NclStartsCard *self, const NclModel *model)
{
  for (; self->n_rows > 0; self->n_rows--)
    gtk_grid_remove_row (self->grid, self->n_rows);
  for (guint i = 0; i < model->n; i++) {
    const char *name = model->variables[i].name;
    g_autofree char *markup = ncl_name_markup (model->variables[i].label);
    GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", markup, "use-markup", TRUE, "xalign",
                                     0.0, "ellipsize", PANGO_ELLIPSIZE_END, "width-chars", 2,
                                     "max-width-chars", 6, NULL);
    Row *row = &self->rows[self->n_rows++];

    *row = (Row){ .card = self, .variable = i };
    gtk_widget_add_css_class (label, "math");
    gtk_grid_attach (self->grid, label, 0, (int)i + 1, 1, 1);
    row->start = add_entry (self, row, 1, G_CALLBACK (start_entered_cb));
    row->low = add_entry (self, row, 2, G_CALLBACK (box_entered_cb));
    row->high = add_entry (self, row, 3, G_CALLBACK (box_entered_cb));
    ncl_widget_name (GTK_WIDGET (row->start), FALSE, _ ("Start value of %s"), name);
    ncl_widget_name (GTK_WIDGET (row->low), FALSE, _ ("Lowest %s in the box"), name);
    ncl_widget_name (GTK_WIDGET (row->high), FALSE, _ ("Highest %s in the box"), name);
  }
}

static void
sync_cb (NclStartsCard *self)
{
  const NclScene *scene = ncl_session_scene (self->session);
  const guint count = ncl_scene_count_starts (scene);
  g_autofree char *counter =
      count > 0 ? g_strdup_printf (_ ("Start %u of %u"), scene->selected + 1, count)
                : g_strdup (_ ("No starts"));
  g_autoptr (GString) names = g_string_new (NULL);
  double start[NCL_MAX_VARIABLES];

  ncl_scene_typical_start (scene, start);

  for (guint i = 0; i < scene->model->n; i++)
    g_string_append_printf (names, "%s %s\n", scene->model->variables[i].name,
                            scene->model->variables[i].label);
  if (g_strcmp0 (names->str, self->names) != 0) {
    g_free (self->names);
    self->names = g_strdup (names->str);
    rebuild (self, scene->model);
  }
  if (!g_str_equal (counter, gtk_label_get_text (self->counter)))
    gtk_label_set_text (self->counter, counter);
  for (guint i = 0; i < scene->model->n; i++) {
    gtk_widget_set_sensitive (GTK_WIDGET (self->rows[i].start), count > 0);
    ncl_number_entry_set (self->rows[i].start, start[i]);
    ncl_number_entry_set (self->rows[i].low, scene->box[i].lo);
    ncl_number_entry_set (self->rows[i].high, scene->box[i].hi);
  }
}

static void
ncl_starts_card_finalize (GObject *object)
{
  g_free (NCL_STARTS_CARD (object)->names);
  G_OBJECT_CLASS (ncl_starts_card_parent_class)->finalize (object);
}

static void
ncl_starts_card_class_init (NclStartsCardClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = ncl_starts_card_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, NCL_RESOURCE ("starts-card.ui"));
  gtk_widget_class_bind_template_child (widget_class, NclStartsCard, counter);
  gtk_widget_class_bind_template_child (widget_class, NclStartsCard, grid);
}

static void
ncl_starts_card_init (NclStartsCard *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
ncl_starts_card_bind (NclStartsCard *self, NclSession *session)
{
  self->session = session;
  ncl_follow (session, "changed", G_CALLBACK (sync_cb), self);
}
