/* Edits of the model, undo and lessons. */
#include "ncl-history.h"
#include "ncl-lesson.h"
#include "ncl-open.h"
#include "scenes.h"

#include <string.h>

#include <math.h>

#define BOX "\n#: box x=0:9, y=0:9"
#define PLANE "x'=a*x\ny'=-b*y\npar a=1, b=2\ninit x=1, y=2" BOX

static NclScene *
adjusted_then_edited (const char *text)
{
  g_autoptr (NclScene) scene = scene_of (PLANE);
  g_autoptr (NclModel) model = ncl_model_parse (text, NULL);

  ncl_scene_set_value (scene, 0, 0.5, NULL);
  ncl_scene_set_value (scene, 1, 70, NULL);
  ncl_scene_set_value (scene, NCL_SWEEP_DT, 0.25, NULL);
  ncl_scene_set_length (scene, 12, TRUE, NULL);
  ncl_scene_set_panes (scene, (const char *const[]){ "rk4", NULL }, NULL);
  ncl_scene_start (scene, 0)[1] = 3;
  ncl_scene_add_start (scene, (const double[]){ 5, 6 }, NULL);
  ncl_scene_set_sweep (scene, 0, (NclSweep){ 1, { 3, 4 }, FALSE });
  scene->zoom[0] = (NclRange){ 1, 2 };
  scene->view = NCL_VIEW_BASINS;
  return ncl_scene_adopt (scene, model);
}

static void
assert_starts (const NclScene *scene, const double *expected, guint count)
{
  g_assert_cmpmem (scene->starts->data, scene->starts->len * sizeof (double), expected,
                   count * sizeof (double));
}

static void
test_adopt_by_name (void)
{
  g_autoptr (NclScene) scene = adjusted_then_edited (
      "z'=-z\ny'=-b*y+c\nx'=a*x*(1-x)\npar c=7, b=2, a=1\ninit x=1, y=2, z=8" BOX);

  g_assert_cmpfloat (scene->sliders[0].value, ==, 7);
  g_assert_cmpfloat (scene->sliders[1].value, ==, 70);
  g_assert_cmpfloat (scene->sliders[2].value, ==, 0.5);
  g_assert_true (ncl_range_has (scene->sliders[1].range, 70));
  assert_starts (scene, (const double[]){ 8, 3, 1, 8, 6, 5 }, 6);
  g_assert_cmpuint (scene->selected, ==, 1);
  assert_range (scene->zoom[2], 1, 2);
  assert_range (scene->zoom[0], NAN, NAN);
  assert_range (scene->box[0], NAN, NAN);
  ncl_scene_settle (scene);
  g_assert_true (ncl_range_has (ncl_scene_view_range (scene, 0), 8));
  g_assert_true (scene->axes[0] == 2 && scene->axes[1] == 1);
  g_assert_cmpint (scene->sweeps[0].parameter, ==, 1);
  assert_range (scene->sweeps[0].range, 3, 4);
  g_assert_cmpfloat (ncl_scene_duration (scene), ==, 3);
  g_assert_cmpstr (scene->panes[0].name, ==, "rk4");
  g_assert_cmpint (scene->view, ==, NCL_VIEW_BASINS);
}

static void
test_adopt_edited_values (void)
{
  g_autoptr (NclScene) scene = adjusted_then_edited (
      "x'=a*x\ny'=-b*y\npar a=4, b=2\ninit x=7, y=2\n@ dt=0.5\n#: box x=0:20, y=0:9");

  g_assert_cmpfloat (scene->sliders[0].value, ==, 4);
  g_assert_cmpfloat (scene->sliders[1].value, ==, 70);
  g_assert_cmpfloat (scene->dt.value, ==, 0.5);
  assert_starts (scene, (const double[]){ 7, 3, 5, 6 }, 4);
  assert_range (scene->box[0], 0, 20);
  assert_range (scene->zoom[0], NAN, NAN);
}

static void
test_adopt_another_kind (void)
{
  g_autoptr (NclScene) scene = adjusted_then_edited ("u(t+1)=a*u\npar a=1\ninit u=4");

  g_assert_cmpfloat (scene->sliders[0].value, ==, 0.5);
  g_assert_cmpfloat (scene->dt.value, ==, 1);
  g_assert_cmpstr (scene->panes[0].name, ==, "reference");
  assert_starts (scene, (const double[]){ 4 }, 1);
  g_assert_cmpuint (scene->selected, ==, 0);
}

static void
test_adopt_pinned (void)
{
  static const struct {
    const char *text;
    gboolean kept;
  } rows[] = {
    { "x'=1\ny'=1", TRUE }, { "x'=1\nv'=1", TRUE }, { "y'=1\nx'=1", FALSE }, { "x'=1", FALSE }
  };
  g_autoptr (NclScene) scene = scene_of (PLANE);

  ncl_scene_pin (scene, TRUE);
  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (NclModel) model = ncl_model_parse (rows[i].text, NULL);
    g_autoptr (NclScene) edited = ncl_scene_adopt (scene, model);

    g_assert_cmpint (edited->pinned != NULL, ==, rows[i].kept);
  }
}

static double
value_of (NclScene *taken)
{
  g_autoptr (NclScene) scene = taken;

  return scene->sliders[0].value;
}

static void
record (NclHistory *history, NclScene *scene, double value)
{
  ncl_scene_set_value (scene, 0, value, NULL);
  ncl_history_record (history, scene);
}

static void
test_history (void)
{
  g_autoptr (NclScene) scene = scene_of (PLANE);
  g_autoptr (NclHistory) history = ncl_history_new (scene);

  record (history, scene, 1);
  g_assert_false (ncl_history_can_undo (history) || ncl_history_can_redo (history));
  g_assert_cmpfloat (value_of (ncl_history_undo (history)), ==, 1);
  record (history, scene, 2);
  record (history, scene, 3);
  g_assert_cmpfloat (value_of (ncl_history_undo (history)), ==, 2);
  g_assert_cmpfloat (value_of (ncl_history_undo (history)), ==, 1);
  g_assert_cmpfloat (value_of (ncl_history_redo (history)), ==, 2);
  g_assert_true (ncl_history_can_redo (history));
  record (history, scene, 4);
  g_assert_false (ncl_history_can_redo (history));
  g_assert_cmpfloat (value_of (ncl_history_redo (history)), ==, 4);
  g_assert_cmpfloat (value_of (ncl_history_undo (history)), ==, 2);
}

static void
test_long_history (void)
{
  g_autoptr (NclScene) scene = scene_of (PLANE);
  g_autoptr (NclHistory) history = ncl_history_new (scene);
  guint undone = 0;

  for (guint k = 2; k <= 600; k++)
    record (history, scene, k);
  while (ncl_history_can_undo (history))
    g_assert_cmpfloat (value_of (ncl_history_undo (history)), ==, 600 - ++undone);
  g_assert_cmpuint (undone, ==, 500);
}

/* Each step as its text and its first parameter, with the current one in brackets. */
static void
assert_lesson (const NclScene *scene, const char *expected)
{
  g_autoptr (GString) found = g_string_new (NULL);

  for (guint k = 0; k < scene->lesson->texts->len; k++)
    g_string_append_printf (found, k == scene->lesson_step ? "[%s%d]" : "%s%d",
                            (char *)scene->lesson->texts->pdata[k],
                            (int)value_of (ncl_scene_go_to_step (scene, k)));
  g_assert_cmpstr (found->str, ==, expected);
}

static void
test_lesson (void)
{
  g_autoptr (NclScene) scene = scene_of (PLANE);

  g_assert_true (ncl_scene_add_step (scene, "a", NULL));
  ncl_scene_set_value (scene, 0, 2, NULL);
  g_assert_true (ncl_scene_add_step (scene, "b", NULL));

  g_autoptr (NclScene) earlier = ncl_scene_copy (scene);
  ncl_scene_move_step (scene, 1);
  assert_lesson (scene, "a1[b2]");
  ncl_scene_move_step (scene, -1);
  ncl_scene_move_step (scene, -1);
  assert_lesson (scene, "[b2]a1");
  g_assert_true (ncl_scene_add_step (scene, "c", NULL));
  ncl_scene_set_value (scene, 0, 3, NULL);
  assert_lesson (scene, "b2[c2]a1");
  ncl_scene_set_step_state (scene);
  ncl_scene_set_step_text (scene, "d");
  assert_lesson (scene, "b2[d3]a1");
  ncl_scene_remove_step (scene);
  assert_lesson (scene, "[b2]a1");
  ncl_scene_remove_step (scene);
  ncl_scene_remove_step (scene);
  g_assert_null (scene->lesson);
  assert_lesson (earlier, "a1[b2]");
}

static void
test_undo_lesson_edit (void)
{
  g_autoptr (NclScene) scene = scene_of (PLANE);

  ncl_scene_add_step (scene, "a", NULL);

  g_autoptr (NclHistory) history = ncl_history_new (scene);
  ncl_scene_set_lesson_title (scene, "Title");
  ncl_history_record (history, scene);

  g_autoptr (NclScene) before = ncl_history_undo (history), after = ncl_history_redo (history);
  g_assert_cmpstr (before->lesson->title, ==, "");
  g_assert_cmpstr (after->lesson->title, ==, "Title");
}

static void
test_presets (void)
{
  g_autoptr (NclScene) scene =
      scene_of ("x' = -a*x\npar a=1\ninit x=2\nset one {a=1}\nset two {a=2, x=5}");
  const NclPreset *one = &g_array_index (scene->model->presets, NclPreset, 0), *two = one + 1;

  g_assert_true (ncl_scene_has_preset (scene, one));
  g_assert_false (ncl_scene_has_preset (scene, two));
  ncl_scene_apply_preset (scene, two);
  g_assert_false (ncl_scene_has_preset (scene, one));
  g_assert_true (ncl_scene_has_preset (scene, two));
  *ncl_scene_start (scene, 0) = 4;
  g_assert_false (ncl_scene_has_preset (scene, two));
}

static void
test_misspelt_pane (void)
{
  g_autoptr (NclScene) scene = scene_of ("x' = -x\n\n#: panes euler, nsdf\n#: title Decay");
  g_autoptr (GArray) warnings = ncl_scene_list_warnings (scene);

  g_assert_cmpuint (warnings->len, ==, 1);
  g_assert_cmpuint (g_array_index (warnings, NclWarning, 0).line, ==, 3);
  g_assert_nonnull (strstr (g_array_index (warnings, NclWarning, 0).message, "“nsdf”"));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/adopt/by-name", test_adopt_by_name);
  g_test_add_func ("/adopt/edited-values", test_adopt_edited_values);
  g_test_add_func ("/adopt/another-kind", test_adopt_another_kind);
  g_test_add_func ("/adopt/pinned", test_adopt_pinned);
  g_test_add_func ("/history/undo-redo", test_history);
  g_test_add_func ("/history/long", test_long_history);
  g_test_add_func ("/history/lesson-edit", test_undo_lesson_edit);
  g_test_add_func ("/presets/applied", test_presets);
  g_test_add_func ("/warnings/misspelt-pane", test_misspelt_pane);
  g_test_add_func ("/lesson/editing", test_lesson);
  return g_test_run ();
}
