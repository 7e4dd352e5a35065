#include "ncl-starts-card.h"

#include "ncl-number-entry.h"
#include "ncl-number.h"
#include "ncl-pen.h"
#include "ncl-slider-menu.h"

#include <glib/gi18n.h>
#include <math.h>

typedef struct {
  NclStartsCard *card;
  guint variable;
  NclNumberEntry *start, *low, *high;
  GtkDropDown *domain;
} Row;

struct _NclStartsCard {
  GtkBox parent;
  NclSession *session;
  char *names; /* of the variables that the rows are for */
  Row rows[NCL_MAX_VARIABLES];
  int n_rows;
  gboolean syncing;

  GtkLabel *counter;
  GtkGrid *grid, *domains;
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

/* Emptying an end of a given side opens the side. Giving one end takes the other from the view. */
static void
box_entered_cb (Row *row, double value)
{
  NclScene *scene = ncl_session_scene (row->card->session);
  GError *error = NULL;

  if (row->variable >= scene->model->n)
    return;

  const NclRange shown = ncl_scene_extent (scene, NCL_FIT_STATES, row->variable);
  const double low = ncl_number_entry_get (row->low), high = ncl_number_entry_get (row->high);
  const NclRange range = { isnan (low) ? shown.lo : low, isnan (high) ? shown.hi : high };
  if (isnan (value))
    ncl_scene_set_side (scene, row->variable, NCL_NO_RANGE);
  else if (ncl_check_typed_range (range, FALSE, &error))
    ncl_scene_set_side (scene, row->variable, range);
  ncl_session_conclude (row->card->session, error);
}

static void
domain_chosen_cb (Row *row)
{
  NclScene *scene = ncl_session_scene (row->card->session);

  if (row->card->syncing || row->variable >= scene->model->n)
    return;
  ncl_scene_set_domain (scene, row->variable, gtk_drop_down_get_selected (row->domain));
  ncl_session_changed (row->card->session);
}

static void
add_domain (NclStartsCard *self, Row *row, const char *name)
{
  row->domain = g_object_new (GTK_TYPE_DROP_DOWN, "hexpand", TRUE, NULL);
  ncl_drop_down_let_shrink (row->domain);
  ncl_widget_name (GTK_WIDGET (row->domain), TRUE, _ ("What values of %s mean something"), name);
  gtk_grid_attach (self->domains, GTK_WIDGET (row->domain), 1, (int)row->variable, 1, 1);
  g_signal_connect_swapped (row->domain, "notify::selected", G_CALLBACK (domain_chosen_cb), row);
}

/* The first choice says what was found, unless the user has overridden that. */
static const char *
name_automatic (const NclScene *scene, const NclScope *scope, guint variable)
{
  if (scope == NULL || scene->domains[variable] != NCL_DOMAIN_AUTO)
    return _ ("Automatic");
  if (isfinite (scope->domain[variable].hi))
    return _ ("Automatic: from 0 up to a limit");
  return ncl_is_population (scope, variable) ? _ ("Automatic: a population")
                                             : _ ("Automatic: any value");
}

static void
sync_found_cb (NclStartsCard *self)
{
  const NclScene *scene = ncl_session_scene (self->session);

  self->syncing = TRUE;
  for (guint i = 0; i < MIN (scene->model->n, (guint)self->n_rows); i++) {
    const NclRange shown = ncl_scene_extent (scene, NCL_FIT_STATES, i);

    ncl_number_entry_allow_empty (self->rows[i].low, ncl_number_plain (shown.lo, 4).text);
    ncl_number_entry_allow_empty (self->rows[i].high, ncl_number_plain (shown.hi, 4).text);
    ncl_drop_down_set (self->rows[i].domain,
                       (const char *[]){ [NCL_DOMAIN_AUTO] = name_automatic (
                                             scene, ncl_session_scope (self->session), i),
                                         [NCL_DOMAIN_ANY] = _ ("Any value"),
                                         [NCL_DOMAIN_POSITIVE] = _ ("A population: 0 or more"),
                                         [NCL_DOMAIN_PROPORTION] = _ ("A proportion: 0 to 1"),
                                         NULL },
                       scene->domains[i]);
  }
  self->syncing = FALSE;
}

static NclNumberEntry *
add_entry (NclStartsCard *self, Row *row, int column, GCallback entered)
{
  NclNumberEntry *entry = g_object_new (NCL_TYPE_NUMBER_ENTRY, "hexpand", TRUE, NULL);

  gtk_grid_attach (self->grid, GTK_WIDGET (entry), column, (int)row->variable + 1, 1, 1);
  g_signal_connect_swapped (entry, "entered", entered, row);
  return entry;
}

static GtkWidget *
new_label (const NclVariable *variable)
{
  g_autofree char *markup = ncl_name_markup (variable->label);
  GtkWidget *label =
      g_object_new (GTK_TYPE_LABEL, "label", markup, "use-markup", TRUE, "xalign", 0.0, "ellipsize",
                    PANGO_ELLIPSIZE_END, "width-chars", 2, "max-width-chars", 6, NULL);

  gtk_widget_add_css_class (label, "math");
  return label;
}

static void
rebuild (NclStartsCard *self, const NclModel *model)
{
  self->syncing = TRUE;
  for (; self->n_rows > 0; self->n_rows--) {
    gtk_grid_remove_row (self->grid, self->n_rows);
    gtk_grid_remove_row (self->domains, self->n_rows - 1);
  }
  for (guint i = 0; i < model->n; i++) {
    const char *name = model->variables[i].name;
    Row *row = &self->rows[self->n_rows++];

    *row = (Row){ .card = self, .variable = i };
    gtk_grid_attach (self->grid, new_label (&model->variables[i]), 0, (int)i + 1, 1, 1);
    gtk_grid_attach (self->domains, new_label (&model->variables[i]), 0, (int)i, 1, 1);
    row->start = add_entry (self, row, 1, G_CALLBACK (start_entered_cb));
    row->low = add_entry (self, row, 2, G_CALLBACK (box_entered_cb));
    row->high = add_entry (self, row, 3, G_CALLBACK (box_entered_cb));
    ncl_widget_name (GTK_WIDGET (row->start), FALSE, _ ("Start value of %s"), name);
    ncl_widget_name (GTK_WIDGET (row->low), FALSE, _ ("Lowest %s in the box"), name);
    ncl_widget_name (GTK_WIDGET (row->high), FALSE, _ ("Highest %s in the box"), name);
    add_domain (self, row, name);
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
  gtk_label_set_text (self->counter, counter);
  sync_found_cb (self);
  for (guint i = 0; i < scene->model->n; i++) {
    gtk_widget_set_sensitive (GTK_WIDGET (self->rows[i].start), count > 0);
    ncl_number_entry_set (self->rows[i].start, start[i]);
    ncl_number_entry_set (self->rows[i].low, scene->box[i].lo);
    ncl_number_entry_set (self->rows[i].high, scene->box[i].hi);
  }
}

static void
ncl_starts_card_dispose (GObject *object)
{
  NCL_STARTS_CARD (object)->syncing = TRUE;
  NCL_STARTS_CARD (object)->n_rows = 0;
  G_OBJECT_CLASS (ncl_starts_card_parent_class)->dispose (object);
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

  G_OBJECT_CLASS (class)->dispose = ncl_starts_card_dispose;
  G_OBJECT_CLASS (class)->finalize = ncl_starts_card_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, NCL_RESOURCE ("starts-card.ui"));
  gtk_widget_class_bind_template_child (widget_class, NclStartsCard, counter);
  gtk_widget_class_bind_template_child (widget_class, NclStartsCard, grid);
  gtk_widget_class_bind_template_child (widget_class, NclStartsCard, domains);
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
  ncl_follow (session, "drawn", G_CALLBACK (sync_found_cb), self);
}
