#include "ncl-pane-head.h"

#include "ncl-scheme-menu.h"
#include "ncl-script.h"
#include "ncl-typeset-view.h"
#include "ncl-typeset.h"
#include "ncl-wording.h"

#include <glib/gi18n.h>

struct _NclPaneHead {
  GtkBox parent;
  NclSession *session;
  int pane;
  gboolean syncing;
  char *latex;

  GtkDropDown *schemes;
  GtkLabel *title, *about, *remark;
  GtkWidget *formula_button, *formula_popover, *add_button, *close_button;
  NclTypesetView *formula;
};

G_DEFINE_FINAL_TYPE (NclPaneHead, ncl_pane_head, GTK_TYPE_BOX)

/* A head outlives its pane for a moment when the pane is closed. */
static gboolean
has_scheme (NclPaneHead *self, const NclScene *scene)
{
  return self->pane >= 0 && self->pane < (int)scene->n_panes && ncl_scene_compares (scene);
}

static void
explain_scheme (NclPaneHead *self, const NclScene *scene)
{
  const char *about = ncl_scheme_about (scene->model, scene->panes[self->pane].name);

  if (g_strcmp0 (about, gtk_widget_get_tooltip_text (GTK_WIDGET (self->schemes))) != 0)
    gtk_widget_set_tooltip_text (GTK_WIDGET (self->schemes), about);
}

static void
sync_cb (NclPaneHead *self)
{
  const NclScene *scene = ncl_session_scene (self->session);
  const gboolean chosen = has_scheme (self, scene);

  self->syncing = TRUE;
  ncl_scheme_menu_set (self->schemes, scene->model, chosen ? scene->panes[self->pane].name : NULL);
  self->syncing = FALSE;
  if (chosen)
    explain_scheme (self, scene);
  gtk_label_set_text (self->title, scene->model->is_map ? _ ("Map") : _ ("ODE"));
  gtk_widget_set_visible (GTK_WIDGET (self->title), !chosen);
  gtk_widget_set_visible (GTK_WIDGET (self->schemes), chosen);
  gtk_widget_set_visible (self->formula_button, chosen);
  gtk_widget_set_visible (self->close_button, chosen && scene->n_panes > 1);
  gtk_widget_set_visible (self->add_button, chosen && self->pane + 1 == (int)scene->n_panes
                                                && scene->n_panes < NCL_MAX_PANES);
}

static void
selected_cb (NclPaneHead *self)
{
  NclScene *scene =
      self->syncing || self->session == NULL ? NULL : ncl_session_scene (self->session);

  if (scene == NULL || !has_scheme (self, scene))
    return;

  g_auto (GStrv) names = ncl_scheme_list (scene->model);
  if (gtk_drop_down_get_selected (self->schemes) >= g_strv_length (names))
    return;
  scene->panes[self->pane] = (NclSchemeName){ "" };
  g_strlcpy (scene->panes[self->pane].name, names[gtk_drop_down_get_selected (self->schemes)],
             sizeof (NclSchemeName));
  ncl_session_changed (self->session);
}

static void
show_formula_cb (NclPaneHead *self)
{
  const NclResults *results = ncl_session_results (self->session);

  if (!gtk_widget_get_visible (self->formula_popover) || results == NULL
      || !has_scheme (self, results->scene))
    return;

  const NclSide *side = &results->panes[self->pane];
  g_autoptr (GArray) lines = ncl_map_describe (side->map, side->values, results->scopes[0].box);
  GPtrArray *equations = ncl_equations_of_lines (lines);
  g_autofree char *phi = ncl_word_phi (side);
  gboolean is_split = FALSE;

  for (guint k = 0; k < lines->len; k++)
    is_split |= g_array_index (lines, NclDefinition, k).left->role != NCL_ROLE_PLAIN;

  g_autofree char *remark =
      g_strconcat (is_split ? _ ("P holds the gains, and L the losses for each individual.") : "",
                   is_split && phi != NULL ? "\n" : "", phi, NULL);
  g_free (self->latex);
  self->latex = ncl_notation_to_latex (equations);
  ncl_typeset_view_set_equations (self->formula, equations);
  gtk_label_set_text (self->about, ncl_scheme_about (results->scene->model, side->map->name));
  gtk_label_set_text (self->remark, remark);
  gtk_widget_set_visible (GTK_WIDGET (self->remark), remark[0] != '\0');
}

static void
copy_cb (NclPaneHead *self)
{
  gdk_clipboard_set_text (gtk_widget_get_clipboard (GTK_WIDGET (self)),
                          self->latex != NULL ? self->latex : "");
  gtk_popover_popdown (GTK_POPOVER (self->formula_popover));
  ncl_session_tell (self->session, _ ("Copied the formula as LaTeX"));
}

static void
copy_script (NclPaneHead *self, const NclLanguage *language)
{
  const NclResults *results = ncl_session_results (self->session);

  if (results == NULL || !has_scheme (self, results->scene))
    return;

  g_autofree char *formula = ncl_formula_of_pane (results, (guint)self->pane);
  g_autoptr (GError) error = NULL;
  double start[NCL_MAX_VARIABLES];

  ncl_scene_typical_start (results->scene, start);

  g_autofree char *text = ncl_script_text (
      &(NclScript){ results, (guint)self->pane, start, 1, 1, formula }, language, &error);
  g_autofree char *message =
      text != NULL ? g_strdup_printf (_ ("Copied the scheme as a %s script"), language->title)
                   : ncl_word_finish (g_string_new (error->message));
  if (text != NULL)
    gdk_clipboard_set_text (gtk_widget_get_clipboard (GTK_WIDGET (self)), text);
  gtk_popover_popdown (GTK_POPOVER (self->formula_popover));
  ncl_session_tell (self->session, message);
}

static void
copy_python_cb (NclPaneHead *self)
{
  copy_script (self, &ncl_python);
}

static void
copy_matlab_cb (NclPaneHead *self)
{
  copy_script (self, &ncl_matlab);
}

static void
close_cb (NclPaneHead *self)
{
  ncl_scene_remove_pane (ncl_session_scene (self->session), (guint)self->pane);
  ncl_session_changed (self->session);
}

static void
ncl_pane_head_finalize (GObject *object)
{
  g_free (NCL_PANE_HEAD (object)->latex);
  G_OBJECT_CLASS (ncl_pane_head_parent_class)->finalize (object);
}

static void
ncl_pane_head_class_init (NclPaneHeadClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = ncl_pane_head_finalize;
  g_type_ensure (NCL_TYPE_TYPESET_VIEW);
  gtk_widget_class_set_template_from_resource (widget_class, NCL_RESOURCE ("pane-head.ui"));
  gtk_widget_class_bind_template_child (widget_class, NclPaneHead, schemes);
  gtk_widget_class_bind_template_child (widget_class, NclPaneHead, title);
  gtk_widget_class_bind_template_child (widget_class, NclPaneHead, about);
  gtk_widget_class_bind_template_child (widget_class, NclPaneHead, remark);
  gtk_widget_class_bind_template_child (widget_class, NclPaneHead, formula_button);
  gtk_widget_class_bind_template_child (widget_class, NclPaneHead, formula_popover);
  gtk_widget_class_bind_template_child (widget_class, NclPaneHead, add_button);
  gtk_widget_class_bind_template_child (widget_class, NclPaneHead, close_button);
  gtk_widget_class_bind_template_child (widget_class, NclPaneHead, formula);
  gtk_widget_class_bind_template_callback (widget_class, selected_cb);
  gtk_widget_class_bind_template_callback (widget_class, show_formula_cb);
  gtk_widget_class_bind_template_callback (widget_class, copy_cb);
  gtk_widget_class_bind_template_callback (widget_class, copy_python_cb);
  gtk_widget_class_bind_template_callback (widget_class, copy_matlab_cb);
  gtk_widget_class_bind_template_callback (widget_class, close_cb);
}

static void
ncl_pane_head_init (NclPaneHead *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  ncl_drop_down_let_shrink (self->schemes);
  ncl_scheme_menu_attach (self->schemes);
}

GtkWidget *
ncl_pane_head_new (NclSession *session, int pane)
{
  NclPaneHead *self = g_object_new (NCL_TYPE_PANE_HEAD, NULL);

  self->session = session;
  self->pane = pane;
  ncl_widget_name (GTK_WIDGET (self->schemes), FALSE, _ ("Scheme of pane %d"), pane + 1);
  ncl_follow (session, "changed", G_CALLBACK (sync_cb), self);
  ncl_follow (session, "drawn", G_CALLBACK (show_formula_cb), self);
  return GTK_WIDGET (self);
}
