/* The commands that change the scene or the window. */
#include "ncl-export.h"
#include "ncl-gallery.h"
#include "ncl-help.h"
#include "ncl-lesson.h"
#include "ncl-number.h"
#include "ncl-window-private.h"

#define GRID_SIDE 5

static NclSession *
session_of (gpointer window)
{
  return NCL_WINDOW (window)->session;
}

static NclScene *
scene_of (gpointer window)
{
  return ncl_session_scene (session_of (window));
}

/* A command is a step of the history by itself. */
static void
conclude (gpointer window, GError *error)
{
  ncl_session_conclude (session_of (window), error);
  ncl_session_record (session_of (window));
}

static void
undo_cb (GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, gpointer window)
{
  ncl_session_undo (session_of (window));
}

static void
redo_cb (GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, gpointer window)
{
  ncl_session_redo (session_of (window));
}

static void
tell_cb (GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter, gpointer window)
{
  ncl_session_tell (session_of (window), g_variant_get_string (parameter, NULL));
}

static void
view_cb (GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter, gpointer window)
{
  ncl_view_find (g_variant_get_string (parameter, NULL), &scene_of (window)->view, NULL);
  conclude (window, NULL);
}

static void
add_pane_cb (GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
             gpointer window)
{
  ncl_scene_add_pane (scene_of (window));
  conclude (window, NULL);
}

static void
add_start_cb (GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
              gpointer window)
{
  NclScene *scene = scene_of (window);
  double state[NCL_MAX_VARIABLES];
  GError *error = NULL;

  ncl_box_point (scene->box, scene->model->n, ncl_scene_count_starts (scene), state);
  for (guint i = 0; i < scene->model->n; i++)
    state[i] = CLAMP (ncl_number_round (state[i], 3), -NCL_LARGEST_VALUE, NCL_LARGEST_VALUE);
  ncl_scene_add_start (scene, state, &error);
  conclude (window, error);
}

static void
remove_start_cb (GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                 gpointer window)
{
  ncl_scene_remove_start (scene_of (window), scene_of (window)->selected);
  conclude (window, NULL);
}

static void
select_start_cb (GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter, gpointer window)
{
  NclScene *scene = scene_of (window);
  const guint count = ncl_scene_count_starts (scene);

  scene->selected = (scene->selected + count + (guint)g_variant_get_int32 (parameter)) % count;
  conclude (window, NULL);
}

static void
fill_starts_cb (GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                gpointer window)
{
  ncl_scene_fill_starts (scene_of (window), GRID_SIDE);
  conclude (window, NULL);
}

static void
clear_starts_cb (GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                 gpointer window)
{
  g_array_set_size (scene_of (window)->starts, 0);
  scene_of (window)->selected = 0;
  conclude (window, NULL);
}

static void
reset_values_cb (GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                 gpointer window)
{
  for (guint i = 0; i < scene_of (window)->model->n_parameters; i++)
    ncl_scene_reset_slider (scene_of (window), (int)i);
  conclude (window, NULL);
}

static void
reset_zoom_cb (GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
               gpointer window)
{
  ncl_scene_reset_zoom (scene_of (window));
  conclude (window, NULL);
}

static void
pin_cb (GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter, gpointer window)
{
  ncl_scene_pin (scene_of (window), g_variant_get_boolean (parameter));
  conclude (window, NULL);
}

static void
table_cb (GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter, gpointer window)
{
  ncl_scene_show (scene_of (window), NCL_LAYER_TABLE, g_variant_get_boolean (parameter));
  conclude (window, NULL);
}

static void
play_cb (GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, gpointer window)
{
  ncl_player_toggle (NCL_WINDOW (window)->player);
}

static void
step_cb (GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter, gpointer window)
{
  ncl_player_step (NCL_WINDOW (window)->player, g_variant_get_int32 (parameter));
}

static void
stop_cb (GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, gpointer window)
{
  ncl_player_stop (NCL_WINDOW (window)->player);
}

static void
play_slider_cb (GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter, gpointer window)
{
  ncl_player_play_slider (NCL_WINDOW (window)->player, g_variant_get_int32 (parameter));
}

static void
go_to_step (gpointer window, guint step)
{
  ncl_session_record (session_of (window));
  ncl_session_replace (session_of (window), ncl_scene_go_to_step (scene_of (window), step));
  ncl_session_record (session_of (window));
}

static void
lesson_next_cb (GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                gpointer window)
{
  go_to_step (window, scene_of (window)->lesson_step + 1);
}

static void
lesson_back_cb (GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                gpointer window)
{
  go_to_step (window, scene_of (window)->lesson_step - 1);
}

static void
lesson_add_cb (GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
               gpointer window)
{
  GError *error = NULL;
  const gboolean added = ncl_scene_add_step (scene_of (window), "", &error);

  conclude (window, error);
  if (added)
    ncl_lesson_bar_edit (NCL_WINDOW (window)->lesson_bar);
}

static void
switch_focus_cb (GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
                 gpointer window)
{
  ncl_window_switch_focus (window);
}

static void
edit_cb (GSimpleAction *action, GVariant *parameter, gpointer window)
{
  g_simple_action_set_state (action, parameter);
  ncl_window_set_editing (window, g_variant_get_boolean (parameter));
}

static void
present_cb (GSimpleAction *action, GVariant *parameter, gpointer window)
{
  g_simple_action_set_state (action, parameter);
  ncl_window_set_presenting (window, g_variant_get_boolean (parameter));
}

static void
sidebar_cb (GSimpleAction *action, GVariant *parameter, gpointer window)
{
  g_simple_action_set_state (action, parameter);
  gtk_widget_set_visible (NCL_WINDOW (window)->side, g_variant_get_boolean (parameter));
}

static void
dark_cb (GSimpleAction *action, GVariant *dark, gpointer window G_GNUC_UNUSED)
{
  g_simple_action_set_state (action, dark);
  adw_style_manager_set_color_scheme (adw_style_manager_get_default (),
                                      g_variant_get_boolean (dark) ? ADW_COLOR_SCHEME_FORCE_DARK
                                                                   : ADW_COLOR_SCHEME_FORCE_LIGHT);
}

static void
gallery_cb (GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter, gpointer window)
{
  NclWindow *self = window;

  if (self->gallery == NULL)
    self->gallery = ncl_gallery_new (window);
  ncl_gallery_present (NCL_GALLERY (self->gallery),
                       parameter != NULL ? g_variant_get_string (parameter, NULL) : NULL);
}

static NclExport *
exporter_of (NclWindow *self)
{
  if (self->exporter == NULL)
    self->exporter = ncl_export_new (GTK_WINDOW (self), self->session);
  return NCL_EXPORT (self->exporter);
}

static void
export_cb (GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, gpointer window)
{
  ncl_export_present (exporter_of (window));
}

static void
copy_cb (GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, gpointer window)
{
  ncl_export_copy (exporter_of (window));
}

static void
help_cb (GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, gpointer window)
{
  ncl_help_show_manual (window, "manual");
}

static void
help_page_cb (GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter, gpointer window)
{
  ncl_help_show_manual (window, g_variant_get_string (parameter, NULL));
}

static void
shortcuts_cb (GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,
              gpointer window)
{
  ncl_help_show_shortcuts (window);
}

static void
about_cb (GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, gpointer window)
{
  ncl_help_show_about (window);
}

static const GActionEntry entries[] = {
  { .name = "undo", .activate = undo_cb },
  { .name = "redo", .activate = redo_cb },
  { .name = "tell", .activate = tell_cb, .parameter_type = "s" },
  { .name = "view", .parameter_type = "s", .state = "'phase'", .change_state = view_cb },
  { .name = "add-pane", .activate = add_pane_cb },
  { .name = "add-start", .activate = add_start_cb },
  { .name = "remove-start", .activate = remove_start_cb },
  { .name = "select-start", .activate = select_start_cb, .parameter_type = "i" },
  { .name = "fill-starts", .activate = fill_starts_cb },
  { .name = "clear-starts", .activate = clear_starts_cb },
  { .name = "reset-values", .activate = reset_values_cb },
  { .name = "reset-zoom", .activate = reset_zoom_cb },
  { .name = "pin", .state = "false", .change_state = pin_cb },
  { .name = "table", .state = "false", .change_state = table_cb },
  { .name = "play", .activate = play_cb },
  { .name = "step", .activate = step_cb, .parameter_type = "i" },
  { .name = "stop", .activate = stop_cb },
  { .name = "play-slider", .activate = play_slider_cb, .parameter_type = "i" },
  { .name = "lesson-next", .activate = lesson_next_cb },
  { .name = "lesson-back", .activate = lesson_back_cb },
  { .name = "lesson-add", .activate = lesson_add_cb },
  { .name = "switch-focus", .activate = switch_focus_cb },
  { .name = "edit", .state = "false", .change_state = edit_cb },
  { .name = "present", .state = "false", .change_state = present_cb },
  { .name = "sidebar", .state = "true", .change_state = sidebar_cb },
  { .name = "dark", .state = "false", .change_state = dark_cb },
  { .name = "gallery", .activate = gallery_cb },
  { .name = "gallery-page", .activate = gallery_cb, .parameter_type = "s" },
  { .name = "export", .activate = export_cb },
  { .name = "copy", .activate = copy_cb },
  { .name = "help", .activate = help_cb },
  { .name = "help-page", .activate = help_page_cb, .parameter_type = "s" },
  { .name = "shortcuts", .activate = shortcuts_cb },
  { .name = "about", .activate = about_cb },
};

static GSimpleAction *
find (NclWindow *self, const char *name)
{
  return G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self), name));
}

void
ncl_window_add_actions (NclWindow *self)
{
  g_action_map_add_action_entries (G_ACTION_MAP (self), entries, G_N_ELEMENTS (entries), self);
  g_simple_action_set_state (
      find (self, "dark"),
      g_variant_new_boolean (adw_style_manager_get_dark (adw_style_manager_get_default ())));
}

void
ncl_window_sync_actions (NclWindow *self)
{
  const NclScene *scene = scene_of (self);
  const guint n_starts = ncl_scene_count_starts (scene);
  const struct {
    const char *name;
    gboolean enabled;
  } states[] = {
    { "undo", ncl_session_can_undo (self->session) },
    { "redo", ncl_session_can_redo (self->session) },
    { "add-pane", scene->n_panes < NCL_MAX_PANES && !scene->model->is_map },
    { "step", ncl_view_has_orbits (scene) },
    { "pin", ncl_view_has_orbits (scene) },
    { "remove-start", n_starts > 0 },
    { "clear-starts", n_starts > 0 },
    { "select-start", n_starts > 1 },
    { "table", ncl_layer_applies (scene, NCL_LAYER_TABLE) },
    { "lesson-next", scene->lesson != NULL && scene->lesson_step + 1 < scene->lesson->texts->len },
    { "lesson-back", scene->lesson != NULL && scene->lesson_step > 0 },
    { "lesson-leave", scene->lesson != NULL },
  };

  for (guint k = 0; k < G_N_ELEMENTS (states); k++)
    g_simple_action_set_enabled (find (self, states[k].name), states[k].enabled);
  g_simple_action_set_state (find (self, "view"),
                             g_variant_new_string (ncl_view_id (ncl_view_tab (scene->view))));
  g_simple_action_set_state (find (self, "pin"), g_variant_new_boolean (scene->pinned != NULL));
  g_simple_action_set_state (find (self, "table"),
                             g_variant_new_boolean (ncl_scene_shows (scene, NCL_LAYER_TABLE)));
}
