/* Pastes equations into the real editor, and takes its offers. */
#include "driver.h"
#include "ncl-number-entry.h"
#include "ncl-slider-row.h"

/* The editor's help and close buttons come first. */
#define FIRST_OFFER 2

static GtkWidget *
paste (const Driver *driver, const char *text)
{
  driver_xdotool ("key F4");
  DRIVER_WAIT (driver_find (driver->window, g_type_from_name ("NclEditor"), 0) != NULL);

  GtkWidget *editor = driver_find (driver->window, g_type_from_name ("NclEditor"), 0);
  gdk_clipboard_set_text (gtk_widget_get_clipboard (editor), text);
  driver_xdotool ("key ctrl+a ctrl+v");
  return editor;
}

static void
click (GtkWidget *widget)
{
  int place[2];

  DRIVER_WAIT (gtk_widget_get_width (widget) > 0);
  driver_locate (widget, gtk_widget_get_width (widget) / 2.0, gtk_widget_get_height (widget) / 2.0,
                 place);
  driver_xdotool ("mousemove %d %d click 1", place[0], place[1]);
}

static void
take_offer (GtkWidget *editor, guint index, const char *label)
{
  DRIVER_WAIT (driver_find (editor, GTK_TYPE_BUTTON, FIRST_OFFER + index) != NULL);

  GtkWidget *button = driver_find (editor, GTK_TYPE_BUTTON, FIRST_OFFER + index);
  g_assert_cmpstr (gtk_label_get_text (GTK_LABEL (gtk_button_get_child (GTK_BUTTON (button)))), ==,
                   label);
  click (button);
}

static void
test_bare_equations (void)
{
  Driver driver = driver_open ("logistic");

  take_offer (paste (&driver, "S' = -βSI\nI' = βSI - γI"), 0, "Make β, γ Parameters");
  DRIVER_WAIT (driver_scene (&driver)->draft == NULL);
  g_assert_cmpstr (driver_scene (&driver)->model->text, ==,
                   "S' = -βSI\nI' = βSI - γI\npar β=1, γ=1\n");
  driver_settle (&driver);

  GtkWidget *entry =
      driver_find (driver_find (driver.window, NCL_TYPE_SLIDER_ROW, 0), NCL_TYPE_NUMBER_ENTRY, 0);
  gtk_editable_set_text (GTK_EDITABLE (entry), "2pi");
  g_signal_emit_by_name (entry, "activate");
  g_assert_cmpfloat (driver_scene (&driver)->sliders[0].value, ==, 2 * G_PI);
  driver_close (&driver);
}

static void
test_two_readings (void)
{
  Driver driver = driver_open ("logistic");

  take_offer (paste (&driver, "θ' = 1 − 1/2θ"), 1, "Write (1/2)*θ");
  DRIVER_WAIT (driver_scene (&driver)->draft == NULL);
  g_assert_cmpstr (driver_scene (&driver)->model->text, ==, "θ' = 1 − (1/2)*θ");
  driver_close (&driver);
}

static gboolean
shows_step (const Driver *driver)
{
  return driver_find (driver_find (driver->window, g_type_from_name ("NclRunCard"), 0),
                      NCL_TYPE_SLIDER_ROW, 0)
         != NULL;
}

static void
test_switch (void)
{
  Driver driver = driver_open ("mutualism");
  NclStage *stage = ncl_window_stage (driver.window);

  driver_act (&driver, "add-pane");
  driver_settle (&driver);
  click (driver_find (driver.window, GTK_TYPE_SWITCH, 0));
  DRIVER_WAIT (ncl_scene_is_alone (driver_scene (&driver)));
  driver_settle (&driver);
  g_assert_false (shows_step (&driver));
  g_assert_null (driver_find (stage, GTK_TYPE_DROP_DOWN, 0));
  g_assert_false (
      ncl_scene_has_scheme (ncl_session_results (ncl_window_session (driver.window))->scene));

  driver_act (&driver, "undo");
  g_assert_cmpuint (driver_scene (&driver)->n_panes, ==, 3);
  driver_act (&driver, "redo");
  g_assert_true (ncl_scene_is_alone (driver_scene (&driver)));

  driver_act (&driver, "view::accuracy");
  driver_settle (&driver);
  click (driver_find (stage, GTK_TYPE_BUTTON, 0));
  DRIVER_WAIT (shows_step (&driver));
  g_assert_cmpuint (driver_scene (&driver)->n_panes, ==, 3);
  g_assert_cmpstr (driver_scene (&driver)->panes[2].name, ==, "rk4");
  driver_close (&driver);
}

static void
test_opens_alone (void)
{
  Driver driver = driver_open ("mutualism");

  paste (&driver, "x' = y\ny' = -sin(x)\ninit x=1");
  DRIVER_WAIT (ncl_scene_is_alone (driver_scene (&driver)));
  driver_settle (&driver);
  g_assert_false (shows_step (&driver));
  g_assert_false (
      gtk_switch_get_active (GTK_SWITCH (driver_find (driver.window, GTK_TYPE_SWITCH, 0))));
  driver_close (&driver);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/typing/bare-equations", test_bare_equations);
  g_test_add_func ("/typing/two-readings", test_two_readings);
  g_test_add_func ("/typing/switch", test_switch);
  g_test_add_func ("/typing/opens-alone", test_opens_alone);
  return g_test_run ();
}
