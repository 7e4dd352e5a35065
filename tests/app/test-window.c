/* Uses the real window with the mouse and the keyboard. */
#include "driver.h"
#include "ncl-export.h"
#include "ncl-gallery.h"
#include "ncl-lesson.h"
#include "ncl-number-entry.h"
#include "ncl-open.h"
#include "ncl-pane-head.h"
#include "ncl-plot.h"
#include "ncl-prose-label.h"
#include "ncl-recent.h"
#include "ncl-scene-format.h"
#include "ncl-slider-row.h"
#include "ncl-verdict-bar.h"

#include <glib/gstdio.h>
#include <math.h>
#include <string.h>

static void
assert_verdict (const Driver *driver, guint pane, const char *part)
{
  GtkWidget *bar = driver_find (driver->window, NCL_TYPE_VERDICT_BAR, pane);
  g_autoptr (GString) text = g_string_new (
      gtk_inscription_get_text (GTK_INSCRIPTION (driver_find (bar, GTK_TYPE_INSCRIPTION, 0))));

  g_string_replace (text, "\u00a0", " ", 0);
  if (strstr (text->str, part) == NULL)
    g_error ("pane %u says “%s”, without “%s”", pane, text->str, part);
}

/* What a widget puts on the screen. */
static GBytes *
capture_widget (GtkWidget *widget)
{
  g_autoptr (GdkPaintable) paintable = gtk_widget_paintable_new (widget);
  GtkSnapshot *snapshot = gtk_snapshot_new ();

  driver_run (80);
  gdk_paintable_snapshot (paintable, snapshot, gtk_widget_get_width (widget),
                          gtk_widget_get_height (widget));

  g_autoptr (GskRenderNode) node = gtk_snapshot_free_to_node (snapshot);
  g_autoptr (GdkTexture) texture = gsk_renderer_render_texture (
      gtk_native_get_renderer (gtk_widget_get_native (widget)), node, NULL);
  return gdk_texture_save_to_png_bytes (texture);
}

static GBytes *
capture (const Driver *driver, guint panel)
{
  return capture_widget (ncl_stage_plot (ncl_window_stage (driver->window), panel));
}

static void
type_value (const Driver *driver, guint row, const char *text)
{
  gtk_widget_grab_focus (driver_find (driver_find (driver->window, NCL_TYPE_SLIDER_ROW, row),
                                      NCL_TYPE_NUMBER_ENTRY, 0));
  driver_xdotool ("type -- '%s'", text);
  driver_xdotool ("key Return");
  driver_settle (driver);
}

static void
open_item (const Driver *driver, const char *what)
{
  g_action_group_activate_action (G_ACTION_GROUP (driver->window), "open-item",
                                  g_variant_new_bytestring (what));
}

static void
test_drag_step (void)
{
  Driver driver = driver_open ("mutualism");
  GtkWidget *scale = driver_find (driver.window, GTK_TYPE_SCALE, 0);
  g_autoptr (GBytes) before = capture (&driver, 0);
  int knob[2], start = 0, end = 0;

  g_assert_cmpint (gtk_widget_get_width (GTK_WIDGET (driver.window)), <=, 1366);
  g_assert_cmpint (gtk_widget_get_height (GTK_WIDGET (driver.window)), <=, 768);
  assert_verdict (&driver, 0, "then blows up");
  assert_verdict (&driver, 1, "Stays positive and ends at (30, 0)");

  gtk_range_get_slider_range (GTK_RANGE (scale), &start, &end);
  driver_locate (scale, (start + end) / 2.0, gtk_widget_get_height (scale) / 2.0, knob);
  driver_drag (knob, (int[]){ knob[0] - 80, knob[1] }, 8);
  driver_settle (&driver);
  g_assert_cmpfloat (driver_scene (&driver)->dt.value, <, 0.015);
  assert_verdict (&driver, 0, "Stays positive and ends at (30, 0)");

  g_autoptr (GBytes) after = capture (&driver, 0);
  g_assert_false (g_bytes_equal (before, after));

  /* The whole drag is one step of the history. */
  driver_xdotool ("key ctrl+z");
  driver_settle (&driver);
  g_assert_cmpfloat (driver_scene (&driver)->dt.value, ==, 0.09);
  g_assert_false (ncl_session_can_undo (ncl_window_session (driver.window)));

  g_autoptr (GBytes) undone = capture (&driver, 0);
  g_assert_true (g_bytes_equal (before, undone));
  driver_xdotool ("key ctrl+shift+z");
  g_assert_cmpfloat (driver_scene (&driver)->dt.value, <, 0.015);
  driver_close (&driver);
}

static void
test_published_steps (void)
{
  static const char *const rows[][2] = {
    { "0,06", "Goes negative at step 51, then ends at (30, 0)" },
    { "0.0844", "ends at (69.83, 69.83) instead of reaching (30, 0)" },
    { "9/100", "then blows up" },
    { "10", "should be stable but is unstable" },
  };
  Driver driver = driver_open ("mutualism");

  for (guint k = 0; k < G_N_ELEMENTS (rows); k++) {
    type_value (&driver, 0, rows[k][0]);
    assert_verdict (&driver, 0, rows[k][1]);
    assert_verdict (&driver, 1, "Stays positive and ends at (30, 0), as the ODE does");
  }
  driver_close (&driver);
}

static void
test_bad_input (void)
{
  static const char *const texts[] = { "0", "-1", "<fast>" };
  g_autofree char *broken = ncl_state_path ("broken.ode");
  Driver driver = driver_open ("mutualism");
  g_autoptr (NclScene) before = ncl_scene_copy (driver_scene (&driver));

  for (guint k = 0; k < G_N_ELEMENTS (texts); k++) {
    type_value (&driver, 0, texts[k]);
    g_assert_cmpstr (gtk_editable_get_text (
                         GTK_EDITABLE (driver_find (driver.window, NCL_TYPE_NUMBER_ENTRY, 0))),
                     ==, "0.09");
    g_assert_nonnull (driver_find (driver.window, g_type_from_name ("AdwToastWidget"), 0));
  }
  g_assert_true (g_file_set_contents (broken, "x'=x*(1-x\n", -1, NULL));
  open_item (&driver, broken);
  DRIVER_WAIT (driver_find_window (ADW_TYPE_MESSAGE_DIALOG) != NULL);
  g_assert_nonnull (strstr (adw_message_dialog_get_body (
                                ADW_MESSAGE_DIALOG (driver_find_window (ADW_TYPE_MESSAGE_DIALOG))),
                            "broken.ode:1:6: "));
  driver_answer ("close");
  g_assert_true (ncl_scene_equal (before, driver_scene (&driver)));
  driver_close (&driver);
}

static void
test_starts (void)
{
  Driver driver = driver_open ("mutualism");
  int from[2], to[2];

  driver_locate_data (&driver, 1, 60, 30, from);
  driver_locate_data (&driver, 1, 40, 50, to);
  driver_xdotool ("mousemove %d %d click 1", from[0], from[1]);
  g_assert_cmpuint (ncl_scene_count_starts (driver_scene (&driver)), ==, 6);
  g_assert_cmpfloat_with_epsilon (ncl_scene_start (driver_scene (&driver), 5)[0], 60, 0.5);
  driver_run (500);
  driver_drag (from, to, 3);
  g_assert_cmpfloat_with_epsilon (ncl_scene_start (driver_scene (&driver), 5)[1], 50, 0.5);
  driver_xdotool ("key shift+Up");
  g_assert_cmpfloat_with_epsilon (ncl_scene_start (driver_scene (&driver), 5)[1], 60, 0.5);
  driver_xdotool ("key Delete");
  g_assert_cmpuint (ncl_scene_count_starts (driver_scene (&driver)), ==, 5);

  /* The wheel zooms at the pointer, in every pane. */
  driver_xdotool ("click 4 click 4 click 4");
  driver_settle (&driver);
  g_assert_cmpfloat (ncl_range_width (ncl_plot_frame (NCL_PLOT (ncl_stage_plot (
                                                          ncl_window_stage (driver.window), 0)))
                                          ->axes[0]
                                          .range),
                     <, 80);
  driver_locate_data (&driver, 1, 40, 50, from);
  g_assert_cmpint (ABS (from[0] - to[0]) + ABS (from[1] - to[1]), <=, 2);
  driver_close (&driver);
}

static void
test_export (void)
{
  g_autofree char *path = ncl_state_path ("figure.svg");
  Driver driver = driver_open ("mutualism");
  NclSource source = NCL_SOURCE_MODEL;

  type_value (&driver, 0, "0.06");
  driver_xdotool ("key ctrl+e");
  DRIVER_WAIT (driver_find_window (NCL_TYPE_EXPORT) != NULL);
  driver_focus (driver_find_window (NCL_TYPE_EXPORT));
  driver_xdotool ("key alt+s");
  driver_type_path (path);
  DRIVER_WAIT (driver_find_window (NCL_TYPE_EXPORT) == NULL);

  g_autoptr (NclScene) reopened = ncl_scene_open (path, &source, NULL);
  g_assert_cmpint (source, ==, NCL_SOURCE_FIGURE);
  g_assert_true (ncl_scene_equal (reopened, driver_scene (&driver)));

  driver_act (&driver, "copy");
  DRIVER_WAIT (gdk_content_formats_contain_mime_type (
      gdk_clipboard_get_formats (gtk_widget_get_clipboard (GTK_WIDGET (driver.window))),
      "image/png"));
  driver_close (&driver);
}

static void
test_figure_settings (void)
{
  Driver driver = driver_open ("lotka-volterra");

  driver_xdotool ("key ctrl+e");
  DRIVER_WAIT (driver_find_window (NCL_TYPE_EXPORT) != NULL);

  GtkWidget *dialog = driver_find_window (NCL_TYPE_EXPORT);
  DRIVER_WAIT (driver_find (dialog, g_type_from_name ("NclAxisRows"), 0) != NULL);

  GtkWidget *options = driver_find (dialog, g_type_from_name ("NclFigureOptions"), 0),
            *rows = driver_find (dialog, g_type_from_name ("NclAxisRows"), 0);
  gtk_drop_down_set_selected (GTK_DROP_DOWN (driver_find (options, GTK_TYPE_DROP_DOWN, 0)), 1);
  gtk_drop_down_set_selected (GTK_DROP_DOWN (driver_find (options, GTK_TYPE_DROP_DOWN, 1)),
                              NCL_UNIT_CM);
  g_assert_cmpfloat (driver_scene (&driver)->figure.width, ==, 8.5);
  g_assert_cmpfloat (driver_scene (&driver)->figure.font_size, ==, 8);

  driver_focus (dialog);
  gtk_widget_grab_focus (driver_find (rows, GTK_TYPE_ENTRY, 0));
  driver_xdotool ("type Prey");
  driver_xdotool ("key Tab type 0.5");
  driver_xdotool ("key Tab type 20");
  driver_xdotool ("key Tab space");
  DRIVER_WAIT (ncl_scene_is_log (driver_scene (&driver), NCL_VARIABLE (0)));
  g_assert_cmpstr (ncl_scene_label (driver_scene (&driver), NCL_VARIABLE (0)), ==, "Prey");
  g_assert_cmpfloat (ncl_scene_view_range (driver_scene (&driver), 0).lo, ==, 0.5);
  g_assert_cmpfloat (ncl_scene_view_range (driver_scene (&driver), 0).hi, ==, 20);
  driver_xdotool ("key Escape");
  DRIVER_WAIT (driver_find_window (NCL_TYPE_EXPORT) == NULL);
  driver_settle (&driver);
  driver_close (&driver);
}

static void
test_axis_rows (void)
{
  g_autoptr (NclModel) model = ncl_model_parse ("x[1..6]'=-[j]*x[j]\ninit x[1..6]=1", NULL);
  NclScene *scene = ncl_scene_new (model, "decays");

  scene->view = NCL_VIEW_TIME;
  ncl_scene_show (scene, NCL_LAYER_TOGETHER, FALSE);
  for (guint i = 0; i < model->n; i++)
    g_assert_true (ncl_scene_plot_series (scene, i, TRUE, NULL));

  Driver driver = driver_open_scene (scene);
  driver_act (&driver, "export");
  DRIVER_WAIT (driver_find_window (NCL_TYPE_EXPORT) != NULL);

  GtkWidget *dialog = driver_find_window (NCL_TYPE_EXPORT);
  DRIVER_WAIT (driver_find (dialog, g_type_from_name ("NclAxisRows"), 0) != NULL);

  /* The time comes first, and then each variable. */
  GtkWidget *last = driver_find (driver_find (dialog, g_type_from_name ("NclAxisRows"), 0),
                                 GTK_TYPE_CHECK_BUTTON, model->n);
  g_assert_nonnull (last);
  gtk_check_button_set_active (GTK_CHECK_BUTTON (last), TRUE);
  g_assert_true (ncl_scene_is_log (driver_scene (&driver), NCL_VARIABLE (model->n - 1)));
  gtk_window_close (GTK_WINDOW (dialog));
  driver_settle (&driver);
  driver_close (&driver);
}

static void
test_editor (void)
{
  Driver driver = driver_open ("budworm");
  g_autofree char *path = ncl_state_path ("edited.nullcline");
  NclSource source = NCL_SOURCE_MODEL;

  type_value (&driver, 1, "2");
  driver_xdotool ("key F4");
  driver_xdotool ("key ctrl+Home");
  driver_xdotool ("key Return Up type -- \"y' = -y\"");
  DRIVER_WAIT (driver_scene (&driver)->model->n == 2 && driver_scene (&driver)->draft == NULL);

  /* While c is unknown the last good model stays; the offer makes c a parameter. */
  GtkWidget *editor = driver_find (driver.window, g_type_from_name ("NclEditor"), 0);

  driver_xdotool ("type -- '*c'");
  DRIVER_WAIT (driver_find (editor, GTK_TYPE_BUTTON, 2) != NULL);
  g_assert_cmpuint (driver_scene (&driver)->model->n_parameters, ==, 2);
  g_signal_emit_by_name (driver_find (editor, GTK_TYPE_BUTTON, 2), "clicked");
  DRIVER_WAIT (driver_scene (&driver)->model->n_parameters == 3);
  g_assert_cmpfloat (driver_scene (&driver)->sliders[0].value, ==, 2);
  driver_settle (&driver);
  g_assert_nonnull (driver_find (driver.window, NCL_TYPE_SLIDER_ROW, 3));

  /* Typed work is not discarded without asking, and text that does not read is saved too. */
  driver_xdotool ("type -- '+('");
  open_item (&driver, "sir");
  driver_answer ("cancel");
  g_assert_cmpstr (driver_scene (&driver)->name, ==, "budworm");
  open_item (&driver, "sir");
  driver_answer ("save");
  driver_type_path (path);
  DRIVER_WAIT (g_str_equal (driver_scene (&driver)->name, "sir"));

  g_autoptr (NclScene) saved = ncl_scene_open (path, &source, NULL);
  g_auto (GStrv) recent = ncl_recent_list ();
  g_assert_cmpuint (saved->model->n_parameters, ==, 3);
  g_assert_nonnull (strstr (saved->draft, "*c+("));
  g_assert_cmpstr (recent[0], ==, path);
  driver_close (&driver);
}

static char *
find_copy (void)
{
  g_autofree char *folder = ncl_state_path (".");
  g_autoptr (GDir) entries = g_dir_open (folder, 0, NULL);

  for (const char *name = g_dir_read_name (entries); name != NULL; name = g_dir_read_name (entries))
    if (g_str_has_prefix (name, "unsaved-") && g_str_has_suffix (name, NCL_SCENE_SUFFIX))
      return g_build_filename (folder, name, NULL);
  return NULL;
}

static void
test_recovery (void)
{
  g_autofree char *copy = NULL, *contents = NULL;
  Driver driver = driver_open ("budworm");

  type_value (&driver, 1, "1.25");
  DRIVER_WAIT ((copy = find_copy ()) != NULL);
  g_assert_true (g_file_get_contents (copy, &contents, NULL, NULL));

  /* Closing asks first, and leaves no copy. A crash would have left it, without its lock. */
  gtk_window_close (GTK_WINDOW (driver.window));
  driver_answer ("cancel");
  g_assert_true (gtk_widget_get_visible (GTK_WIDGET (driver.window)));
  driver_close (&driver);
  g_assert_false (g_file_test (copy, G_FILE_TEST_EXISTS));
  g_assert_true (g_file_set_contents (copy, contents, -1, NULL));

  driver = driver_open ("mutualism");
  driver_answer ("restore");
  g_assert_cmpstr (driver_scene (&driver)->name, ==, "budworm");
  g_assert_cmpfloat (driver_scene (&driver)->sliders[0].value, ==, 1.25);
  g_assert_true (ncl_session_is_modified (ncl_window_session (driver.window)));
  DRIVER_WAIT (!g_file_test (copy, G_FILE_TEST_EXISTS));
  driver_close (&driver);
}

/* Every orbit of this model settles at once, so its maps are quick even under the sanitizers. */
/* The axes are in place by then. The finest map would take a minute under the sanitizers. */
static gboolean
shows_sharper_regimes (const Driver *driver)
{
  const NclResults *results = ncl_session_results (ncl_window_session (driver->window));

  return results->scene->view == NCL_VIEW_REGIMES && results->budget >= NCL_FINAL_BUDGET
         && ncl_plot_frame (NCL_PLOT (ncl_stage_plot (ncl_window_stage (driver->window), 0)))
                != NULL;
}

static void
test_cursors (void)
{
  g_autoptr (NclModel) model = ncl_model_parse (
      "u'=a-u\nv'=b-v\npar a=1,b=1\n@ dt=0.7\n#: box u=0:5,v=0:5\n#: vary a=0:4,b=0:4\n"
      "#: panes euler",
      NULL);
  Driver driver = driver_open_scene (ncl_scene_new (model, "decay"));
  int place[2];

  driver_xdotool ("key alt+6");
  driver_settle (&driver);
  driver_locate_data (&driver, 1, 3, 0.5, place);
  driver_xdotool ("mousemove %d %d click 1", place[0], place[1]);
  g_assert_cmpfloat_with_epsilon (driver_scene (&driver)->sliders[0].value, 3, 0.03);
  driver_xdotool ("key alt+8");
  DRIVER_WAIT (shows_sharper_regimes (&driver));
  driver_locate_data (&driver, 0, 0.5, 2.5, place);
  driver_xdotool ("mousemove %d %d click 1", place[0], place[1]);
  g_assert_cmpfloat_with_epsilon (driver_scene (&driver)->sliders[0].value, 0.5, 0.03);
  g_assert_cmpfloat_with_epsilon (driver_scene (&driver)->sliders[1].value, 2.5, 0.03);
  driver_close (&driver);
}

/* The plot of the period is known to be needed only once a worker has found cycles. */
static void
test_period (void)
{
  g_autoptr (NclModel) model = ncl_model_parse (
      "x'=p*x-y-x*(x^2+y^2)\ny'=x+p*y-y*(x^2+y^2)\npar p=0.5\n@ dt=0.1\n#: box x=-2:2,y=-2:2\n"
      "#: vary p=-1:1\n#: panes reference",
      NULL);
  Driver driver = driver_open_scene (ncl_scene_new (model, "ring"));
  int place[2];

  driver_xdotool ("key alt+6");
  DRIVER_WAIT (driver_scene (&driver)->period_fit > 2 * G_PI);
  driver_settle (&driver);
  driver_locate_data (&driver, 1, 0.25, G_PI, place);
  driver_xdotool ("mousemove %d %d click 1", place[0], place[1]);
  g_assert_cmpfloat_with_epsilon (driver_scene (&driver)->sliders[0].value, 0.25, 0.02);
  driver_close (&driver);
}

static void
test_lesson (void)
{
  Driver driver = driver_open ("mutualism");

  driver_xdotool ("key ctrl+g");
  DRIVER_WAIT (driver_find_window (NCL_TYPE_GALLERY) != NULL);
  driver_act (&driver, "gallery-page::lessons");
  DRIVER_WAIT (driver_find (driver_find_window (NCL_TYPE_GALLERY), GTK_TYPE_FLOW_BOX_CHILD, 7)
               != NULL);
  gtk_widget_activate (
      driver_find (driver_find_window (NCL_TYPE_GALLERY), GTK_TYPE_FLOW_BOX_CHILD, 3));
  DRIVER_WAIT (driver_scene (&driver)->lesson != NULL);
  driver_focus (driver.window);
  driver_xdotool ("key F5 Page_Down");
  driver_settle (&driver);
  assert_verdict (&driver, 0, "instead of reaching (30, 0)");
  g_assert_false (ncl_session_is_modified (ncl_window_session (driver.window)));
  g_assert_nonnull (driver_find (driver.window, NCL_TYPE_SLIDER_ROW, 0));
  g_assert_null (driver_find (driver.window, NCL_TYPE_SLIDER_ROW, 1));

  driver_xdotool ("key Escape ctrl+period ctrl+period ctrl+p ctrl+l");
  driver_xdotool ("type 'My own step'");
  g_assert_cmpuint (driver_scene (&driver)->lesson->texts->len, ==, 5);
  g_assert_cmpstr (driver_scene (&driver)->lesson->texts->pdata[2], ==, "My own step");
  driver_xdotool ("key alt+Left alt+Right");
  g_assert_cmpint (driver_scene (&driver)->playhead, ==, 2);
  g_assert_nonnull (driver_scene (&driver)->pinned);
  driver_close (&driver);
}

static void
test_lesson_mathematics (void)
{
  Driver driver = driver_open ("lesson-linear");
  GtkWidget *prose = driver_find (driver.window, NCL_TYPE_PROSE_LABEL, 0);
  GtkLabel *label = GTK_LABEL (driver_find (prose, GTK_TYPE_LABEL, 0));
  const int width = gtk_widget_get_width (GTK_WIDGET (driver.window));
  int plain = 0, stacked = 0;

  for (guint k = 1; k < driver_scene (&driver)->lesson->texts->len; k++) {
    driver_act (&driver, "lesson-next");
    driver_settle (&driver);
    g_assert_cmpint (gtk_widget_get_width (GTK_WIDGET (driver.window)), ==, width);
  }
  ncl_scene_set_step_text (driver_scene (&driver), "<b>$5 and $10</b>");
  ncl_session_changed (ncl_window_session (driver.window));
  g_assert_cmpstr (gtk_label_get_text (label), ==, "<b>$5 and $10</b>");
  pango_layout_get_pixel_size (gtk_label_get_layout (label), NULL, &plain);

  ncl_scene_set_step_text (driver_scene (&driver),
                           "$\\begin{pmatrix}\\tau\\\\1\\\\2\\end{pmatrix}$");
  ncl_session_changed (ncl_window_session (driver.window));
  g_assert_cmpstr (gtk_label_get_text (label), ==, "(τ;\u00a01;\u00a02)");
  pango_layout_get_pixel_size (gtk_label_get_layout (label), NULL, &stacked);
  g_assert_cmpint (stacked, >, 2 * plain);

  driver_act (&driver, "present");
  DRIVER_WAIT (gtk_widget_get_height (prose) > 1.2 * stacked);
  driver_close (&driver);
}

/* Between the top and the foot of the first row of plots, where there is no verdict or legend. */
static gboolean
toast_is_over_plot (const Driver *driver)
{
  GtkWidget *toast = driver_find (driver->window, g_type_from_name ("AdwToastWidget"), 0),
            *plot = driver_find (driver->window, NCL_TYPE_PLOT, 0);
  graphene_rect_t bounds;

  return toast != NULL && gtk_widget_compute_bounds (toast, plot, &bounds) && bounds.origin.y > 0
         && bounds.origin.y + bounds.size.height < (float)gtk_widget_get_height (plot);
}

/* The plots move under a toast that is already there. */
static void
test_toast_place (void)
{
  Driver driver = driver_open ("mutualism");
  const char *const actions[] = { "table", "present", "table" };

  for (guint k = 0; k < G_N_ELEMENTS (actions); k++) {
    ncl_session_tell (ncl_window_session (driver.window), actions[k]);
    driver_act (&driver, actions[k]);
    driver_settle (&driver);
    DRIVER_WAIT (toast_is_over_plot (&driver));
  }
  driver_close (&driver);
}

static gboolean
looks_as (GtkWidget *widget, GBytes *earlier)
{
  g_autoptr (GBytes) now = capture_widget (widget);

  return g_bytes_equal (now, earlier);
}

static void
add_lines_cb (GdkFrameClock *clock, GtkTextBuffer *buffer)
{
  g_autofree char *lines = g_strnfill (40, '\n');

  g_signal_handlers_disconnect_by_data (clock, buffer);
  gtk_text_buffer_insert_at_cursor (buffer, lines, -1);
}

/* Text that changes just before a frame is measured while it is painted. */
static void
test_editor_redraws (void)
{
  Driver driver = driver_open ("logistic");
  GdkFrameClock *clock = gtk_widget_get_frame_clock (GTK_WIDGET (driver.window));

  driver_xdotool ("key F4 ctrl+Home");

  GtkWidget *editor = driver_find (driver.window, g_type_from_name ("NclEditor"), 0);
  GtkTextBuffer *buffer =
      gtk_text_view_get_buffer (GTK_TEXT_VIEW (driver_find (editor, GTK_TYPE_TEXT_VIEW, 0)));
  const int n_lines = gtk_text_buffer_get_line_count (buffer);
  g_signal_connect_after (clock, "layout", G_CALLBACK (add_lines_cb), buffer);
  gdk_frame_clock_request_phase (clock, GDK_FRAME_CLOCK_PHASE_LAYOUT);
  DRIVER_WAIT (gtk_text_buffer_get_line_count (buffer) > n_lines);
  driver_run (500);

  g_autoptr (GBytes) before = capture_widget (editor);
  gtk_text_buffer_set_text (buffer, "x' = -x", -1);
  DRIVER_WAIT (!looks_as (editor, before));
  driver_close (&driver);
}

static void
test_leave_lesson (void)
{
  g_autofree char *path = ncl_state_path ("own.nullcline");
  g_autoptr (NclScene) scene = ncl_scene_open_builtin (NCL_SHELF_LESSONS, "lesson-chaos");

  g_assert_true (ncl_scene_save (scene, path, NULL));

  Driver driver = driver_open ("logistic");
  NclSession *session = ncl_window_session (driver.window);
  open_item (&driver, path);
  DRIVER_WAIT (ncl_session_path (session) != NULL);
  driver_act (&driver, "lesson-leave");
  g_assert_null (driver_scene (&driver)->lesson);
  g_assert_null (ncl_session_path (session));
  g_assert_false (ncl_session_is_modified (session));
  driver_close (&driver);
}

/* Nothing may be cut off or overlap on a projector's screen, even with five panes. */
static void
test_narrow (void)
{
  Driver driver = driver_open ("mutualism");
  GtkWidget *header = driver_find (driver.window, ADW_TYPE_HEADER_BAR, 0);

  gtk_window_set_default_size (GTK_WINDOW (driver.window), 800, 600);
  DRIVER_WAIT (driver_find (header, GTK_TYPE_DROP_DOWN, 0) != NULL);
  gtk_drop_down_set_selected (GTK_DROP_DOWN (driver_find (header, GTK_TYPE_DROP_DOWN, 0)),
                              NCL_VIEW_BIFURCATION);
  g_assert_cmpint (driver_scene (&driver)->view, ==, NCL_VIEW_BIFURCATION);
  driver_xdotool ("key F9 ctrl+d ctrl+d");
  DRIVER_WAIT (driver_find (driver.window, NCL_TYPE_PANE_HEAD, 4) != NULL);
  driver_run (200);
  g_assert_cmpint (gtk_widget_get_width (GTK_WIDGET (driver.window)), <=, 800);
  for (guint k = 0; k < 5; k++)
    g_assert_cmpint (gtk_widget_get_width (driver_find (driver.window, NCL_TYPE_PANE_HEAD, k)), <=,
                     gtk_widget_get_width (ncl_stage_plot (ncl_window_stage (driver.window), k)));
  driver_close (&driver);
}

static void
test_grid (void)
{
  Driver driver = driver_open ("mutualism");
  NclStage *stage = ncl_window_stage (driver.window);
  int corners[5][2];

  driver_act (&driver, "add-pane");
  driver_act (&driver, "add-pane");
  driver_settle (&driver);
  for (guint k = 0; k < G_N_ELEMENTS (corners); k++)
    driver_locate (ncl_stage_plot (stage, k), 0, 0, corners[k]);
  g_assert_cmpint (corners[1][1], ==, corners[0][1]);
  g_assert_cmpint (corners[2][0], ==, corners[0][0]);
  g_assert_cmpint (corners[2][1], >,
                   corners[0][1] + gtk_widget_get_height (ncl_stage_plot (stage, 0)));
  g_assert_cmpint (corners[3][0], ==, corners[1][0]);
  g_assert_cmpint (corners[4][1], >, corners[3][1]);
  driver_close (&driver);
}

static void
test_fit (void)
{
  g_autoptr (NclModel) model = ncl_model_parse ("x'=K-x\ny'=x-y\npar K=1", NULL);
  Driver driver = driver_open_scene (ncl_scene_new (model, "bare"));

  driver_settle (&driver);

  const NclRange before = driver_scene (&driver)->fits[NCL_FIT_STATES][0];
  g_assert_true (ncl_range_has (before, 1));
  ncl_scene_set_value (driver_scene (&driver), 0, 50, NULL);
  driver_act (&driver, "add-pane");
  driver_settle (&driver);
  g_assert_cmpfloat (driver_scene (&driver)->fits[NCL_FIT_STATES][0].hi, ==, before.hi);
  driver_xdotool ("key ctrl+0");
  DRIVER_WAIT (ncl_range_has (driver_scene (&driver)->fits[NCL_FIT_STATES][0], 50));
  driver_close (&driver);
}

static void
test_long_number (void)
{
  Driver driver = driver_open ("mutualism");
  GtkWidget *entry = driver_find (driver.window, NCL_TYPE_NUMBER_ENTRY, 0);
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (entry, "-1.234567e+09");
  int needed = 0, room = 0;

  ncl_number_entry_set (NCL_NUMBER_ENTRY (entry), -1.234567e9);
  pango_layout_get_pixel_size (layout, &needed, NULL);
  gtk_widget_measure (entry, GTK_ORIENTATION_HORIZONTAL, -1, &room, NULL, NULL, NULL);
  g_assert_cmpint (room, >=, needed);
  driver_close (&driver);
}

static void
keep_text_cb (GObject *clipboard, GAsyncResult *result, gpointer text)
{
  *(char **)text = gdk_clipboard_read_text_finish (GDK_CLIPBOARD (clipboard), result, NULL);
}

static void
test_scripts (void)
{
  static const char *const lines[] = { "\nDT = 0.06\n", "plan.dt = 0.06;" };
  Driver driver = driver_open ("mutualism");
  GtkWidget *head = driver_find (driver.window, NCL_TYPE_PANE_HEAD, 1);
  GtkMenuButton *button = GTK_MENU_BUTTON (driver_find (head, GTK_TYPE_MENU_BUTTON, 0));
  GtkWidget *popover = GTK_WIDGET (gtk_menu_button_get_popover (button));

  type_value (&driver, 0, "0.06");
  driver_settle (&driver);
  for (guint k = 0; k < G_N_ELEMENTS (lines); k++) {
    g_autofree char *text = NULL;

    gtk_menu_button_popup (button);
    DRIVER_WAIT (driver_find (popover, GTK_TYPE_BUTTON, k + 1) != NULL);
    g_signal_emit_by_name (driver_find (popover, GTK_TYPE_BUTTON, k + 1), "clicked");
    gdk_clipboard_read_text_async (gtk_widget_get_clipboard (head), NULL, keep_text_cb, &text);
    DRIVER_WAIT (text != NULL);
    g_assert_nonnull (strstr (text, lines[k]));
    g_assert_nonnull (strstr (text, driver_scene (&driver)->panes[1].name));
  }
  driver_close (&driver);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/window/drag-step", test_drag_step);
  g_test_add_func ("/window/published-steps", test_published_steps);
  g_test_add_func ("/window/bad-input", test_bad_input);
  g_test_add_func ("/window/starts", test_starts);
  g_test_add_func ("/window/fit", test_fit);
  g_test_add_func ("/window/export", test_export);
  g_test_add_func ("/window/figure-settings", test_figure_settings);
  g_test_add_func ("/window/axis-rows", test_axis_rows);
  g_test_add_func ("/window/scripts", test_scripts);
  g_test_add_func ("/window/recovery", test_recovery);
  g_test_add_func ("/window/cursors", test_cursors);
  g_test_add_func ("/window/period", test_period);
  g_test_add_func ("/window/lesson", test_lesson);
  g_test_add_func ("/window/lesson-mathematics", test_lesson_mathematics);
  g_test_add_func ("/window/toast-place", test_toast_place);
  g_test_add_func ("/window/grid", test_grid);
  g_test_add_func ("/window/narrow", test_narrow);
  g_test_add_func ("/window/redraws", test_editor_redraws);
  g_test_add_func ("/window/leave-lesson", test_leave_lesson);
  g_test_add_func ("/window/long-number", test_long_number);
  g_test_add_func ("/window/editor", test_editor);
  return g_test_run ();
}
