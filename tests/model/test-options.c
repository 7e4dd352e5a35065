#include "reading.h"

#include <math.h>

static NclModel *
read_with (const char *lines)
{
  g_autofree char *text = g_strconcat ("x'=a\ny'=b\nz'=0\npar a=1, b=2\naux w=x\n", lines, NULL);

  return read_model (text);
}

static void
test_times (void)
{
  static const struct {
    const char *lines;
    double dt, total, t0;
  } rows[] = {
    { "", 0.05, 20, 0 },
    { "@ dt=.1,total=5,t0=-1", 0.1, 5, -1 },
    { "@DT=.1 TOTAL=5", 0.1, 5, 0 },
    { "  @ dt = 1/4, total = 5 # short", 0.25, 5, 0 },
    { "@ dt=1\n@ dt=2, \\\ntotal=3", 2, 3, 0 },
    { "@ dtmin=1e-9, dtmax=9, bound=1, bell=off, meth=cvode, nout=5, trans=3", 0.05, 20, 0 },
  };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (NclModel) model = read_with (rows[i].lines);

    g_assert_cmpfloat (model->dt, ==, rows[i].dt);
    g_assert_cmpfloat (model->total, ==, rows[i].total);
    g_assert_cmpfloat (model->t0, ==, rows[i].t0);
    g_assert_true (ncl_range_has (model->dt_range, model->dt));
    g_assert_cmpuint (model->warnings->len, ==, 0);
  }
}

static void
test_window (void)
{
  static const struct {
    const char *lines;
    guint across, up;
    guint boxed; /* the variable whose side is checked */
    NclRange side;
  } rows[] = {
    { "@xlo=-3, xhi=4, xp=z, yp=x", 2, 0, 2, { -3, 4 } },
    { "@ xplot=Y, yplot=Z, ylow=1, yhigh=2, yp2=x", 1, 2, 2, { 1, 2 } },
    { "@ xp=x, yp=y, xhi=5", 0, 1, 0, { 0, 5 } },
    { "@ xlo=0, xhi=100, ylo=-7, yhi=7", 0, 1, 0, { -7, 7 } },
    { "@ axes=3, xp=x, yp=y, zp=z, xlo=-1, xhi=1, xmin=-9, xmax=9", 0, 1, 0, { -9, 9 } },
    { "@ xp=x, yp=y, xlo=2, xhi=1", 0, 1, 0, { NAN, NAN } },
    { "@ xp=t, yp=w, ylo=0, yhi=1", 0, 1, 0, { NAN, NAN } },
  };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (NclModel) model = read_with (rows[i].lines);

    g_assert_cmpuint (model->axes[0], ==, rows[i].across);
    g_assert_cmpuint (model->axes[1], ==, rows[i].up);
    if (isnan (rows[i].side.lo))
      g_assert_true (isnan (model->variables[rows[i].boxed].box.lo));
    else
      assert_range (model->variables[rows[i].boxed].box, rows[i].side.lo, rows[i].side.hi);
  }
}

static void
test_sliders (void)
{
  g_autoptr (NclModel) model = read_with ("@ s1=b, slo1=-1, shi1=3, s2=A, s3=x");

  assert_range (model->parameters[0].range, 0, 1);
  assert_range (model->parameters[1].range, -1, 3);
}

static void
test_presets (void)
{
  static const NclAssignment expected[] = { { NCL_TARGET_PARAMETER, 1, 5 },
                                            { NCL_TARGET_VARIABLE, 2, -2 },
                                            { NCL_TARGET_TOTAL, 0, 50 },
                                            { NCL_TARGET_DT, 0, 0.5 } };
  g_autoptr (NclModel) model = read_with ("set fast {B=5;z=-2 xlo=0, total=50 \\\n dt=.5}");
  const NclPreset *preset = &g_array_index (model->presets, NclPreset, 0);

  g_assert_cmpfloat (model->parameters[1].value, ==, 2);
  g_assert_cmpuint (model->presets->len, ==, 1);
  g_assert_cmpstr (preset->text, ==, "fast");
  g_assert_false (preset->is_note);
  g_assert_cmpuint (preset->assignments->len, ==, G_N_ELEMENTS (expected));
  for (guint k = 0; k < G_N_ELEMENTS (expected); k++) {
    const NclAssignment found = g_array_index (preset->assignments, NclAssignment, k);

    g_assert_cmpint (found.target, ==, expected[k].target);
    g_assert_cmpuint (found.index, ==, expected[k].index);
    g_assert_cmpfloat (found.value, ==, expected[k].value);
  }
}

static void
test_notes (void)
{
  g_autoptr (NclModel) model = read_with ("\" Figure #2 has {a=3}\n\" {a=0} Now block it");
  const NclPreset *notes = &g_array_index (model->presets, NclPreset, 0);

  g_assert_cmpuint (model->presets->len, ==, 2);
  g_assert_true (notes[0].is_note && notes[1].is_note);
  g_assert_cmpstr (notes[0].text, ==, "Figure #2 has {a=3}");
  g_assert_cmpuint (notes[0].assignments->len, ==, 0);
  g_assert_cmpstr (notes[1].text, ==, "Now block it");
  g_assert_cmpuint (notes[1].assignments->len, ==, 1);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/options/times", test_times);
  g_test_add_func ("/options/window", test_window);
  g_test_add_func ("/options/sliders", test_sliders);
  g_test_add_func ("/options/presets", test_presets);
  g_test_add_func ("/options/notes", test_notes);
  return g_test_run ();
}
