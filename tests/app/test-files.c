/* The window and its files, while other windows and programs use them too. */
#include "driver.h"
#include "ncl-lesson.h"
#include "ncl-recent.h"
#include "ncl-scene-format.h"

#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

#define MODEL "x' = a - b*x # decay\npar a=1, b=2\n"
#define EDITED "x' = a - b*x - x^3 # decay\npar a=1, b=3\n"

static NclSession *
session_of (const Driver *driver)
{
  return ncl_window_session (driver->window);
}

/* This renames a new file onto the name, as many editors do. Free the path with g_free(). */
static char *
put_file (const char *name, const char *text)
{
  char *path = ncl_state_path (name);

  g_assert_true (g_file_set_contents (path, text, -1, NULL));
  return path;
}

static char *
put_scene (const char *name, double a)
{
  g_autoptr (NclModel) model = ncl_model_parse (MODEL, NULL);
  g_autoptr (NclScene) scene = ncl_scene_new (model, "decay");

  ncl_scene_set_value (scene, 0, a, NULL);

  g_autofree char *text = ncl_scene_to_text (scene);
  return put_file (name, text);
}

static NclScene *
read_scene (const char *path)
{
  NclSource source = NCL_SOURCE_SCENE;
  NclScene *scene = ncl_scene_open (path, &source, NULL);

  g_assert_nonnull (scene);
  return scene;
}

static double
value_in (const char *path)
{
  g_autoptr (NclScene) scene = read_scene (path);

  return scene->sliders[0].value;
}

static void
slide (NclWindow *window, int parameter, double value)
{
  NclSession *session = ncl_window_session (window);

  ncl_scene_set_value (ncl_session_scene (session), parameter, value, NULL);
  ncl_session_changed (session);
  ncl_session_record (session);
}

static gboolean
shows_text (const Driver *driver, const char *text)
{
  return driver_scene (driver)->draft == NULL
         && g_str_equal (driver_scene (driver)->model->text, text);
}

static guint
count_windows (const Driver *driver)
{
  return g_list_length (gtk_application_get_windows (GTK_APPLICATION (driver->application)));
}

static NclWindow *
other_window (const Driver *driver)
{
  const GList *windows = gtk_application_get_windows (GTK_APPLICATION (driver->application));

  return windows->data != driver->window ? windows->data : windows->next->data;
}

static void
note_cb (GString *messages, const char *message)
{
  g_string_append (messages, message);
}

static void
test_changed_scene (void)
{
  g_autofree char *path = put_scene ("shared.nullcline", 1);
  Driver driver = driver_open (path);

  /* Its own saves, and a rewrite that changes nothing, raise no question. */
  g_free (put_scene ("shared.nullcline", 1));
  for (int a = 2; a <= 3; a++) {
    slide (driver.window, 0, a);
    driver_act (&driver, "save");
    g_assert_cmpfloat (value_in (path), ==, a);
  }
  g_free (put_scene ("shared.nullcline", 7));
  driver_act (&driver, "save");
  driver_answer ("cancel");
  g_assert_cmpfloat (value_in (path), ==, 7);
  driver_act (&driver, "save");
  driver_answer ("replace");
  g_assert_cmpfloat (value_in (path), ==, 3);
  g_assert_false (ncl_session_is_modified (session_of (&driver)));

  g_assert_cmpint (g_unlink (path), ==, 0);
  driver_act (&driver, "save");
  g_assert_cmpfloat (value_in (path), ==, 3);
  driver_close (&driver);
}

static void
test_reload (void)
{
  g_autofree char *path = put_file ("own.ode", MODEL), *alias = ncl_state_path ("alias.ode");

  g_assert_cmpint (symlink (path, alias), ==, 0);

  Driver driver = driver_open (alias);
  g_assert_true (g_file_set_contents_full (path, EDITED, -1, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
  DRIVER_WAIT (shows_text (&driver, EDITED));
  g_assert_false (ncl_session_is_modified (session_of (&driver)));

  /* A slider stays unless the edit gave it another value. */
  slide (driver.window, 0, 1.5);
  g_free (put_file ("own.ode", MODEL));
  DRIVER_WAIT (shows_text (&driver, MODEL));
  g_assert_cmpfloat (driver_scene (&driver)->sliders[0].value, ==, 1.5);
  g_assert_cmpfloat (driver_scene (&driver)->sliders[1].value, ==, 2);
  driver_act (&driver, "undo");
  g_assert_true (shows_text (&driver, EDITED));
  driver_close (&driver);
}

static void
test_reload_faults (void)
{
  g_autofree char *path = put_file ("faulty.ode", MODEL);
  g_autoptr (GString) messages = g_string_new (NULL);
  Driver driver = driver_open (path);

  g_signal_connect_swapped (session_of (&driver), "message", G_CALLBACK (note_cb), messages);
  g_free (put_file ("faulty.ode", "x' = (a\n"));
  DRIVER_WAIT (strstr (messages->str, "Not reloaded: faulty.ode:1:6: ") != NULL);
  g_assert_true (shows_text (&driver, MODEL));

  g_assert_cmpint (g_unlink (path), ==, 0);
  DRIVER_WAIT (strstr (messages->str, "is gone") != NULL);
  g_assert_true (shows_text (&driver, MODEL));
  gtk_window_close (GTK_WINDOW (driver.window));
  driver_answer ("cancel");

  g_free (put_file ("faulty.ode", EDITED));
  DRIVER_WAIT (shows_text (&driver, EDITED));
  driver_close (&driver);
}

static void
test_reload_over_typing (void)
{
  g_autofree char *path = put_file ("typed.ode", MODEL);
  Driver driver = driver_open (path);

  driver_xdotool ("key F4 ctrl+End type '# mine'");
  DRIVER_WAIT (shows_text (&driver, MODEL "# mine"));
  g_free (put_file ("typed.ode", "x' = -x\n"));
  driver_answer ("keep");
  g_free (put_file ("typed.ode", EDITED));
  DRIVER_WAIT (driver_find_window (ADW_TYPE_MESSAGE_DIALOG) != NULL);
  g_assert_true (shows_text (&driver, MODEL "# mine"));
  driver_answer ("reload");
  DRIVER_WAIT (shows_text (&driver, EDITED));
  driver_act (&driver, "undo");
  g_assert_true (shows_text (&driver, MODEL "# mine"));
  driver_close (&driver);
}

static void
test_lesson (void)
{
  g_autofree char *path = put_scene ("lesson.nullcline", 1);
  g_autoptr (NclScene) written = read_scene (path);

  for (int a = 2; a <= 4; a++) {
    ncl_scene_add_step (written, "", NULL);
    ncl_scene_set_value (written, 0, a, NULL);
  }
  g_assert_true (ncl_scene_save (written, path, NULL));

  Driver driver = driver_open (path);
  g_assert_cmpuint (driver_scene (&driver)->lesson_step, ==, 0);
  g_assert_cmpfloat (driver_scene (&driver)->sliders[0].value, ==, 1);

  /* No step has a = 4, and yet it is kept. */
  driver_act (&driver, "save");
  g_assert_cmpfloat (value_in (path), ==, 4);
  driver_act (&driver, "undo");
  g_assert_true (ncl_scene_equal (driver_scene (&driver), written));
  driver_act (&driver, "redo");
  for (guint k = 0; k < 2; k++) {
    driver_act (&driver, "lesson-next");
    g_assert_false (ncl_session_is_modified (session_of (&driver)));
  }

  driver_act (&driver, "lesson-leave");
  g_assert_null (ncl_session_path (session_of (&driver)));
  driver_act (&driver, "undo");
  g_assert_cmpstr (ncl_session_path (session_of (&driver)), ==, path);
  g_assert_false (ncl_session_is_modified (session_of (&driver)));
  driver_act (&driver, "redo");
  g_assert_null (ncl_session_path (session_of (&driver)));
  driver_close (&driver);
}

static void
test_quit (void)
{
  g_autofree char *path = put_scene ("quit.nullcline", 1);
  Driver driver = driver_open (path);

  driver_xdotool ("key ctrl+shift+n");
  DRIVER_WAIT (count_windows (&driver) == 2);
  slide (other_window (&driver), 0, 5);
  driver_act (&driver, "new-window");
  DRIVER_WAIT (count_windows (&driver) == 3);
  driver_act (&driver, "quit");
  driver_answer ("cancel");
  g_assert_cmpuint (count_windows (&driver), ==, 3);

  /* Warnings are fatal, and nothing but GTK holds the other windows. */
  driver_act (&driver, "quit");
  slide (driver.window, 0, 2);
  driver_answer ("discard");
  g_assert_cmpuint (count_windows (&driver), ==, 2);
  driver_answer ("save");
  g_assert_cmpuint (count_windows (&driver), ==, 0);
  g_assert_cmpfloat (value_in (path), ==, 2);
  driver_close (&driver);
}

static void
test_recover_several (void)
{
  g_autofree char *first = put_scene ("unsaved-1.nullcline", 3),
                  *second = put_scene ("unsaved-2.nullcline", 4);
  Driver driver = driver_open ("logistic");

  driver_answer ("restore");
  driver_answer ("restore");
  g_assert_cmpuint (count_windows (&driver), ==, 2);

  NclSession *other = ncl_window_session (other_window (&driver));
  g_assert_cmpfloat (driver_scene (&driver)->sliders[0].value
                         * ncl_session_scene (other)->sliders[0].value,
                     ==, 12);
  g_assert_true (ncl_session_is_modified (other));
  DRIVER_WAIT (!g_file_test (first, G_FILE_TEST_EXISTS)
               && !g_file_test (second, G_FILE_TEST_EXISTS));
  gtk_window_destroy (GTK_WINDOW (other_window (&driver)));
  driver_close (&driver);
}

static void
test_drop_several (void)
{
  g_autofree char *first = put_scene ("1.nullcline", 3), *second = put_scene ("2.nullcline", 4);
  Driver driver = driver_open ("logistic");
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (GTK_WIDGET (driver.window));
  g_autoptr (GFile) one = g_file_new_for_path (first), two = g_file_new_for_path (second);
  g_autoptr (GSList) files = g_slist_append (g_slist_append (NULL, one), two);
  g_auto (GValue) value = G_VALUE_INIT;
  gboolean taken = FALSE;

  g_value_set_boxed (g_value_init (&value, GDK_TYPE_FILE_LIST), files);
  for (guint k = 0; k < g_list_model_get_n_items (controllers); k++) {
    g_autoptr (GObject) controller = g_list_model_get_item (controllers, k);

    if (GTK_IS_DROP_TARGET (controller))
      g_signal_emit_by_name (controller, "drop", &value, 0.0, 0.0, &taken);
  }
  DRIVER_WAIT (count_windows (&driver) == 2 && ncl_session_path (session_of (&driver)) != NULL);
  g_assert_cmpstr (ncl_session_path (session_of (&driver)), ==, first);
  g_assert_cmpstr (ncl_session_path (ncl_window_session (other_window (&driver))), ==, second);
  gtk_window_close (GTK_WINDOW (other_window (&driver)));
  g_assert_cmpuint (count_windows (&driver), ==, 1);
  driver_close (&driver);
}

static void
test_save_model (void)
{
  static const char expected[] = "x' = a - b*x # decay\npar a=1.5, b=2\n@ dt=0.25\n";
  g_autofree char *path = put_file ("source.ode", MODEL), *copy = ncl_state_path ("copy.ode"),
                  *text = NULL;
  Driver driver = driver_open (path);

  slide (driver.window, 0, 1.5);
  slide (driver.window, NCL_SWEEP_DT, 0.25);
  driver_act (&driver, "save-model");
  driver_type_path (copy);
  g_assert_true (g_file_get_contents (copy, &text, NULL, NULL));
  g_assert_cmpstr (text, ==, expected);

  /* That file is now the one to follow, and the value that was saved in it is no edit. */
  slide (driver.window, 0, 1.75);
  g_free (put_file ("copy.ode", "x' = a - x\npar a=1.5\n"));
  DRIVER_WAIT (driver_scene (&driver)->model->n_parameters == 1);
  g_assert_cmpfloat (driver_scene (&driver)->sliders[0].value, ==, 1.75);
  driver_close (&driver);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/files/changed-scene", test_changed_scene);
  g_test_add_func ("/files/reload", test_reload);
  g_test_add_func ("/files/reload-faults", test_reload_faults);
  g_test_add_func ("/files/reload-over-typing", test_reload_over_typing);
  g_test_add_func ("/files/lesson", test_lesson);
  g_test_add_func ("/files/quit", test_quit);
  g_test_add_func ("/files/recover-several", test_recover_several);
  g_test_add_func ("/files/drop-several", test_drop_several);
  g_test_add_func ("/files/save-model", test_save_model);
  return g_test_run ();
}
