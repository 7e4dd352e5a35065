#include "ncl-editor.h"
#include "ncl-picture.h"
#include "ncl-recent.h"
#include "ncl-slider-row.h"
#include "ncl-typeset.h"
#include "ncl-view-switcher.h"
#include "ncl-window-private.h"

#include <glib/gi18n.h>

#define SIDEBAR_WIDTH 330
#define NARROW_SCREEN 780
#define EDITOR_WIDTH 460
#define EDITOR_HEIGHT 290
/* Sharpening that ends sooner than this shows no progress bar. */
#define PROGRESS_DELAY_MS 250
/* The header keeps room for this much of the name, rather than give it to the tabs. */
#define LEAST_NAME_CHARS 18
/* Long enough to take in the window first. */
#define WELCOME_SECONDS 15

G_DEFINE_FINAL_TYPE (NclWindow, ncl_window, ADW_TYPE_APPLICATION_WINDOW)

static void
sync_title_cb (NclWindow *self)
{
  const NclScene *scene = ncl_session_scene (self->session);
  g_autofree char *file = ncl_session_path (self->session) != NULL
                              ? g_filename_display_basename (ncl_session_path (self->session))
                              : NULL;
  g_autofree char *name = g_strconcat (ncl_session_is_modified (self->session) ? "• " : "",
                                       file != NULL ? file : ncl_scene_title (scene), NULL);
  g_autofree char *title = g_strconcat (name, " — ", _ ("Nullcline"), NULL);

  gtk_window_set_title (GTK_WINDOW (self), title);
  gtk_label_set_text (self->model_label, name);
  gtk_label_set_width_chars (self->model_label,
                             (int)MIN (g_utf8_strlen (name, -1), LEAST_NAME_CHARS));
  ncl_window_sync_actions (self);
}

static void
sync_presenter (NclWindow *self)
{
  const NclScene *scene = ncl_session_scene (self->session);

  gtk_label_set_text (self->presented_name, ncl_scene_title (scene));
  ncl_slider_rows_fill (self->presented, self->session, TRUE);
  if (scene->model == self->presented_model)
    return;
  g_clear_pointer (&self->presented_model, ncl_model_unref);
  self->presented_model = ncl_model_ref (scene->model);
  ncl_typeset_view_set_equations (self->presented_equations, ncl_equations_of_model (scene->model));
}

static void
sync_cb (NclWindow *self)
{
  ncl_window_sync_actions (self);
  if (ncl_widget_is_presented (GTK_WIDGET (self)))
    sync_presenter (self);
}

static gboolean
show_progress_cb (gpointer data)
{
  NclWindow *self = data;
  const NclResults *results = ncl_session_results (self->session);
  const double reached =
                   (1 + log (fmax (results->budget, NCL_DRAFT_BUDGET)) / log (NCL_FINAL_BUDGET))
                   / 3,
               shown = gtk_progress_bar_get_fraction (self->progress);

  /* Within a budget it only creeps toward the next, whose length nobody knows. */
  gtk_progress_bar_set_fraction (
      self->progress, shown < reached ? reached : shown + (reached + 1.0 / 3 - shown) / 6);
  gtk_widget_show (GTK_WIDGET (self->progress));
  return G_SOURCE_CONTINUE;
}

/* The margin that puts a toast in the tallest plot. Verdicts lie between the rows
 * of plots and the legend below them all, so a toast within a row covers neither. */
static int
toast_lift (NclWindow *self, GtkWidget *toast)
{
  GtkWidget *overlay = GTK_WIDGET (self->toasts), *tallest = ncl_stage_plot (self->stage, 0);
  graphene_rect_t bounds;
  int height = 0;

  for (guint k = 1; ncl_stage_plot (self->stage, k) != NULL; k++)
    if (gtk_widget_get_height (ncl_stage_plot (self->stage, k)) >= gtk_widget_get_height (tallest))
      tallest = ncl_stage_plot (self->stage, k);
  if (tallest == NULL || gtk_widget_get_height (tallest) == 0)
    tallest = GTK_WIDGET (self->stage);
  if (!gtk_widget_compute_bounds (tallest, overlay, &bounds))
    return 0;
  /* At the top, since orbits that go negative do so at the bottom. */
  gtk_widget_measure (toast, GTK_ORIENTATION_VERTICAL, -1, NULL, &height, NULL, NULL);
  height -= gtk_widget_get_margin_bottom (toast);
  return MAX (0, gtk_widget_get_height (overlay) - (int)bounds.origin.y - height);
}

/* Keeps them off the sidebar. */
static int
toast_indent (NclWindow *self)
{
  graphene_rect_t bounds;

  return gtk_widget_compute_bounds (GTK_WIDGET (self->stage), GTK_WIDGET (self->toasts), &bounds)
             ? MAX (0, (int)bounds.origin.x)
             : 0;
}

/* Places toasts, and names their close buttons, which libadwaita 1.2 does not. */
static void
tend_toasts (NclWindow *self)
{
  for (GtkWidget *child = gtk_widget_get_first_child (GTK_WIDGET (self->toasts)); child != NULL;
       child = gtk_widget_get_next_sibling (child)) {
    if (child == adw_toast_overlay_get_child (self->toasts))
      continue;
    gtk_widget_set_margin_bottom (child, toast_lift (self, child));
    gtk_widget_set_margin_start (child, toast_indent (self));
    if (GTK_IS_BUTTON (gtk_widget_get_last_child (child)))
      ncl_widget_name (gtk_widget_get_last_child (child), FALSE, "%s", _ ("Close"));
  }
}

static void
picture_cb (NclWindow *self, NclPicture *picture)
{
  ncl_typeset_view_set_legend (self->legend, g_steal_pointer (&picture->legend));
  gtk_widget_set_visible (GTK_WIDGET (self->table),
                          picture->table != NULL && picture->layout.n_panels > 0);
  if (picture->table != NULL)
    ncl_table_view_show (self->table, picture->table);
  if (picture->results->final || picture->results->budget < NCL_FINAL_BUDGET) {
    g_clear_handle_id (&self->progress_timer, g_source_remove);
    gtk_widget_hide (GTK_WIDGET (self->progress));
    if (gtk_progress_bar_get_fraction (self->progress) > 0)
      gtk_progress_bar_set_fraction (self->progress, 0);
  }
  if (!picture->results->final && self->progress_timer == 0)
    self->progress_timer = g_timeout_add (PROGRESS_DELAY_MS, show_progress_cb, self);
  tend_toasts (self);
}

/* Takes over the toast. */
static void
show_toast (NclWindow *self, AdwToast *toast)
{
  if (self->toast != NULL)
    adw_toast_dismiss (self->toast);
  self->toast = toast;
  g_signal_connect_swapped (self->toast, "dismissed", G_CALLBACK (g_nullify_pointer), &self->toast);
  adw_toast_overlay_add_toast (self->toasts, self->toast);
  tend_toasts (self);
}

static void
message_cb (NclWindow *self, const char *message)
{
  g_autofree char *markup = g_markup_escape_text (message, -1);

  show_toast (self, adw_toast_new (markup));
}

void
ncl_window_welcome (NclWindow *self)
{
  g_autofree char *mark = ncl_state_path ("welcomed");
  const NclScene *scene = ncl_session_scene (self->session);

  if (self->toast != NULL || scene->view != NCL_VIEW_PHASE || scene->lesson != NULL
      || g_file_test (mark, G_FILE_TEST_EXISTS))
    return;

  AdwToast *toast = adw_toast_new (_ ("Click the plot to add an orbit; F7 adds many"));
  adw_toast_set_button_label (toast, _ ("_Lessons…"));
  adw_toast_set_detailed_action_name (toast, "win.gallery-page::lessons");
  adw_toast_set_timeout (toast, WELCOME_SECONDS);
  show_toast (self, toast);
  g_file_set_contents (mark, "", 0, NULL);
}

/* A press starts a new step of the history, and nothing ends it until the release. */
static gboolean
event_cb (NclWindow *self, GdkEvent *event)
{
  const GdkEventType type = gdk_event_get_event_type (event);
  GtkWidget *focus = gtk_window_get_focus (GTK_WINDOW (self));
  const gboolean typing = focus != NULL && GTK_IS_TEXT_VIEW (focus);
  const GdkModifierType buttons = gdk_event_get_modifier_state (event)
                                  & (GDK_BUTTON1_MASK | GDK_BUTTON2_MASK | GDK_BUTTON3_MASK);
  const gboolean pressed = type == GDK_BUTTON_PRESS || type == GDK_TOUCH_BEGIN;
  const gboolean released =
      type == GDK_BUTTON_RELEASE || type == GDK_TOUCH_END || type == GDK_TOUCH_CANCEL;
  const gboolean release_missed = type == GDK_MOTION_NOTIFY && buttons == 0;

  if (self->session == NULL)
    return FALSE;
  if (pressed || (type == GDK_KEY_RELEASE && !typing && (buttons & GDK_BUTTON1_MASK) == 0))
    ncl_session_record (self->session);
  if (pressed || released || (release_missed && ncl_session_is_held (self->session)))
    ncl_session_hold (self->session, pressed);
  return FALSE;
}

/* Presentation remotes send Page Down and Page Up. */
static gboolean
key_cb (NclWindow *self, guint key)
{
  GtkWidget *focus = gtk_window_get_focus (GTK_WINDOW (self));
  const gboolean turns_pages =
      ncl_session_scene (self->session)->lesson != NULL
      && (focus == NULL || self->editor == NULL || !gtk_widget_is_ancestor (focus, self->editor));

  if (key == GDK_KEY_Escape && ncl_widget_is_presented (GTK_WIDGET (self))
      && (focus == NULL || gtk_widget_get_native (focus) == GTK_NATIVE (self)))
    return gtk_widget_activate_action (GTK_WIDGET (self), "win.present", NULL);
  if (turns_pages && (key == GDK_KEY_Page_Down || key == GDK_KEY_Page_Up))
    return gtk_widget_activate_action (
        GTK_WIDGET (self), key == GDK_KEY_Page_Down ? "win.lesson-next" : "win.lesson-back", NULL);
  return FALSE;
}

static gboolean
drop_cb (NclWindow *self, const GValue *value)
{
  ncl_window_open_files (GTK_WINDOW (self), g_value_get_boxed (value));
  return TRUE;
}

static void
focus_plot (NclWindow *self)
{
  gtk_window_set_focus (GTK_WINDOW (self), ncl_stage_plot (self->stage, 0));
}

/* Between the plots and the sliders. */
static void
switch_focus_cb (NclWindow *self)
{
  if (gtk_widget_get_focus_child (GTK_WIDGET (self->stage)) == NULL)
    focus_plot (self);
  else if (ncl_widget_is_presented (GTK_WIDGET (self)))
    gtk_widget_child_focus (self->presenter, GTK_DIR_TAB_FORWARD);
  else if (gtk_widget_get_visible (self->side))
    gtk_widget_child_focus (self->side, GTK_DIR_TAB_FORWARD);
}

static void
edit_cb (NclWindow *self, GVariant *state)
{
  const gboolean editing = g_variant_get_boolean (state);

  if (self->editor == NULL && editing) {
    self->editor = ncl_editor_new (self->session);
    gtk_paned_set_start_child (GTK_PANED (self->side), self->editor);
    gtk_paned_set_position (GTK_PANED (self->side), EDITOR_HEIGHT);
  }
  if (self->editor == NULL)
    return;
  if (!editing && gtk_widget_get_focus_child (self->editor) != NULL)
    focus_plot (self);
  gtk_widget_set_visible (self->editor, editing);
  gtk_paned_set_position (self->split,
                          editing ? MAX (gtk_paned_get_position (self->split), EDITOR_WIDTH)
                                  : SIDEBAR_WIDTH);
  if (editing) {
    g_action_group_change_action_state (G_ACTION_GROUP (self), "sidebar",
                                        g_variant_new_boolean (TRUE));
    gtk_widget_grab_focus (self->editor);
  }
}

static void
present_cb (NclWindow *self, GVariant *state)
{
  const gboolean presenting = g_variant_get_boolean (state);

  focus_plot (self);
  if (presenting) {
    gtk_widget_add_css_class (GTK_WIDGET (self), "presenting");
    gtk_window_fullscreen (GTK_WINDOW (self));
  } else {
    gtk_widget_remove_css_class (GTK_WIDGET (self), "presenting");
    gtk_window_unfullscreen (GTK_WINDOW (self));
  }
  g_action_group_change_action_state (G_ACTION_GROUP (self), "sidebar",
                                      g_variant_new_boolean (!presenting));
  gtk_widget_set_visible (self->header, !presenting);
  gtk_widget_set_visible (self->presenter, presenting);
  /* On a projector the legend needs the whole width to stay on one line. */
  g_autoptr (GtkWidget) tools = g_object_ref (self->tools);
  gtk_box_remove (GTK_BOX (gtk_widget_get_parent (tools)), tools);
  gtk_box_append (presenting ? self->presenter_side : self->legend_row, tools);
  /* GTK may measure these before it notices their new style, and would mix old sizes with new. */
  gtk_widget_queue_resize (GTK_WIDGET (self->lesson_bar));
  gtk_widget_queue_resize (GTK_WIDGET (self->legend));
  sync_cb (self);
  ncl_stage_redraw (self->stage);
}

static gboolean
ncl_window_close_request (GtkWindow *window)
{
  return ncl_window_guard_close (NCL_WINDOW (window))
         || GTK_WINDOW_CLASS (ncl_window_parent_class)->close_request (window);
}

/* Disposing at once cancels the tasks that still hold the dialog. */
static void
destroy_dialog (GtkWindow *dialog)
{
  g_autoptr (GtkWindow) kept = g_object_ref (dialog);

  gtk_window_destroy (dialog);
  g_object_run_dispose (G_OBJECT (dialog));
}

/* This comes as the window closes, whereas a task may put off its disposal past the program's end.
 */
static void
ncl_window_unrealize (GtkWidget *widget)
{
  NclWindow *self = NCL_WINDOW (widget);

  g_clear_pointer (&self->recovery, ncl_recovery_free);
  g_clear_pointer (&self->reloader, ncl_reloader_free);
  g_clear_pointer (&self->orphans, g_ptr_array_unref);
  g_clear_pointer (&self->gallery, destroy_dialog);
  g_clear_pointer (&self->exporter, destroy_dialog);
  GTK_WIDGET_CLASS (ncl_window_parent_class)->unrealize (widget);
}

static void
ncl_window_dispose (GObject *object)
{
  NclWindow *self = NCL_WINDOW (object);

  if (self->toast != NULL)
    g_signal_handlers_disconnect_by_data (self->toast, &self->toast);
  g_clear_handle_id (&self->progress_timer, g_source_remove);
  g_clear_object (&self->pending);
  g_clear_pointer (&self->presented_model, ncl_model_unref);
  g_clear_pointer (&self->contested_path, g_free);
  if (self->session != NULL)
    ncl_session_close (self->session);
  G_OBJECT_CLASS (ncl_window_parent_class)->dispose (object);
}

static void
ncl_window_class_init (NclWindowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  const GType parts[] = { NCL_TYPE_SIDEBAR, NCL_TYPE_LESSON_BAR,   NCL_TYPE_STAGE,
                          NCL_TYPE_PLAYER,  NCL_TYPE_TYPESET_VIEW, NCL_TYPE_TABLE_VIEW };

  G_OBJECT_CLASS (class)->dispose = ncl_window_dispose;
  widget_class->unrealize = ncl_window_unrealize;
  GTK_WINDOW_CLASS (class)->close_request = ncl_window_close_request;
  for (guint k = 0; k < G_N_ELEMENTS (parts); k++)
    g_type_ensure (parts[k]);
  gtk_widget_class_set_template_from_resource (widget_class, NCL_RESOURCE ("window.ui"));
  gtk_widget_class_bind_template_child (widget_class, NclWindow, toasts);
  gtk_widget_class_bind_template_child (widget_class, NclWindow, header);
  gtk_widget_class_bind_template_child (widget_class, NclWindow, side);
  gtk_widget_class_bind_template_child (widget_class, NclWindow, presenter);
  gtk_widget_class_bind_template_child (widget_class, NclWindow, model_label);
  gtk_widget_class_bind_template_child (widget_class, NclWindow, tools);
  gtk_widget_class_bind_template_child (widget_class, NclWindow, legend_row);
  gtk_widget_class_bind_template_child (widget_class, NclWindow, presenter_side);
  gtk_widget_class_bind_template_child (widget_class, NclWindow, presented);
  gtk_widget_class_bind_template_child (widget_class, NclWindow, presented_view);
  gtk_widget_class_bind_template_child (widget_class, NclWindow, presented_name);
  gtk_widget_class_bind_template_child (widget_class, NclWindow, presented_equations);
  gtk_widget_class_bind_template_child (widget_class, NclWindow, split);
  gtk_widget_class_bind_template_child (widget_class, NclWindow, sidebar);
  gtk_widget_class_bind_template_child (widget_class, NclWindow, lesson_bar);
  gtk_widget_class_bind_template_child (widget_class, NclWindow, stage);
  gtk_widget_class_bind_template_child (widget_class, NclWindow, player);
  gtk_widget_class_bind_template_child (widget_class, NclWindow, legend);
  gtk_widget_class_bind_template_child (widget_class, NclWindow, table);
  gtk_widget_class_bind_template_child (widget_class, NclWindow, progress);
  gtk_widget_class_bind_template_callback (widget_class, picture_cb);

  gtk_widget_class_bind_template_callback (widget_class, event_cb);
  gtk_widget_class_bind_template_callback (widget_class, key_cb);
}

static void
ncl_window_init (NclWindow *self)
{
  GtkDropTarget *target = gtk_drop_target_new (GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);

  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_paned_set_position (self->split, SIDEBAR_WIDTH);
  g_signal_connect_swapped (target, "drop", G_CALLBACK (drop_cb), self);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (target));
}

/* Never larger than the screen, less a panel. On a narrow one the sidebar starts hidden. */
static void
choose_size (NclWindow *self)
{
  g_autoptr (GdkMonitor) monitor = g_list_model_get_item (
      gdk_display_get_monitors (gtk_widget_get_display (GTK_WIDGET (self))), 0);
  GdkRectangle screen = { 0, 0, 1366, 768 };

  if (monitor != NULL)
    gdk_monitor_get_geometry (monitor, &screen);
  gtk_window_set_default_size (GTK_WINDOW (self), MIN (1440, screen.width - 16),
                               MIN (900, screen.height - 48));
  if (screen.width < NARROW_SCREEN)
    g_action_group_change_action_state (G_ACTION_GROUP (self), "sidebar",
                                        g_variant_new_boolean (FALSE));
}

NclWindow *
ncl_window_new (GtkApplication *application, NclDocument *document)
{
  NclWindow *self = g_object_new (NCL_TYPE_WINDOW, "application", application, NULL);
  g_autoptr (NclSession) session = self->session = ncl_session_new (document);
  g_autoptr (GtkWindowGroup) group = gtk_window_group_new ();
  const NclCommand commands[] = {
    { "switch-focus", .run = G_CALLBACK (switch_focus_cb) },
    { "edit", .run = G_CALLBACK (edit_cb), .state = "false" },
    { "present", .run = G_CALLBACK (present_cb), .state = "false" },
  };

  /* A question then holds up only the window that it is about. */
  gtk_window_group_add_window (group, GTK_WINDOW (self));
  ncl_add_commands (G_ACTION_MAP (self), commands, G_N_ELEMENTS (commands));
  ncl_window_add_actions (self);
  choose_size (self);
  ncl_window_add_file_actions (self);
  adw_header_bar_set_title_widget (ADW_HEADER_BAR (self->header), ncl_view_switcher_new (session));
  gtk_box_prepend (self->presented_view, ncl_view_menu_new (session));
  ncl_stage_bind (self->stage, session);
  ncl_sidebar_bind (self->sidebar, session);
  ncl_lesson_bar_bind (self->lesson_bar, session);
  ncl_player_bind (self->player, session);
  ncl_follow (session, "changed", G_CALLBACK (sync_cb), self);
  ncl_follow (session, "recorded", G_CALLBACK (sync_title_cb), self);
  g_signal_connect_object (session, "message", G_CALLBACK (message_cb), self, G_CONNECT_SWAPPED);
  self->recovery = ncl_recovery_new (session);
  ncl_window_tend_model_file (self);
  focus_plot (self);
  ncl_window_greet (self);
  gtk_window_present (GTK_WINDOW (self));
  return self;
}

NclSession *
ncl_window_session (NclWindow *self)
{
  return self->session;
}

NclStage *
ncl_window_stage (NclWindow *self)
{
  return self->stage;
}
