/* Random actions on the real window, with no waiting for the workers. The sanitizers and fatal
 * warnings do most of the judging. NULLCLINE_ROUNDS asks for a longer run. */
#include "driver.h"
#include "ncl-builtin.h"
#include "ncl-lesson.h"
#include "ncl-number-entry.h"
#include "ncl-scene-format.h"

#include <math.h>

#define ACTIONS_PER_ROUND 120
/* Time for a layout, without which a click meant for a plot can land in the editor. GTK 4.8 then
 * leaks a line of its text. */
#define LAYOUT_MS 150

static const char *const commands[] = {
  "undo",
  "undo",
  "redo",
  "view::phase",
  "view::phase",
  "view::time",
  "view::cobweb",
  "view::stability",
  "view::accuracy",
  "view::bifurcation",
  "view::basins",
  "view::regimes",
  "add-pane",
  "compare",
  "add-start",
  "remove-start",
  "select-start(1)",
  "fill-starts",
  "clear-starts",
  "reset-values",
  "reset-zoom",
  "pin",
  "table",
  "play",
  "step(1)",
  "step(-1)",
  "stop",
  "play-slider(0)",
  "lesson-next",
  "lesson-back",
  "lesson-add",
  "lesson-leave",
  "edit",
  "edit",
  "present",
  "sidebar",
  "dark",
  "copy",
  "new",
};

static guint
pick (GRand *random, guint count)
{
  return (guint)g_rand_int_range (random, 0, (int)count);
}

static gpointer
pick_widget (const Driver *driver, GRand *random, GType type)
{
  guint count = 0;

  while (driver_find (driver->window, type, count) != NULL)
    count++;

  GtkWidget *widget = count > 0 ? driver_find (driver->window, type, pick (random, count)) : NULL;
  return widget != NULL && gtk_widget_is_sensitive (widget) ? widget : NULL;
}

static void
open_something (const Driver *driver, GRand *random)
{
  g_auto (GStrv) ids = ncl_builtin_list (
      pick (random, 3) > 0 ? NCL_SHELF_MODELS : NCL_SHELF_FIGURES + pick (random, 2));

  g_action_group_activate_action (
      G_ACTION_GROUP (driver->window), "open-item",
      g_variant_new_bytestring (ids[pick (random, g_strv_length (ids))]));
}

static void
use_pointer (const Driver *driver, GRand *random)
{
  driver_run (LAYOUT_MS);

  GtkWidget *plot = pick_widget (driver, random, g_type_from_name ("NclPlot"));
  int from[2];

  if (plot == NULL)
    return;
  driver_locate (plot, g_rand_double (random) * gtk_widget_get_width (plot),
                 g_rand_double (random) * gtk_widget_get_height (plot), from);
  if (g_rand_boolean (random))
    driver_xdotool ("mousemove %d %d click --repeat 2 --delay 1 %u", from[0], from[1],
                    1 + pick (random, 5));
  else
    driver_xdotool ("mousemove %d %d mousedown 1 mousemove_relative -- %d 25 mouseup 1 key Right",
                    from[0], from[1], g_rand_int_range (random, -300, 300));
}

static void
use_control (const Driver *driver, GRand *random)
{
  static const char *const numbers[] = { "0", "-1", "1e-9", "1e9", "1e300", "0,5", "3", "x", "40" };
  static const char *const edits[] = {
    "z'=x-z\n", "(", "*t", "\npar w=2\n", "-1/x", "#", "\n@ meth=discrete\n", "θ"
  };
  const GType types[] = { GTK_TYPE_SCALE,     GTK_TYPE_SCALE,        NCL_TYPE_NUMBER_ENTRY,
                          GTK_TYPE_DROP_DOWN, GTK_TYPE_CHECK_BUTTON, GTK_TYPE_TEXT_VIEW };
  gpointer widget = pick_widget (driver, random, types[pick (random, G_N_ELEMENTS (types))]);
  GtkTextIter place;

  if (GTK_IS_SCALE (widget)) {
    GtkAdjustment *adjustment = gtk_range_get_adjustment (widget);
    gtk_adjustment_set_value (adjustment,
                              g_rand_double_range (random, gtk_adjustment_get_lower (adjustment),
                                                   gtk_adjustment_get_upper (adjustment)));
  } else if (NCL_IS_NUMBER_ENTRY (widget)) {
    gtk_editable_set_text (widget, numbers[pick (random, G_N_ELEMENTS (numbers))]);
    g_signal_emit_by_name (widget, "activate");
  } else if (GTK_IS_DROP_DOWN (widget)) {
    gtk_drop_down_set_selected (
        widget, pick (random, g_list_model_get_n_items (gtk_drop_down_get_model (widget))));
  } else if (GTK_IS_CHECK_BUTTON (widget)) {
    gtk_widget_activate (widget);
  } else if (widget != NULL) {
    GtkTextBuffer *buffer = gtk_text_view_get_buffer (widget);
    gtk_text_buffer_get_iter_at_line (buffer, &place, (int)pick (random, 6));
    if (g_rand_boolean (random))
      gtk_text_iter_forward_to_line_end (&place);
    gtk_text_buffer_insert (buffer, &place, edits[pick (random, G_N_ELEMENTS (edits))], -1);
  }
}

static void
dismiss_dialogs (void)
{
  for (GtkWidget *dialog = driver_find_window (ADW_TYPE_MESSAGE_DIALOG); dialog != NULL;
       dialog = driver_find_window (ADW_TYPE_MESSAGE_DIALOG)) {
    if (adw_message_dialog_has_response (ADW_MESSAGE_DIALOG (dialog), "discard"))
      adw_message_dialog_set_close_response (ADW_MESSAGE_DIALOG (dialog), "discard");
    gtk_window_close (GTK_WINDOW (dialog));
  }
}

/* Whatever state the window gets into can be saved and opened again. */
static void
assert_saveable (const NclScene *scene)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *text = ncl_scene_to_text (scene);
  g_autoptr (NclScene) reopened = ncl_scene_from_text (text, &error);

  g_assert_no_error (error);

  g_autofree char *again = ncl_scene_to_text (reopened);
  g_assert_cmpstr (again, ==, text);
}

static void
test_round (gconstpointer seed)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (GPOINTER_TO_UINT (seed));
  Driver driver = driver_open ("mutualism");

  for (guint k = 0; k < ACTIONS_PER_ROUND; k++) {
    const guint kind = pick (random, 12);

    if (kind == 0)
      open_something (&driver, random);
    else if (kind == 1)
      use_pointer (&driver, random);
    else if (kind < 7)
      use_control (&driver, random);
    else
      driver_act (&driver, commands[pick (random, G_N_ELEMENTS (commands))]);
    driver_run (pick (random, 10) == 0 ? 160 : pick (random, 25));
    dismiss_dialogs ();
    assert_saveable (driver_scene (&driver));
  }

  /* Close in the middle of the heaviest work there is. */
  driver_act (&driver, "view::regimes");
  driver_act (&driver, "copy");
  driver_run (120);
  dismiss_dialogs ();
  driver_close (&driver);
}

int
main (int argc, char **argv)
{
  const guint rounds = g_getenv ("NULLCLINE_ROUNDS") != NULL
                           ? (guint)g_ascii_strtoull (g_getenv ("NULLCLINE_ROUNDS"), NULL, 10)
                           : 3;

  g_test_init (&argc, &argv, NULL);
  for (guint seed = 1; seed <= rounds; seed++) {
    g_autofree char *path = g_strdup_printf ("/random/seed-%u", seed);
    g_test_add_data_func (path, GUINT_TO_POINTER (seed), test_round);
  }
  return g_test_run ();
}
