#include "ncl-arrays.h"
#include "ncl-rewrite.h"
#include "reading.h"

#include <math.h>
#include <string.h>

static void
test_expansion (void)
{
  static const char *const rows[][2] = {
    { "x[1..2]'=x[j-1]*[j]\ny'=1", "x1'=x0*1\nx2'=x1*2\ny'=1" },
    { "dx[2..1]/dt=y[2*j+1]", "dx2/dt=y5\ndx1/dt=y3" },
    { "x[1..3]'=x[mod(j,3)+1]", "x1'=x2\nx2'=x3\nx3'=x1" },
    { "q[0..1]=2*[ J - 1 ]", "q0=2*(-1)\nq1=2*0" },
    { "par a[1..2]=0.[j], w1_[j]=[j].5", "par a1=0.1, w1_1=1.5\npar a2=0.2, w1_2=2.5" },
    { "init x[1..2]=1, y[1..2]=2", "init x1=1, y1=2\ninit x2=1, y2=2" },
    { "θ[1..2](0)=[j]", "θ1(0)=1\nθ2(0)=2" },
    { "global 1 v[1..2]-1 {v[j]=0}", "global 1 v1-1 {v1=0}\nglobal 1 v2-1 {v2=0}" },
    { "q[1..2]=a+\\\n b[j] # c[j]\n", "q1=a+\\\n b1 # c[j]\nq2=a+\\\n b2 # c[j]\n" },
    { "%[1..2]\nx[j]'=1\n#: title T\ny[j]'=2\n% end\nz'=x[1]",
      "x1'=1\n#: title T\ny1'=2\nx2'=1\ny2'=2\nz'=x1" },
    { "%[1..2]\n%\nx'=1", "\nx'=1" },
    { "x[1]'=x[2]", "x1'=x2" },
    { "q[1..1]=2*[a+b[j]]", "q1=2*[a+b1]" },
    { "q[1..1]=\\sqrt[3]{\\theta[j]} \\left[a\\right]", "q1=\\sqrt[3]{\\theta1} \\left[a\\right]" },
    /* No arrays. */
    { "x'=\\sqrt[3] x", NULL },
    { "x[k+1] = r x[k]\nx[0]=1", NULL },
    { "x[j+1] = r x[j]\nx[0]=1", NULL },
    { "x'=\\sqrt[3]{x}", NULL },
    { "# x[1..3]\n% x[1..3]\n\" x[1..3]\nx'=1 # [1..3]", NULL },
    { "# off \\\nx[1..n]'=1", NULL },
    { "x'=1\ndone\nx[1..n]'=1", NULL },
  };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (GError) error = NULL;
    g_autoptr (NclSourceMap) source = ncl_arrays_expand (rows[i][0], &error);
    g_autoptr (GString) typed = g_string_new (NULL);

    g_assert_no_error (error);
    g_assert_cmpstr (source->text->str, ==, rows[i][rows[i][1] != NULL]);
    ncl_source_map_copy (source, (NclSpan){ 0, (guint)source->text->len }, typed);
    g_assert_cmpstr (typed->str, ==, rows[i][0]);
  }
}

static void
test_model (void)
{
  g_autoptr (NclModel) model = read_model ("par k[1..3]=[j]*2\n"
                                           "x0'=0\n"
                                           "f[1..3]=k[j]*x[j-1]\n"
                                           "x[1..3]'=f[j]-[j-2]\n"
                                           "x[0..3](0)=[j]+1\n"
                                           "aux s[1..3]=x[j]^2\n"
                                           "global 1 x[1..3]-9 {x[j]=0}\n");

  g_assert_cmpuint (model->n, ==, 4);
  g_assert_cmpuint (model->events->len, ==, 3);
  for (guint j = 1; j <= 3; j++) {
    g_assert_cmpfloat (value_at_start (model, model->rates[j]), ==, 2.0 * j * j - (j - 2.0));
    g_assert_cmpfloat (value_at_start (model, model->aux[j - 1].value), ==, (j + 1) * (j + 1));
  }
}

static void
test_faults (void)
{
  static const char *const rows[][2] = {
    { "x[1..65]'=1", ":1:2: the model is past the limit of 64 variables" },
    { "dx[1..1e300]/dt=1", ":1:3: the model is past the limit of 64 variables" },
    { "%[0..64]\nx[j](t+1)=1\n%", ":1:2: the model is past the limit of 64 variables" },
    { "x[1..40]'=1\ny[1..40]'=1", ":2:1: the model is past the limit of 64 variables" },
    { "x'=1\nq[1..100000000]=1", ":2:2: the array is past the limit of 1000 members" },
    { "q[1..2000]=x[j]/dt", ":1:2: the array is past the limit of 1000 members" },
    { "par n=3\nx[1..n]'=1", ":2:2: the ends of an array" },
    { "x[1..2.5]'=1", ":1:2: the ends of an array" },
    { "x[1..2]'=y[1..3]", ":1:11: a statement or block can have only one range" },
    { "x[1..2]'=x[j+n]", ":1:11: an index can use only j" },
    { "x[1..2]'=x[j/2]", ":1:11: the index [j/2] is not a whole number" },
    { "x[0..2]'=x[j-1]", ":1:11: the index [j-1] falls below 0" },
    { "x[1..2]'=2[j]", ":1:11: XPPAUT would join [j]" },
    { "x[1..2]'=[j-2]^2", ":1:10: [j-2] can be negative" },
    { "%[1..3]\nx[j]'=1", ":1:2: end this block" },
    { "%[1..3]\nx[j]'=1\ndone\n%", ":1:2: end this block" },
    { "%[3]\nx'=1\n%", ":1:1: start a block" },
    /* The reader's own errors point at what was typed. */
    { "x[1..12]'=x[j]+)", ":1:16: " },
    { "x[1..12]'=1\ny'=1+)", ":2:6: " },
    { "%[1..12]\nx[j]'=1\ny[j]'=2*x[j+1]\n%", ":3:9: " },
    { "x[1..9]'=1\ny[1..9]'=1\n\ny3'=1", ":4:1: “y3” is already defined on line 2" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++)
    assert_refused (rows[i][0], rows[i][1]);

  g_autofree char *blanks = g_strnfill (2000, ' ');
  g_autofree char *wide = g_strdup_printf ("x'=1\nq[1..1000]=%s1", blanks);
  assert_refused (wide, ":2:2: the model is past the size limit");
}

static void
test_places (void)
{
  static const char text[] = "x[1..12]'=x[j+1]";
  g_autoptr (GError) error = NULL;
  g_autoptr (NclModel) model = read_model ("x[1..64]'=1\n%[1..9]\nq[j]=1\n%\nstray words\n");

  g_assert_cmpuint (g_array_index (model->warnings, NclWarning, 0).line, ==, 5);
  g_assert_null (ncl_model_parse (text, &error));
  g_assert_nonnull (strstr (error->message, "x13"));
  g_assert_cmpuint (ncl_error_place (error)->span.start, ==, strlen ("x[1..12]'="));
  g_assert_cmpuint (ncl_error_place (error)->span.end, ==, strlen (text));
  g_assert_false (ncl_error_place (error)->unknown_name);
}

/* An array is written out only when one of its own members has moved. */
static void
test_rewriting (void)
{
  g_autoptr (NclModel) model = read_model ("par k[1..2]=1\npar a=1\n%[1..2]\nx[j]'=a*k[j]\n%\n");
  g_autofree char *outside = ncl_model_text_with (model, (const double[]){ 1, 1, 5 }, 0.5),
                  *inside = ncl_model_text_with (model, (const double[]){ 1, 7, 1 }, NAN);

  g_assert_cmpstr (outside, ==, "par k[1..2]=1\npar a=5\n%[1..2]\nx[j]'=a*k[j]\n%\n@ dt=0.5\n");
  g_assert_cmpstr (inside, ==, "par k1=1\npar k2=7\npar a=1\n%[1..2]\nx[j]'=a*k[j]\n%\n");
}

static void
test_end (void)
{
  /* The model, and what follows it. */
  static const char *const rows[][2] = {
    { "", "" },
    { "x'=a", "" },
    { "x'=a\n\n", "" },
    { "x'=a\n", "done\ny'=1" },
    { "x'=a\n# note\n", "\n  D\n" },
    { "x'=a\n", "done # at last\n" },
    { "x'=a*\\\nd\n", "done" },
    { "x'=done\ndone=2\n", "" },
  };

  for (guint k = 0; k < G_N_ELEMENTS (rows); k++) {
    g_autofree char *text = g_strconcat (rows[k][0], rows[k][1], NULL);

    g_assert_cmpuint (ncl_find_model_end (text), ==, strlen (rows[k][0]));
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/arrays/expansion", test_expansion);
  g_test_add_func ("/arrays/model", test_model);
  g_test_add_func ("/arrays/faults", test_faults);
  g_test_add_func ("/arrays/places", test_places);
  g_test_add_func ("/arrays/rewriting", test_rewriting);
  g_test_add_func ("/arrays/end", test_end);
  return g_test_run ();
}
