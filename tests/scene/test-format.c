#include "scenes.h"

#include <math.h>
#include <string.h>

#define HEAD "{\"format\": \"nullcline-scene\", \"version\": 1, "

static NclScene *
load_version_1 (void)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *text = version_1_text ();
  NclScene *scene = ncl_scene_from_text (text, &error);

  g_assert_no_error (error);
  return scene;
}

/* The fixture stands for the files that people have saved: it must never be edited. */
static void
test_version_1_run (void)
{
  static const double starts[] = { 3, 1, 6.5, 1e-7 };
  g_autoptr (NclScene) scene = load_version_1 ();

  g_assert_cmpstr (scene->name, ==, "Räuber.ode");
  g_assert_cmpstr (scene->model->title, ==, "Hares and \"lynx\"");
  g_assert_cmpfloat (scene->sliders[0].value, ==, 1.5);
  g_assert_cmpfloat (scene->sliders[2].value, ==, 0.25);
  assert_range (scene->sliders[1].range, 1, 20);
  g_assert_true (scene->dt.presented && scene->sliders[1].presented
                 && !scene->sliders[0].presented);
  g_assert_cmpfloat (scene->dt.value, ==, 0.125);
  assert_range (scene->dt.range, 0.01, 4);
  g_assert_true (scene->phi.kind == NCL_PHI_MICKENS && scene->phi.parameter == 0);
  g_assert_cmpuint (ncl_scene_steps (scene), ==, 320);
  g_assert_cmpuint (scene->n_panes, ==, 3);
  g_assert_cmpstr (scene->panes[2].name, ==, "rk4");
  g_assert_cmpmem (scene->starts->data, scene->starts->len * sizeof (double), starts,
                   sizeof starts);
  g_assert_cmpuint (scene->selected, ==, 1);
}

static void
test_version_1_view (void)
{
  g_autoptr (NclScene) scene = load_version_1 ();

  g_assert_cmpint (scene->view, ==, NCL_VIEW_BIFURCATION);
  g_assert_true (ncl_scene_shows (scene, NCL_LAYER_CYCLES)
                 && ncl_scene_shows (scene, NCL_LAYER_TABLE));
  g_assert_false (ncl_scene_shows (scene, NCL_LAYER_NULLCLINES));
  g_assert_true (scene->axes[0] == 1 && scene->axes[1] == 0);
  assert_range (scene->box[1], 0, 6);
  assert_range (scene->zoom[0], 2, 5);
  assert_range (scene->zoom[1], NAN, NAN);
  assert_range (scene->time_zoom, 10, 20);
  g_assert_true (scene->sweeps[0].parameter == 1 && scene->sweeps[1].parameter == NCL_SWEEP_DT);
  assert_range (scene->sweeps[1].range, 0.1, 2);
  assert_range (scene->sweep_zoom[0], 4, 5);
  g_assert_cmpint (scene->playhead, ==, 17);
  g_assert_cmpstr (scene->draft, ==, "x' = r*x*(1 -\n");
}

static void
test_version_1_inner_states (void)
{
  g_autoptr (NclScene) scene = load_version_1 ();
  const NclScene *first = scene->lesson->scenes->pdata[0],
                 *second = scene->lesson->scenes->pdata[1];

  g_assert_cmpfloat (scene->pinned->sliders[0].value, ==, 2);
  g_assert_cmpfloat (scene->pinned->sliders[1].value, ==, 8);
  g_assert_cmpuint (ncl_scene_steps (scene->pinned), ==, 100);
  g_assert_true (scene->pinned->phi.kind == NCL_PHI_EXP && scene->pinned->phi.rate == 0.5);
  g_assert_cmpstr (scene->lesson->title, ==, "Too long a step");
  g_assert_cmpuint (scene->lesson_step, ==, 1);
  g_assert_cmpstr (scene->lesson->texts->pdata[0], ==, "One species first.\nWatch Euler.");
  g_assert_cmpstr (first->name, ==, "logistic");
  g_assert_true (first->dt.value == 2.5 && first->view == NCL_VIEW_COBWEB && first->pinned == NULL);
  g_assert_true (second->sliders[0].value == 1.5 && second->sliders[1].value == 12);
  g_assert_true (second->pinned->dt.value == 0.5 && second->pinned->sliders[1].value == 12);
  assert_range (second->zoom[0], NAN, NAN);
}

/* In the rows, ` stands for a double quote. */
static NclScene *
load_with (const char *members, GError **error)
{
  g_autofree char *text = g_strconcat (
      HEAD
      "`model`: {`name`: `m`, `text`: [`x'=a*x`, `y'=-y`, `par a=1`, `#: box x=0:1, y=0:1`]},\n",
      members, "}", NULL);

  return ncl_scene_from_text (g_strdelimit (text, "`", '"'), error);
}

static void
assert_says (const GError *error, const char *expected)
{
  g_assert_error (error, NCL_ERROR, NCL_ERROR_INPUT);
  if (strstr (error->message, expected) == NULL) {
    g_test_message ("“%s” lacks “%s”", error->message, expected);
    g_test_fail ();
  }
}

static void
test_numbers (void)
{
  static const struct {
    const char *text;
    double value;
  } rows[] = { { "-3", -3 },
               { "1E2", 100 },
               { "1e+20", 1e20 },
               { "5e-324", 5e-324 },
               { "-0.5e-1", -0.05 },
               { "9223372036854775808", 0x1p63 },
               { "-100000000000000000000000", -1e23 } };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autofree char *members =
        g_strdup_printf ("`values`: {`a`: %s},\r\n`new`: [null]", rows[i].text);
    g_autoptr (GError) error = NULL;
    g_autoptr (NclScene) scene = load_with (members, &error);

    g_assert_no_error (error);
    g_assert_cmpfloat (scene->sliders[0].value, ==, rows[i].value);
  }
}

static void
test_lesson_without_current (void)
{
  g_autoptr (NclScene) scene = load_with (
      "`lesson`: {`title`: `\\ud83d\\udc07 \\u00e9\\/`, `steps`: [{`text`: ``, `dt`: 3}]}", NULL);

  g_assert_cmpstr (scene->lesson->title, ==, "🐇 é/");
  g_assert_cmpfloat (scene->dt.value, ==, 3);
}

static void
test_damaged_members (void)
{
  static const char *const rows[][2] = {
    { "`dt`: 0", "in “dt”, the time step dt must be greater than 0" },
    { "`dt`: `1`", "in “dt”, a value is missing" },
    { "`dt`: null", "in “dt”" },
    { "`dt`: 1e999", "in “dt”, this number is past the limit" },
    { "`dt`: 010", "line 2" },
    { "`dt`: 0x10", "line 2" },
    { "`dt`: 0,5", "line 2" },
    { "`dt`: 1 /* [ */", "line 2" },
    { "`phi`: 'dt'", "line 2" },
    { "`phi`: `\\ud800`", "line 2" },
    { "`phi`: `\\ud800\\u0041`", "line 2" },
    { "`phi`: `\\udc00`", "line 2" },
    { "`phi`: `dt\\u0000x`", "line 2" },
    { "`phi`: `\\377`", "line 2" },
    { "`a`: [[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]", "line 2" },
    { "`values`: {`b`: 1}", "in “values”, unknown parameter “b”" },
    { "`values`: [1]", "in “values”" },
    { "`ranges`: {`a`: [2, 1]}", "in “ranges”" },
    { "`dt_range`: [0, 1]", "in “dt_range”" },
    { "`steps`: 1.5", "whole number" },
    { "`schemes`: []", "in “schemes”" },
    { "`schemes`: [`magic`]", "unknown scheme “magic”" },
    { "`starts`: [[1]]", "in “starts”" },
    { "`selected`: 1", "in “selected”" },
    { "`view`: `side`", "unknown view “side”" },
    { "`layers`: {`field`: 1}", "in “layers”" },
    { "`axes`: [`x`, `x`]", "in “axes”" },
    { "`zoom`: {`z`: [0, 1]}", "unknown variable “z”" },
    { "`vary`: [{`range`: [0, 1]}]", "in “vary”" },
    { "`playhead`: -1", "in “playhead”" },
    { "`pinned`: {`model`: `logistic`}", "in “pinned”" },
    { "`lesson`: {`title`: ``, `steps`: []}", "in “lesson”" },
    { "`lesson`: {`title`: ``, `current`: 1, `steps`: [{`text`: ``}]}", "in “lesson”" },
    { "`lesson`: {`title`: ``, `steps`: [{`text`: ``, `dt`: -1}]}", "in “lesson”, in “dt”" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (GError) error = NULL;

    g_test_message ("%s", rows[i][0]);
    g_assert_null (load_with (rows[i][0], &error));
    assert_says (error, rows[i][1]);
  }
}

static void
test_damaged_documents (void)
{
  static const char *const rows[][2] = {
    { "", "damaged" },
    { "[1]", "not a Nullcline scene" },
    { "{`format`: `other`}", "not a Nullcline scene" },
    { "{`format`: `nullcline-scene`}", "in “version”" },
    { "{`format`: `nullcline-scene`, `version`: 2, `model`: 7}",
      "version 2, from a newer Nullcline" },
    { HEAD "`dt`: 1}", "in “model”" },
    { HEAD "`model`: `none`}", "no built-in model “none”" },
    { HEAD "`model`: {`name`: `m`, `text`: [``, `x'=k`]}}", "m:2:4: unknown name “k”" },
    { HEAD "`model`: `logistic`}\n{}", "line 2" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (GError) error = NULL;
    g_autofree char *text = g_strdelimit (g_strdup (rows[i][0]), "`", '"');

    g_test_message ("%s", text);
    g_assert_null (ncl_scene_from_text (text, &error));
    assert_says (error, rows[i][1]);
  }
}

/* Each row is what comes before a list, an item, how many of them, what follows, and the limit. */
static void
test_limits (void)
{
  static const struct {
    const char *before, *item;
    guint count;
    const char *after, *limit;
  } rows[] = {
    { "`starts`: [", "[0, 0]", 401, "]", "at line 2, the limit is 400 starts" },
    { "`lesson`: {`title`: `\\`[`, `steps`: [", "{`text`: ``}", 101, "]}", "100 steps" },
    { "`schemes`: [", "`euler`", 5, "]", "4 schemes" },
    { "`pinned`: {`model`: {`text`: [", "``", 1100000, "]}}", "1 MB" },
    /* The limit comes before the parsing, which would find this one cut short. */
    { "`unknown`: [", "0", 3000000, "", "3000000 values" },
    { "`values`: {`a`: ", "1e101", 1, "}", "1e100" },
    { "`box`: {`x`: [0, ", "1e101", 1, "]}", "1e100" },
    { "`steps`: ", "1e13", 1, "", "1e12 steps" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (GString) members = g_string_new (rows[i].before);
    g_autoptr (GError) error = NULL;

    for (guint k = 0; k < rows[i].count; k++) {
      g_string_append (members, k > 0 ? "," : "");
      g_string_append (members, rows[i].item);
    }
    g_string_append (members, rows[i].after);
    g_assert_null (load_with (members->str, &error));
    assert_says (error, rows[i].limit);
    g_assert_null (strstr (error->message, "damaged"));
  }
}

/* Opening reads each model once, and fits no view. */
static void
test_long_lesson (void)
{
  g_autoptr (GString) members = g_string_new ("`lesson`: {`title`: ``, `steps`: [");

  for (guint k = 0; k < 100; k++)
    g_string_append_printf (members, "%s{`text`: ``, `model`: {`name`: `m`, `text`: [`x'=-x`]}}",
                            k > 0 ? "," : "");
  g_string_append (members, "]}");

  g_autoptr (NclScene) scene = load_with (members->str, NULL);
  g_assert_cmpuint (scene->lesson->scenes->len, ==, 100);
  for (guint k = 0; k < 100; k++) {
    const NclScene *step = scene->lesson->scenes->pdata[k];

    g_assert_true (step->model == scene->model);
    assert_range (step->fits[NCL_FIT_STATES][0], NAN, NAN);
  }
}

static void
test_cut_short (void)
{
  g_autofree char *text = g_strchomp (version_1_text ());

  for (gsize length = strlen (text); length-- > 0;) {
    g_autoptr (GError) error = NULL;

    text[length] = '\0';
    g_assert_null (ncl_scene_from_text (text, &error));
    assert_says (error, "cut short");
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/format/version-1/run", test_version_1_run);
  g_test_add_func ("/format/version-1/view", test_version_1_view);
  g_test_add_func ("/format/version-1/inner-states", test_version_1_inner_states);
  g_test_add_func ("/format/numbers", test_numbers);
  g_test_add_func ("/format/lesson-without-current", test_lesson_without_current);
  g_test_add_func ("/format/damaged-members", test_damaged_members);
  g_test_add_func ("/format/damaged-documents", test_damaged_documents);
  g_test_add_func ("/format/limits", test_limits);
  g_test_add_func ("/format/long-lesson", test_long_lesson);
  g_test_add_func ("/format/cut-short", test_cut_short);
  return g_test_run ();
}
