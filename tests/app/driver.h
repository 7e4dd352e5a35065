/* Opens the real window in this process and works it with xdotool, as a user would. */
#pragma once

#include "ncl-window.h"

typedef struct {
  AdwApplication *application;
  NclWindow *window;
} Driver;

/* `what` is a built-in id or a path. */
Driver driver_open (const char *what);
Driver driver_open_scene (NclScene *scene);
void driver_close (Driver *self);

NclScene *driver_scene (const Driver *self);

/* Runs the main loop for a while, or until the condition holds; a minute's wait fails the test. */
void driver_run (guint milliseconds);
#define DRIVER_WAIT(condition)                                                                     \
  for (const gint64 end = g_get_monotonic_time () + G_TIME_SPAN_MINUTE; !(condition);              \
       driver_run (5))                                                                             \
  g_assert_cmpint (g_get_monotonic_time (), <, end)

void driver_settle (const Driver *self);

/* Runs xdotool with these arguments, and the main loop meanwhile. */
void driver_xdotool (const char *format, ...) G_GNUC_PRINTF (1, 2);

/* Where a point of a widget of the main window is on the screen. */
void driver_locate (GtkWidget *widget, double x, double y, int *place);

/* The same for a point in the data of a panel. */
void driver_locate_data (const Driver *self, guint panel, double x, double y, int *place);
void driver_drag (const int *from, const int *to, guint n_moves);

/* The index-th mapped widget of this type inside `root`, or NULL. */
GtkWidget *driver_find (gpointer root, GType type, guint index);

/* The visible window of this type, or NULL. */
GtkWidget *driver_find_window (GType type);

/* Gives a window the keyboard, as there is no window manager to do it. */
void driver_focus (gpointer window);

void driver_act (const Driver *self, const char *detailed_action);

/* These wait for a file chooser or a question, and deal with it. */
void driver_type_path (const char *path);
void driver_answer (const char *response);
