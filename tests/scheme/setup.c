#include "setup.h"

#include "ncl-builtin.h"
#include "ncl-spec.h"

#include <string.h>

/* An event's braces keep their semicolons. */
static char *
break_lines (const char *text)
{
  char *lines = g_strconcat (text, ";", NULL);
  gboolean is_braced = FALSE;

  for (char *at = lines; *at != '\0'; at++) {
    is_braced = *at == '{' || (is_braced && *at != '}');
    if (*at == ';' && !is_braced)
      *at = '\n';
  }
  return lines;
}

NclModel *
setup_model (const char *text)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *lines =
      strchr (text, '=') == NULL ? ncl_builtin_text (NCL_SHELF_MODELS, text) : break_lines (text);

  g_assert_nonnull (lines);

  NclModel *model = ncl_model_parse (lines, &error);
  g_assert_no_error (error);
  return model;
}

double *
setup_values (const NclModel *model, const char *set, double dt)
{
  g_autoptr (GError) error = NULL;
  double *values = ncl_model_values (model, NULL, dt);

  if (set != NULL)
    ncl_spec_parameters (model, set, values + ncl_slot_parameter (model, 0), &error);
  g_assert_no_error (error);
  return values;
}

void
setup_start (const NclModel *model, const char *text, double *state)
{
  g_autoptr (GError) error = NULL;

  for (guint i = 0; i < model->n; i++)
    state[i] = model->variables[i].initial;
  if (text != NULL)
    ncl_spec_state (model, text, state, &error);
  g_assert_no_error (error);
}

NclPhi
setup_phi (const NclModel *model, const char *text)
{
  g_autoptr (GError) error = NULL;
  NclPhi phi = model->phi;

  if (text != NULL)
    ncl_spec_phi (model, text, &phi, &error);
  g_assert_no_error (error);
  return phi;
}

NclMap *
setup_map (NclModel *model, const char *scheme, const char *phi, double *values)
{
  g_autoptr (GError) error = NULL;
  NclMap *map = ncl_map_new (model, scheme, &error);

  g_assert_no_error (error);
  ncl_map_tune (map, setup_phi (model, phi), NULL, 0, values);
  return map;
}

double *
setup_parameter (const NclModel *model, double *values, const char *name)
{
  const int index = ncl_model_find_parameter (model, name);

  g_assert_cmpint (index, >=, 0);
  return values + ncl_slot_parameter (model, (guint)index);
}

NclRunStatus
setup_iterate (const NclMap *map, const double *values, guint steps, double *state)
{
  g_autoptr (NclStepper) stepper = ncl_stepper_new (map, values, NULL, 0, FALSE);
  NclRunStatus status = NCL_RUN_OK;
  double before[NCL_MAX_ORDER];

  ncl_stepper_load (stepper, 0, state);
  for (guint step = 0; step < steps && status == NCL_RUN_OK; step++) {
    memcpy (before, ncl_stepper_states (stepper), (map->model->n + 1) * sizeof *before);
    ncl_stepper_advance (stepper, 1, 1);
    status = ncl_stepper_status (stepper, 0, before);
  }
  ncl_stepper_read (stepper, 0, state);
  return status;
}

void
setup_add_row (const char *path, const char *name, gconstpointer row, GTestDataFunc function)
{
  g_autofree char *full = g_strdelimit (g_strconcat (path, "/", name, NULL), " ", '-');

  g_test_add_data_func (full, row, function);
}

void
setup_check_close (double got, double want, double least_size, double tolerance, const char *place)
{
  if (!(fabs (got - want) <= tolerance * fmax (least_size, fabs (want))))
    g_error ("%s: %.17g is not %.17g to within %g", place, got, want, tolerance);
}
