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
take_offer (GtkWidget *editor, guint index, const char *label)
{
  int place[2];

  DRIVER_WAIT (driver_find (editor, GTK_TYPE_BUTTON, FIRST_OFFER + index) != NULL);

  GtkWidget *button = driver_find (editor, GTK_TYPE_BUTTON, FIRST_OFFER + index);
  DRIVER_WAIT (gtk_widget_get_width (button) > 0);
  g_assert_cmpstr (gtk_label_get_text (GTK_LABEL (gtk_button_get_child (GTK_BUTTON (button)))), ==,
                   label);
  driver_locate (button, gtk_widget_get_width (button) / 2.0, gtk_widget_get_height (button) / 2.0,
                 place);
  driver_xdotool ("mousemove %d %d click 1", place[0], place[1]);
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
      driver_find (driver_find (driver.window, NCL_TYPE_SLIDER_ROW, 1), NCL_TYPE_NUMBER_ENTRY, 0);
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

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/typing/bare-equations", test_bare_equations);
  g_test_add_func ("/typing/two-readings", test_two_readings);
  return g_test_run ();
}
