/* The commands that change the scene or the window. */
#include "ncl-export.h"
#include "ncl-gallery.h"
#include "ncl-help.h"
#include "ncl-lesson.h"
#include "ncl-number.h"
#include "ncl-portrait.h"
#include "ncl-sampling.h"
#include "ncl-window-private.h"

#define GRID_SIDE 5

static NclScene *
scene_of (NclWindow *self)
{
  return ncl_session_scene (self->session);
}

/* A command is a step of the history by itself. */
static void
conclude (NclWindow *self, GError *error)
{
  ncl_session_conclude (self->session, error);
  ncl_session_record (self->session);
}

static void
tell_cb (NclWindow *self, GVariant *parameter)
{
  ncl_session_tell (self->session, g_variant_get_string (parameter, NULL));
}

static void
view_cb (NclWindow *self, GVariant *parameter)
{
  ncl_view_find (g_variant_get_string (parameter, NULL), &scene_of (self)->view, NULL);
  conclude (self, NULL);
}

static void
add_pane_cb (NclWindow *self)
{
  ncl_scene_add_pane (scene_of (self));
  conclude (self, NULL);
}

static void
compare_cb (NclWindow *self, GVariant *parameter)
{
  ncl_scene_set_comparing (scene_of (self), g_variant_get_boolean (parameter));
  scene_of (self)->comparing_is_chosen = TRUE;
  conclude (self, NULL);
}

static void
add_start_cb (NclWindow *self)
{
  NclScene *scene = scene_of (self);
  double state[NCL_MAX_VARIABLES];
  NclRange region[NCL_MAX_VARIABLES];
  GError *error = NULL;

  for (guint i = 0; i < scene->model->n; i++)
    region[i] = ncl_scene_extent (scene, NCL_FIT_STATES, i);
  ncl_box_point (region, scene->model->n, ncl_scene_count_starts (scene), state);
  for (guint i = 0; i < scene->model->n; i++)
    state[i] = CLAMP (ncl_number_round (state[i], 3), -NCL_LARGEST_VALUE, NCL_LARGEST_VALUE);
  ncl_scene_add_start (scene, state, &error);
  conclude (self, error);
}

static void
remove_start_cb (NclWindow *self)
{
  ncl_scene_remove_start (scene_of (self), scene_of (self)->selected);
  conclude (self, NULL);
}

static void
select_start_cb (NclWindow *self, GVariant *parameter)
{
  NclScene *scene = scene_of (self);
  const guint count = ncl_scene_count_starts (scene);

  scene->selected = (scene->selected + count + (guint)g_variant_get_int32 (parameter)) % count;
  conclude (self, NULL);
}

static void
fill_starts_cb (NclWindow *self)
{
  const NclScope *scope = ncl_session_scope (self->session);

  ncl_scene_fill_domain (scene_of (self), GRID_SIDE, scope != NULL ? scope->domain : NULL);
  conclude (self, NULL);
}

static void
portrait_cb (NclWindow *self)
{
  ncl_session_record (self->session);
  ncl_scene_fill_portrait (scene_of (self));
  conclude (self, NULL);
}

static void
clear_starts_cb (NclWindow *self)
{
  scene_of (self)->n_through = 0;
  g_array_set_size (scene_of (self)->starts, 0);
  scene_of (self)->selected = 0;
  conclude (self, NULL);
}

static void
reset_values_cb (NclWindow *self)
{
  for (guint i = 0; i < scene_of (self)->model->n_parameters; i++)
    ncl_scene_reset_slider (scene_of (self), (int)i);
  conclude (self, NULL);
}

static void
reset_zoom_cb (NclWindow *self)
{
  ncl_scene_reset_zoom (scene_of (self));
  conclude (self, NULL);
}

static void
pin_cb (NclWindow *self, GVariant *parameter)
{
  ncl_scene_pin (scene_of (self), g_variant_get_boolean (parameter));
  conclude (self, NULL);
}

static void
table_cb (NclWindow *self, GVariant *parameter)
{
  ncl_scene_show (scene_of (self), NCL_LAYER_TABLE, g_variant_get_boolean (parameter));
  conclude (self, NULL);
}

static void
step_cb (NclWindow *self, GVariant *parameter)
{
  ncl_player_step (self->player, g_variant_get_int32 (parameter));
}

static void
play_slider_cb (NclWindow *self, GVariant *parameter)
{
  ncl_player_play_slider (self->player, g_variant_get_int32 (parameter));
}

static void
go_to_step (NclWindow *self, guint step)
{
  ncl_session_record (self->session);
  ncl_session_replace (self->session, ncl_scene_go_to_step (scene_of (self), step));
  ncl_session_record (self->session);
}

static void
lesson_next_cb (NclWindow *self)
{
  go_to_step (self, scene_of (self)->lesson_step + 1);
}

static void
lesson_back_cb (NclWindow *self)
{
  go_to_step (self, scene_of (self)->lesson_step - 1);
}

static void
lesson_add_cb (NclWindow *self)
{
  GError *error = NULL;
  const gboolean added = ncl_scene_add_step (scene_of (self), "", &error);

  conclude (self, error);
  if (added)
    ncl_lesson_bar_edit (self->lesson_bar);
}

static void
sidebar_cb (NclWindow *self, GVariant *parameter)
{
  gtk_widget_set_visible (self->side, g_variant_get_boolean (parameter));
}

static void
dark_cb (NclWindow *self G_GNUC_UNUSED, GVariant *dark)
{
  adw_style_manager_set_color_scheme (adw_style_manager_get_default (),
                                      g_variant_get_boolean (dark) ? ADW_COLOR_SCHEME_FORCE_DARK
                                                                   : ADW_COLOR_SCHEME_FORCE_LIGHT);
}

static void
gallery_cb (NclWindow *self, GVariant *parameter)
{
  if (self->gallery == NULL)
    self->gallery = ncl_gallery_new (GTK_WINDOW (self));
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
export_cb (NclWindow *self)
{
  ncl_export_present (exporter_of (self));
}

static void
copy_cb (NclWindow *self)
{
  ncl_export_copy (exporter_of (self));
}

static void
help_cb (NclWindow *self, GVariant *parameter)
{
  ncl_help_show_manual (GTK_WINDOW (self),
                        parameter != NULL ? g_variant_get_string (parameter, NULL) : "manual");
}

static GSimpleAction *
find (NclWindow *self, const char *name)
{
  return G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self), name));
}

/* The style is the same in every window. */
static void
sync_dark_cb (NclWindow *self)
{
  g_simple_action_set_state (
      find (self, "dark"),
      g_variant_new_boolean (adw_style_manager_get_dark (adw_style_manager_get_default ())));
}

void
ncl_window_add_actions (NclWindow *self)
{
  const NclCommand commands[] = {
    { "undo", .run = G_CALLBACK (ncl_session_undo), .subject = self->session },
    { "redo", .run = G_CALLBACK (ncl_session_redo), .subject = self->session },
    { "tell", .run = G_CALLBACK (tell_cb), .parameter_type = "s" },
    { "view", .run = G_CALLBACK (view_cb), .parameter_type = "s", .state = "'phase'" },
    { "add-pane", .run = G_CALLBACK (add_pane_cb) },
    { "compare", .run = G_CALLBACK (compare_cb), .state = "true" },
    { "add-start", .run = G_CALLBACK (add_start_cb) },
    { "remove-start", .run = G_CALLBACK (remove_start_cb) },
    { "select-start", .run = G_CALLBACK (select_start_cb), .parameter_type = "i" },
    { "fill-starts", .run = G_CALLBACK (fill_starts_cb) },
    { "portrait", .run = G_CALLBACK (portrait_cb) },
    { "clear-starts", .run = G_CALLBACK (clear_starts_cb) },
    { "reset-values", .run = G_CALLBACK (reset_values_cb) },
    { "reset-zoom", .run = G_CALLBACK (reset_zoom_cb) },
    { "pin", .run = G_CALLBACK (pin_cb), .state = "false" },
    { "table", .run = G_CALLBACK (table_cb), .state = "false" },
    { "play", .run = G_CALLBACK (ncl_player_toggle), .subject = self->player },
    { "step", .run = G_CALLBACK (step_cb), .parameter_type = "i" },
    { "stop", .run = G_CALLBACK (ncl_player_stop), .subject = self->player },
    { "play-slider", .run = G_CALLBACK (play_slider_cb), .parameter_type = "i" },
    { "lesson-next", .run = G_CALLBACK (lesson_next_cb) },
    { "lesson-back", .run = G_CALLBACK (lesson_back_cb) },
    { "lesson-add", .run = G_CALLBACK (lesson_add_cb) },
    { "sidebar", .run = G_CALLBACK (sidebar_cb), .state = "true" },
    { "dark", .run = G_CALLBACK (dark_cb), .state = "false" },
    { "gallery", .run = G_CALLBACK (gallery_cb) },
    { "gallery-page", .run = G_CALLBACK (gallery_cb), .parameter_type = "s" },
    { "export", .run = G_CALLBACK (export_cb) },
    { "copy", .run = G_CALLBACK (copy_cb) },
    { "help", .run = G_CALLBACK (help_cb) },
    { "help-page", .run = G_CALLBACK (help_cb), .parameter_type = "s" },
    { "shortcuts", .run = G_CALLBACK (ncl_help_show_shortcuts) },
    { "about", .run = G_CALLBACK (ncl_help_show_about) },
  };

  ncl_add_commands (G_ACTION_MAP (self), commands, G_N_ELEMENTS (commands));
  g_signal_connect_object (adw_style_manager_get_default (), "notify::dark",
                           G_CALLBACK (sync_dark_cb), self, G_CONNECT_SWAPPED);
  sync_dark_cb (self);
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
    { "add-pane", scene->n_panes < NCL_MAX_PANES && ncl_scene_compares (scene) },
    { "compare", !scene->model->is_map },
    { "step", ncl_view_has_orbits (scene) },
    { "pin", ncl_view_has_orbits (scene) },
    { "remove-start", n_starts > 0 },
    { "clear-starts", n_starts + scene->n_through > 0 },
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
  g_simple_action_set_state (find (self, "compare"),
                             g_variant_new_boolean (ncl_scene_compares (scene)));
  g_simple_action_set_state (find (self, "pin"), g_variant_new_boolean (scene->pinned != NULL));
  g_simple_action_set_state (find (self, "table"),
                             g_variant_new_boolean (ncl_scene_shows (scene, NCL_LAYER_TABLE)));
}
