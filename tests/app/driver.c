#include "driver.h"

#include "ncl-app.h"
#include "ncl-open.h"
#include "ncl-plot.h"

#include <gdk/x11/gdkx.h>
#include <math.h>

/* An animation keeps the main loop busy for ever. */
#define MOST_TURNS 100

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>

/* GLib abandons its first table of quarks on purpose, so what libraries allocate while they load
 * is not tracked. Everything from main() on is. */
__attribute__ ((section (".preinit_array"),
                used)) static void (*const before_libraries) (void) = __lsan_disable;

__attribute__ ((constructor)) static void
after_libraries (void)
{
  __lsan_enable ();
}
#endif

/* Whether the main window has begun a frame and not yet painted it. GTK pauses there while the X
 * server resizes the window, and warns if a widget is changed in the pause. */
static gboolean is_in_frame;

static void
begin_frame_cb (void)
{
  is_in_frame = TRUE;
}

static void
end_frame_cb (void)
{
  is_in_frame = FALSE;
}

static void
watch_frames (GtkWidget *window)
{
  GdkFrameClock *clock = gtk_widget_get_frame_clock (window);

  g_signal_connect (clock, "before-paint", begin_frame_cb, NULL);
  g_signal_connect (clock, "after-paint", end_frame_cb, NULL);
  g_signal_connect (window, "unmap", end_frame_cb, NULL);
}

static Driver
open_document (NclDocument *document)
{
  GPtrArray *documents = g_ptr_array_new_with_free_func (g_object_unref);

  g_ptr_array_add (documents, document);

  Driver self = { ncl_app_new (documents), NULL };
  g_assert_true (g_application_register (G_APPLICATION (self.application), NULL, NULL));
  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", FALSE, NULL);
  g_application_activate (G_APPLICATION (self.application));
  self.window = NCL_WINDOW (gtk_application_get_active_window (GTK_APPLICATION (self.application)));
  g_object_ref (self.window);
  watch_frames (GTK_WIDGET (self.window));
  driver_settle (&self);
  driver_focus (self.window);
  return self;
}

Driver
driver_open_scene (NclScene *scene)
{
  return open_document (ncl_document_new (scene));
}

Driver
driver_open (const char *what)
{
  NclSource source = NCL_SOURCE_MODEL;
  NclScene *scene = ncl_scene_open (what, &source, NULL);

  g_assert_nonnull (scene);
  ncl_scene_settle (scene);
  return open_document (ncl_document_new_from (scene, source, what, ncl_file_digest (what)));
}

void
driver_close (Driver *self)
{
  gpointer session = ncl_window_session (self->window);

  g_object_add_weak_pointer (session, &session);
  gtk_window_destroy (GTK_WINDOW (self->window));
  g_clear_object (&self->window);
  /* Every widget and task holds the session, so this also shows that none is left. */
  DRIVER_WAIT (session == NULL);
  g_clear_object (&self->application);
  /* The next window finds the pointer where a new screen has it. Left under a popover, it would
   * start a timer for tooltips that GTK runs even after the popover's window has gone. */
  driver_xdotool ("mousemove --polar 0 0");
}

NclScene *
driver_scene (const Driver *self)
{
  return ncl_session_scene (ncl_window_session (self->window));
}

static void
done_cb (gpointer done)
{
  *(gboolean *)done = TRUE;
}

void
driver_run (guint milliseconds)
{
  g_autofree gboolean *done = g_new0 (gboolean, 1);

  g_timeout_add_once (milliseconds, done_cb, done);
  while (!*done || is_in_frame)
    g_main_context_iteration (NULL, TRUE);
}

void
driver_settle (const Driver *self)
{
  driver_run (40);
  DRIVER_WAIT (ncl_stage_is_settled (ncl_window_stage (self->window)));
}

static void
exited_cb (GObject *process, GAsyncResult *result, gpointer done)
{
  g_assert_true (g_subprocess_wait_check_finish (G_SUBPROCESS (process), result, NULL));
  done_cb (done);
}

void
driver_xdotool (const char *format, ...)
{
  g_autofree gboolean *done = g_new0 (gboolean, 1);
  g_auto (GStrv) argv = NULL;
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *rest = g_strdup_vprintf (format, arguments),
                  *line = g_strconcat ("xdotool ", rest, NULL);
  va_end (arguments);
  g_assert_true (g_shell_parse_argv (line, NULL, &argv, NULL));

  /* With this flag GLib does not fork, after which every page that the window writes would fault.
   */
  g_autoptr (GSubprocess) process =
      g_subprocess_newv ((const char *const *)argv, G_SUBPROCESS_FLAGS_INHERIT_FDS, NULL);
  g_assert_nonnull (process);
  g_subprocess_wait_check_async (process, NULL, exited_cb, done);
  while (!*done)
    g_main_context_iteration (NULL, TRUE);
  gdk_display_sync (gdk_display_get_default ());
  /* GTK takes one event a turn, and on a slow machine a fixed wait would end with some left. */
  for (guint turn = 0; turn < MOST_TURNS && g_main_context_iteration (NULL, FALSE); turn++)
    continue;
  driver_run (30);
}

void
driver_locate (GtkWidget *widget, double x, double y, int *place)
{
  GtkNative *native = gtk_widget_get_native (widget);
  double dx = 0, dy = 0;

  /* Without a window manager the window stays at the screen's corner. */
  g_assert_true (gtk_widget_translate_coordinates (widget, GTK_WIDGET (native), x, y, &x, &y));
  gtk_native_get_surface_transform (native, &dx, &dy);
  place[0] = (int)round (x + dx);
  place[1] = (int)round (y + dy);
}

void
driver_locate_data (const Driver *self, guint panel, double x, double y, int *place)
{
  GtkWidget *plot = ncl_stage_plot (ncl_window_stage (self->window), panel);
  const NclFrame *frame = ncl_plot_frame (NCL_PLOT (plot));

  driver_locate (plot, ncl_frame_x (frame, x), ncl_frame_y (frame, y), place);
}

void
driver_drag (const int *from, const int *to, guint n_moves)
{
  driver_xdotool ("mousemove %d %d mousedown 1", from[0], from[1]);
  for (int k = 1; k <= (int)n_moves; k++)
    driver_xdotool ("mousemove %d %d", from[0] + (to[0] - from[0]) * k / (int)n_moves,
                    from[1] + (to[1] - from[1]) * k / (int)n_moves);
  driver_xdotool ("mouseup 1");
}

static GtkWidget *
search (GtkWidget *widget, GType type, guint *skip)
{
  if (!gtk_widget_get_mapped (widget))
    return NULL;
  if (G_TYPE_CHECK_INSTANCE_TYPE (widget, type) && (*skip)-- == 0)
    return widget;
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child)) {
    GtkWidget *found = search (child, type, skip);
    if (found != NULL)
      return found;
  }
  return NULL;
}

GtkWidget *
driver_find (gpointer root, GType type, guint index)
{
  return search (root, type, &index);
}

GtkWidget *
driver_find_window (GType type)
{
  g_autoptr (GList) windows = gtk_window_list_toplevels ();

  for (const GList *each = windows; each != NULL; each = each->next)
    if (G_TYPE_CHECK_INSTANCE_TYPE (each->data, type) && gtk_widget_get_mapped (each->data))
      return each->data;
  return NULL;
}

void
driver_focus (gpointer window)
{
  driver_xdotool ("windowfocus --sync %lu",
                  gdk_x11_surface_get_xid (gtk_native_get_surface (window)));
  DRIVER_WAIT (gtk_window_is_active (window));
}

void
driver_act (const Driver *self, const char *detailed_action)
{
  g_autofree char *name = NULL;
  g_autoptr (GVariant) target = NULL;

  g_assert_true (g_action_parse_detailed_name (detailed_action, &name, &target, NULL));
  g_assert_true (g_action_group_has_action (G_ACTION_GROUP (self->window), name));
  g_action_group_activate_action (G_ACTION_GROUP (self->window), name, target);
}

void
driver_type_path (const char *path)
{
  DRIVER_WAIT (driver_find_window (GTK_TYPE_FILE_CHOOSER) != NULL);
  driver_focus (driver_find_window (GTK_TYPE_FILE_CHOOSER));
  driver_xdotool ("key ctrl+a type --delay 2 '%s'", path);
  for (guint k = 0; k < 50 && driver_find_window (GTK_TYPE_FILE_CHOOSER) != NULL; k++) {
    driver_run (300);
    if (driver_find_window (GTK_TYPE_FILE_CHOOSER) != NULL)
      driver_xdotool ("key Return");
    driver_run (200);
  }
}

void
driver_answer (const char *response)
{
  DRIVER_WAIT (driver_find_window (ADW_TYPE_MESSAGE_DIALOG) != NULL);

  g_autoptr (GtkWidget) dialog = g_object_ref (driver_find_window (ADW_TYPE_MESSAGE_DIALOG));
  adw_message_dialog_set_close_response (ADW_MESSAGE_DIALOG (dialog), response);
  gtk_window_close (GTK_WINDOW (dialog));
  /* GTK's timer for tooltips must not meet a window that has lost its surface. */
  g_clear_object (&dialog);
  driver_run (50);
}
