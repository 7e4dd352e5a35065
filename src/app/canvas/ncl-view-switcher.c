#include "ncl-view-switcher.h"

#include <glib/gi18n.h>

#define REFUSED_OPACITY 0.55

/* The view of the tab in that place, or NCL_N_VIEWS past the last. */
static NclView
view_at (guint place)
{
  for (NclView view = 0; view < NCL_N_VIEWS; view++)
    if (ncl_view_tab (view) == view && place-- == 0)
      return view;
  return NCL_N_VIEWS;
}

static const NclScene *
scene_of (gpointer widget)
{
  return ncl_session_scene (g_object_get_data (widget, "session"));
}

static void
selected_cb (GtkDropDown *menu)
{
  const NclView view = view_at (gtk_drop_down_get_selected (menu));

  if (view < NCL_N_VIEWS)
    gtk_widget_activate_action (GTK_WIDGET (menu), "win.view", "s", ncl_view_id (view));
}

static void
sync_menu_cb (GtkDropDown *menu)
{
  const NclScene *scene = scene_of (menu);
  const char *titles[NCL_N_VIEWS + 1] = { NULL };
  guint selected = 0;

  for (guint k = 0; view_at (k) < NCL_N_VIEWS; k++) {
    titles[k] = ncl_view_title (scene, view_at (k));
    if (view_at (k) == ncl_view_tab (scene->view))
      selected = k;
  }
  g_signal_handlers_block_by_func (menu, selected_cb, NULL);
  ncl_drop_down_set (menu, titles, selected);
  g_signal_handlers_unblock_by_func (menu, selected_cb, NULL);
}

GtkWidget *
ncl_view_menu_new (NclSession *session)
{
  GtkWidget *menu = g_object_new (GTK_TYPE_DROP_DOWN, "halign", GTK_ALIGN_CENTER, "valign",
                                  GTK_ALIGN_CENTER, NULL);

  ncl_widget_name (menu, TRUE, "%s", _ ("View"));
  g_signal_connect (menu, "notify::selected", G_CALLBACK (selected_cb), NULL);
  ncl_follow (session, "changed", G_CALLBACK (sync_menu_cb), menu);
  return menu;
}

static void
sync_tabs_cb (GtkWidget *tabs)
{
  const NclScene *scene = scene_of (tabs);
  GtkWidget *tab = gtk_widget_get_first_child (tabs);

  for (guint k = 0; tab != NULL; k++, tab = gtk_widget_get_next_sibling (tab)) {
    const NclView view = view_at (k);
    GtkWidget *label = gtk_button_get_child (GTK_BUTTON (tab));
    const char *title = ncl_view_title (scene, view);

    if (!g_str_equal (title, gtk_label_get_text (GTK_LABEL (label)))) {
      gtk_label_set_text (GTK_LABEL (label), title);
      ncl_widget_name (tab, FALSE, "%s", title);
    }
    gtk_widget_set_opacity (label, ncl_view_refusal (scene, view) != NULL ? REFUSED_OPACITY : 1);
  }
}

GtkWidget *
ncl_view_switcher_new (NclSession *session)
{
  GtkWidget *switcher = g_object_new (ADW_TYPE_SQUEEZER, "homogeneous", FALSE, NULL);
  GtkWidget *tabs = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 2);

  for (guint k = 0; view_at (k) < NCL_N_VIEWS; k++) {
    GtkWidget *tab = g_object_new (GTK_TYPE_TOGGLE_BUTTON, "child", gtk_label_new (NULL),
                                   "css-classes", (const char *[]){ "flat", "tab", NULL }, NULL);

    gtk_actionable_set_action_target (GTK_ACTIONABLE (tab), "s", ncl_view_id (view_at (k)));
    gtk_actionable_set_action_name (GTK_ACTIONABLE (tab), "win.view");
    gtk_box_append (GTK_BOX (tabs), tab);
  }
  ncl_follow (session, "changed", G_CALLBACK (sync_tabs_cb), tabs);
  adw_squeezer_add (ADW_SQUEEZER (switcher), tabs);
  adw_squeezer_add (ADW_SQUEEZER (switcher), ncl_view_menu_new (session));
  return switcher;
}
