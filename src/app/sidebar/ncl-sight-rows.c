#include "ncl-sight-rows.h"

#include "ncl-number-entry.h"
#include "ncl-number.h"

#include <glib/gi18n.h>

/* A first level is round to about this share of the view. */
#define LEVEL_GRAIN 0.02

struct _NclSightRows {
  GtkGrid parent;
  NclSession *session;
  gboolean syncing;
  GtkDropDown *axes[3], *variable, *kind;
  NclNumberEntry *level;
};

G_DEFINE_FINAL_TYPE (NclSightRows, ncl_sight_rows, GTK_TYPE_GRID)

enum { CUT_LINE = 3, N_COLUMNS = 4 };

static void
show_line (NclSightRows *self, int line, gboolean shown)
{
  for (int column = 0; column < N_COLUMNS; column++)
    gtk_widget_set_visible (gtk_grid_get_child_at (GTK_GRID (self), column, line), shown);
}

static void
sync_cut (NclSightRows *self, const NclScene *scene)
{
  /* Translators: after a variable, as in "Section: z peaks" and "Section: z rises to 27" */
  const char *const kinds[] = { _ ("peaks"), _ ("rises to"), _ ("falls to"), NULL };

  ncl_drop_down_set_variables (self->variable, scene->model, scene->cut.variable);
  ncl_drop_down_set (self->kind, kinds, scene->cut.kind);
  ncl_number_entry_set (self->level, scene->cut.level);
  gtk_widget_set_sensitive (GTK_WIDGET (self->level), scene->cut.kind != NCL_CUT_MAXIMA);
}

gboolean
ncl_sight_rows_sync (NclSightRows *self, NclSession *session)
{
  const NclScene *scene = ncl_session_scene (session);
  const gboolean is_solid = ncl_layer_is_drawn (scene, NCL_LAYER_3D),
                 has_cut =
                     scene->model->autonomous && ncl_layer_is_drawn (scene, NCL_LAYER_SECTION);

  self->session = session;
  gtk_widget_set_visible (GTK_WIDGET (self), is_solid || has_cut);
  if (!is_solid && !has_cut)
    return FALSE;
  self->syncing = TRUE;
  for (int k = 0; k < CUT_LINE; k++) {
    show_line (self, k, is_solid);
    if (is_solid)
      ncl_drop_down_set_variables (self->axes[k], scene->model, scene->solid_axes[k]);
  }
  show_line (self, CUT_LINE, has_cut);
  if (has_cut)
    sync_cut (self, scene);
  self->syncing = FALSE;
  return TRUE;
}

static void
axis_chosen_cb (NclSightRows *self, GParamSpec *property G_GNUC_UNUSED, GtkDropDown *choice)
{
  if (self->syncing)
    return;
  for (guint k = 0; k < G_N_ELEMENTS (self->axes); k++)
    if (self->axes[k] == choice)
      ncl_scene_set_solid_axis (ncl_session_scene (self->session), k,
                                gtk_drop_down_get_selected (choice));
  ncl_session_changed (self->session);
}

/* A plane across another variable, or a first one, goes through the middle of the view. */
static void
cut_chosen_cb (NclSightRows *self)
{
  if (self->syncing)
    return;

  NclScene *scene = ncl_session_scene (self->session);
  NclCut cut = { gtk_drop_down_get_selected (self->kind),
                 gtk_drop_down_get_selected (self->variable), scene->cut.level };
  const NclRange view = ncl_scene_view_range (scene, cut.variable);
  const double grain = ncl_number_nice (LEVEL_GRAIN * ncl_range_width (view));

  if ((cut.variable != scene->cut.variable || scene->cut.kind == NCL_CUT_MAXIMA)
      && isfinite (grain))
    cut.level = ncl_number_round (grain * round (ncl_range_at (view, 0.5) / grain), 12);
  scene->cut = cut;
  ncl_session_changed (self->session);
}

static void
level_entered_cb (NclSightRows *self)
{
  ncl_session_scene (self->session)->cut.level =
      CLAMP (ncl_number_entry_get (self->level), -NCL_LARGEST_VALUE, NCL_LARGEST_VALUE);
  ncl_session_changed (self->session);
}

static GtkDropDown *
add_choice (NclSightRows *self, int column, int line, const char *name, GCallback chosen)
{
  GtkDropDown *choice = g_object_new (GTK_TYPE_DROP_DOWN, "hexpand", TRUE, NULL);

  ncl_widget_name (GTK_WIDGET (choice), FALSE, "%s", name);
  gtk_grid_attach (GTK_GRID (self), GTK_WIDGET (choice), column, line,
                   line < CUT_LINE ? N_COLUMNS - 1 : 1, 1);
  g_signal_connect_swapped (choice, "notify::selected", chosen, self);
  return choice;
}

static void
ncl_sight_rows_dispose (GObject *object)
{
  NCL_SIGHT_ROWS (object)->syncing = TRUE;
  G_OBJECT_CLASS (ncl_sight_rows_parent_class)->dispose (object);
}

static void
ncl_sight_rows_class_init (NclSightRowsClass *class)
{
  G_OBJECT_CLASS (class)->dispose = ncl_sight_rows_dispose;
}

static void
ncl_sight_rows_init (NclSightRows *self)
{
  /* Translators: "Deep" is the axis of a 3D plot that runs into the page */
  const char *const labels[] = { _ ("Across"), _ ("Deep"), _ ("Up"), _ ("Section") };
  const char *const names[] = { _ ("First variable shown"), _ ("Second variable shown"),
                                _ ("Third variable shown") };

  g_object_set (self, "row-spacing", 4, "column-spacing", 6, NULL);
  for (int k = 0; k <= CUT_LINE; k++)
    gtk_grid_attach (GTK_GRID (self),
                     g_object_new (GTK_TYPE_LABEL, "label", labels[k], "xalign", 0.0, NULL), 0, k,
                     1, 1);
  for (int k = 0; k < CUT_LINE; k++)
    self->axes[k] = add_choice (self, 1, k, names[k], G_CALLBACK (axis_chosen_cb));
  self->variable =
      add_choice (self, 1, CUT_LINE, _ ("Variable of the section"), G_CALLBACK (cut_chosen_cb));
  self->kind = add_choice (self, 2, CUT_LINE, _ ("Kind of section"), G_CALLBACK (cut_chosen_cb));
  self->level = g_object_new (NCL_TYPE_NUMBER_ENTRY, NULL);
  ncl_widget_name (GTK_WIDGET (self->level), TRUE, "%s", _ ("Level of the section"));
  gtk_grid_attach (GTK_GRID (self), GTK_WIDGET (self->level), 3, CUT_LINE, 1, 1);
  g_signal_connect_swapped (self->level, "entered", G_CALLBACK (level_entered_cb), self);
}
