/* Each limit is met exactly and then passed. Without the limits, the growing models would outlast
 * any test run. */
#include "reading.h"

/* `head`, then `count` copies of `line` in which $ is its number from 1 and ~ the one before. */
static char *
repeat (const char *head, const char *line, guint count)
{
  GString *text = g_string_new (head);

  for (guint k = 1; k <= count; k++)
    for (const char *p = line; *p != '\0'; p++)
      if (*p == '$' || *p == '~')
        g_string_append_printf (text, "%u", *p == '$' ? k : k - 1);
      else
        g_string_append_c (text, *p);
  return g_string_free (text, FALSE);
}

static void
test_counts (void)
{
  static const struct {
    const char *head, *line;
    guint most;
    const char *refusal;
  } rows[] = {
    { "", "x$'=1\n", 64, ":65:1: the model is past the limit of 64 variables" },
    { "x'=1\n", "par a$=1\n", 1000, "limit of 1000 parameters" },
    { "x'=1\n", "aux a$=1\n", 256, "limit of 256 aux" },
    { "x'=1\n", "q$=1\n", 19999, "limit of 20000 statements" },
    { "x'=1\ninit", " x=1", 19999, "limit of 20000 statements" },
    { "x'=1\n", "#: start x=$\n", 399, "limit is 400 starts" },
    { "x'=1\n", "#: scheme s$: x=x\n", 16, "limit is 16 schemes" },
    { "x'=1\n#", " ", 1048570, "size limit of 1 MB" },
    { "x'=q0\nq0=x\n", "q$=q~+x\n", 2000, "size limit" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autofree char *full = repeat (rows[i].head, rows[i].line, rows[i].most);
    g_autofree char *over = repeat (rows[i].head, rows[i].line, rows[i].most + 1);

    ncl_model_unref (read_model (full));
    assert_refused (over, rows[i].refusal);
  }
}

static void
test_arguments (void)
{
  for (guint count = 20; count <= 21; count++) {
    g_autofree char *names = repeat ("u0", ",u$", count - 1),
                    *values = repeat ("0", ", $", count - 1);
    g_autofree char *defined = g_strdup_printf ("f(%s)=u19\nx'=f(%s)", names, values);
    g_autofree char *called = g_strdup_printf ("x'=f(%s)", values);

    if (count == 20) {
      g_autoptr (NclModel) model = read_model (defined);
      g_assert_cmpfloat (value_at_start (model, model->rates[0]), ==, 19);
    } else {
      assert_refused (defined, ":1:1: a function is limited to 20 arguments");
      assert_refused (called, ":1:4: a function is limited to 20 arguments");
    }
  }
}

static void
test_growth (void)
{
  static const struct {
    const char *head, *line;
    guint count;
  } rows[] = {
    { "x'=f60(x)\nf0(u)=u\n", "f$(u)=f~(u)+f~(u)\n", 60 },
    { "x'=f60(x)\nf0(u)=sin(u)\n", "f$(u)=f~(f~(u))\n", 60 },
    { "x'=f60(x)\nf0(u)=u\n", "f$(u)=f~(u+1)*f~(2*u)\n", 60 },
    { "x'=q0\nq15000=x\n", "q~=q$\n", 15000 },
  };

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autofree char *text = repeat (rows[i].head, rows[i].line, rows[i].count);
    assert_refused (text, "past the size limit");
  }
}

static void
test_derivatives (void)
{
  g_autofree char *variables = repeat ("", "x$'=q900\n", 64), *sum = repeat ("q0=0", "+x$*x$", 64);
  g_autofree char *chain = repeat ("\n", "q$=sin(q~)*q0\n", 900);
  g_autofree char *text = g_strconcat (variables, sum, chain, NULL);

  assert_refused (text, "limit of 100000 operations");
}

static void
test_shared_quantities (void)
{
  g_autofree char *text = repeat ("x'=q60\nx(0)=1\nq0=x\n", "q$=q~+q~\n", 60);
  g_autoptr (NclModel) model = read_model (text);

  g_assert_cmpfloat (value_at_start (model, model->jacobian[0]), ==, 0x1p60);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/limits/counts", test_counts);
  g_test_add_func ("/limits/arguments", test_arguments);
  g_test_add_func ("/limits/growth", test_growth);
  g_test_add_func ("/limits/derivatives", test_derivatives);
  g_test_add_func ("/limits/shared-quantities", test_shared_quantities);
  return g_test_run ();
}
