#include "scenes.h"

#include <glib/gstdio.h>
#include <math.h>

NclScene *
scene_of (const char *model_text)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (NclModel) model = ncl_model_parse (model_text, &error);

  g_assert_no_error (error);

  NclScene *scene = ncl_scene_new (model, "test.ode");
  ncl_scene_settle (scene);
  return scene;
}

char *
version_1_text (void)
{
  char *text = NULL;

  g_assert_true (g_file_get_contents (
      g_test_get_filename (G_TEST_DIST, "scene", "data", "version-1.nullcline", NULL), &text, NULL,
      NULL));
  return text;
}

void
assert_range (NclRange range, double lo, double hi)
{
  if (isnan (lo)) {
    g_assert_true (isnan (range.lo));
    return;
  }
  g_assert_cmpfloat (range.lo, ==, lo);
  g_assert_cmpfloat (range.hi, ==, hi);
}

static void
assert_same_range (NclRange a, NclRange b)
{
  assert_range (a, b.lo, b.hi);
}

static void
assert_same_run (const NclScene *a, const NclScene *b)
{
  for (int i = NCL_SWEEP_DT; i < (int)a->model->n_parameters; i++) {
    g_assert_cmpfloat (ncl_scene_slider (a, i)->value, ==, ncl_scene_slider (b, i)->value);
    g_assert_cmpint (ncl_scene_slider (a, i)->presented, ==, ncl_scene_slider (b, i)->presented);
    assert_same_range (ncl_scene_slider (a, i)->range, ncl_scene_slider (b, i)->range);
  }
  g_assert_cmpint (a->phi.kind, ==, b->phi.kind);
  g_assert_cmpint (a->phi.parameter, ==, b->phi.parameter);
  g_assert_cmpfloat (a->phi.rate, ==, b->phi.rate);
  g_assert_cmpfloat (a->length, ==, b->length);
  g_assert_cmpint (a->length_in_steps, ==, b->length_in_steps);
  g_assert_cmpuint (a->starts->len, ==, b->starts->len);
  for (guint k = 0; k < a->starts->len; k++)
    g_assert_cmpfloat (g_array_index (a->starts, double, k), ==,
                       g_array_index (b->starts, double, k));
  g_assert_cmpuint (a->selected, ==, b->selected);
  g_assert_cmpuint (a->n_panes, ==, b->n_panes);
  for (guint k = 0; k < a->n_panes; k++)
    g_assert_cmpstr (a->panes[k].name, ==, b->panes[k].name);
}

static void
assert_same_view (const NclScene *a, const NclScene *b)
{
  g_assert_cmpint (a->view, ==, b->view);
  g_assert_cmpuint (a->layers, ==, b->layers);
  g_assert_cmpint (a->playhead, ==, b->playhead);
  g_assert_cmpstr (a->draft, ==, b->draft);
  assert_same_range (a->time_zoom, b->time_zoom);
  for (guint i = 0; i < a->model->n; i++) {
    assert_same_range (a->box[i], b->box[i]);
    assert_same_range (a->zoom[i], b->zoom[i]);
    g_assert_cmpint (a->domains[i], ==, b->domains[i]);
    for (NclFit fit = 0; fit < NCL_N_FITS; fit++)
      assert_same_range (a->fits[fit][i], b->fits[fit][i]);
  }
  for (guint k = 0; k < 2; k++) {
    g_assert_cmpuint (a->axes[k], ==, b->axes[k]);
    g_assert_cmpint (a->sweeps[k].parameter, ==, b->sweeps[k].parameter);
    assert_same_range (a->sweeps[k].range, b->sweeps[k].range);
    assert_same_range (a->sweep_zoom[k], b->sweep_zoom[k]);
  }
}

static void
assert_same_look (const NclScene *a, const NclScene *b)
{
  const NclFigure *p = &a->figure, *q = &b->figure;
  const NclQuantity quantities[] = {
    NCL_VARIABLE (0), NCL_VARIABLE (a->model->n - 1), NCL_TIME, NCL_SWEPT (0), { NCL_AXIS_OTHER, 1 }
  };

  g_assert_true (p->width == q->width && p->height == q->height && p->unit == q->unit);
  g_assert_true (p->dpi == q->dpi && p->font_size == q->font_size && p->pane == q->pane);
  g_assert_true (p->caption == q->caption && p->verdicts == q->verdicts && p->legend == q->legend);
  g_assert_true (p->letters == q->letters && p->monochrome == q->monochrome);
  g_assert_cmpstr (p->title, ==, q->title);
  for (guint k = 0; k < G_N_ELEMENTS (quantities); k++) {
    g_assert_cmpstr (ncl_scene_label (a, quantities[k]), ==, ncl_scene_label (b, quantities[k]));
    g_assert_cmpint (ncl_scene_is_log (a, quantities[k]), ==, ncl_scene_is_log (b, quantities[k]));
    g_assert_cmpfloat (fmin (ncl_scene_limits (a, quantities[k]).lo, G_MAXDOUBLE), ==,
                       fmin (ncl_scene_limits (b, quantities[k]).lo, G_MAXDOUBLE));
  }
}

void
assert_same_scene (const NclScene *a, const NclScene *b)
{
  g_assert_cmpstr (a->model->text, ==, b->model->text);
  g_assert_cmpstr (a->name, ==, b->name);
  assert_same_run (a, b);
  assert_same_view (a, b);
  assert_same_look (a, b);
  g_assert_true ((a->pinned == NULL) == (b->pinned == NULL));
  if (a->pinned != NULL && b->pinned != NULL)
    assert_same_scene (a->pinned, b->pinned);
  g_assert_true ((a->lesson == NULL) == (b->lesson == NULL));
  if (a->lesson == NULL || b->lesson == NULL)
    return;
  g_assert_cmpuint (a->lesson_step, ==, b->lesson_step);
  g_assert_cmpstr (a->lesson->title, ==, b->lesson->title);
  g_assert_cmpuint (a->lesson->texts->len, ==, b->lesson->texts->len);
  for (guint k = 0; k < a->lesson->texts->len; k++) {
    g_assert_cmpstr (a->lesson->texts->pdata[k], ==, b->lesson->texts->pdata[k]);
    assert_same_scene (a->lesson->scenes->pdata[k], b->lesson->scenes->pdata[k]);
  }
}

NclScene *
reopen (const NclScene *scene)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *text = ncl_scene_to_text (scene);
  NclScene *loaded = ncl_scene_from_text (text, &error);

  g_assert_no_error (error);
  return loaded;
}

/* G_TEST_OPTION_ISOLATE_DIRS would do, but in GLib 2.74 it leaks. */
static char *scratch;

static void
remove_tree (const char *path)
{
  g_autoptr (GDir) folder =
      g_file_test (path, G_FILE_TEST_IS_SYMLINK) ? NULL : g_dir_open (path, 0, NULL);

  for (const char *name = NULL; folder != NULL && (name = g_dir_read_name (folder)) != NULL;) {
    g_autofree char *inner = g_build_filename (path, name, NULL);
    remove_tree (inner);
  }
  g_assert_cmpint (g_remove (path), ==, 0);
}

static void
remove_scratch (gpointer folder)
{
  remove_tree (folder);
  g_clear_pointer (&scratch, g_free);
}

const char *
scratch_folder (void)
{
  if (scratch == NULL) {
    scratch = g_dir_make_tmp ("nullcline-test-XXXXXX", NULL);
    g_assert_nonnull (scratch);
    g_test_queue_destroy (remove_scratch, scratch);
  }
  return scratch;
}

char *
scratch_path (const char *name)
{
  return g_build_filename (scratch_folder (), name, NULL);
}
