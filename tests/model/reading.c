#include "reading.h"

#include <string.h>

NclModel *
read_model (const char *text)
{
  g_autoptr (GError) error = NULL;
  NclModel *model = ncl_model_parse (text, &error);

  if (model == NULL)
    g_test_message ("reading %.200s", text);
  g_assert_no_error (error);
  return model;
}

double
value_at_start (const NclModel *model, NclExpr expr)
{
  g_autofree double *values = ncl_model_values (model, NULL, model->dt);

  for (guint i = 0; i < model->n; i++)
    values[i] = model->variables[i].initial;
  return ncl_graph_evaluate (model->graph, expr, values);
}

void
assert_refused (const char *text, const char *expected)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (NclModel) model = ncl_model_parse (text, &error);
  g_autofree char *found = model == NULL ? ncl_error_describe (error, "") : g_strdup ("");

  if (strstr (found, expected) == NULL) {
    g_test_message ("%.200s gave “%s”, not “%s”", text, found, expected);
    g_test_fail ();
  }
}

void
assert_range (NclRange range, double lo, double hi)
{
  g_assert_cmpfloat (range.lo, ==, lo);
  g_assert_cmpfloat (range.hi, ==, hi);
}
