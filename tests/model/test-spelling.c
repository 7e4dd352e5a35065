#include "reading.h"

#include <math.h>
#include <string.h>

/* The first rate at the start, and the one warning, if any. */
static const struct {
  const char *text;
  double rate;
  guint line;
  const char *warning;
} rows[] = {
  { "x'=e^x\ninit x=1", G_E, 0, NULL },
  { "x'=e^2", G_E *G_E, 0, NULL },
  { "x'=e^x\npar e=3\ninit x=2", 9, 0, NULL },
  { "x'=f(3)\nf(e)=e^x\ninit x=2", 9, 0, NULL },
  { "init E=1\nE'=E*e^E*e^(-2*E)", 1 / G_E, 2, "Euler’s number" },
  { "x'=E*pow(e,x)\npar E=3\ninit x=1", 3 * G_E, 1, "Euler’s number" },
  { "x'=E*e^-1\npar E=3", 3 / G_E, 1, "Euler’s number" },
  { "x'=f(1)+f(0)\nf(E)=e^E", G_E + 1, 2, "Euler’s number" },
  { "x'=1+\\\n e^x\npar E=3", 2, 2, "Euler’s number" },
  { "x'=e^2\npar E=3", 9, 1, "read as “E”" },
  { "x'=E+e\npar E=3", 6, 1, "read as “E”" },
  { "x'=e+e^2\npar E=3", 12, 0, NULL },
  { "x'=e+e^x\npar E=3\ninit x=2", 12, 1, "read as “E”" },
  { "x'=T\n@ t0=3", 3, 1, "read as the time" },
  { "x'=t/T\npar T=2\n@ t0=3", 1.5, 0, NULL },
  { "x'=t\npar T=2", 0, 1, "not as the model’s “T”" },
  { "x'=pi*Pi\npar Pi=2", 2 * G_PI, 0, NULL },
  { "x'=pi\npar PI=2", G_PI, 1, "not as the model’s “PI”" },
  { "x'=PI\npar Pi=2", 2, 1, "read as the model’s “Pi”" },
  { "x'=exp(1)\nExp(u)=2*u", 2, 1, "read as the model’s “Exp”" },
};

static void
test_readings (void)
{
  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    g_autoptr (NclModel) model = read_model (rows[i].text);

    g_test_message ("%s", rows[i].text);
    g_assert_cmpfloat_with_epsilon (value_at_start (model, model->rates[0]), rows[i].rate, 1e-14);
    g_assert_cmpuint (model->warnings->len, ==, rows[i].warning != NULL);
    if (rows[i].warning == NULL)
      continue;

    const NclWarning warning = g_array_index (model->warnings, NclWarning, 0);
    g_assert_cmpuint (warning.line, ==, rows[i].line);
    g_assert_nonnull (strstr (warning.message, rows[i].warning));
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/spelling/readings", test_readings);
  return g_test_run ();
}
