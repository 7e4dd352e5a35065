/* Every built-in model runs in XPPAUT, and gives the same Euler iterates there. */
#include "ncl-number.h"
#include "ncl-open.h"
#include "ncl-stepper.h"
#include "scenes.h"

#include <math.h>
#include <string.h>

#define STEPS 40
/* XPPAUT stores its results in single precision. */
#define TOLERANCE 2e-7

/* The rows that XPPAUT writes for the model's text, with options added before its end. */
static GStrv
run_xppaut (const NclModel *model, double dt)
{
  g_autofree char *path = scratch_path ("model.ode"), *result = scratch_path ("output.dat"),
                  *table = NULL;
  const char *end = strstr (model->text, "\ndone");
  const char *const argv[] = { "xppaut", "model.ode", "-silent", NULL };

  g_assert_nonnull (end);

  g_autofree char *text =
      g_strdup_printf ("%.*s\n@ %sdt=%s,total=%s,bound=1e12%s", (int)(end - model->text),
                       model->text, model->is_map ? "" : "meth=euler,", ncl_number_exact (dt).text,
                       ncl_number_exact (STEPS * dt).text, end);
  g_assert_true (g_file_set_contents (path, text, -1, NULL));
  g_assert_true (
      g_spawn_sync (scratch_folder (), (char **)argv, NULL,
                    G_SPAWN_SEARCH_PATH | G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_STDERR_TO_DEV_NULL,
                    NULL, NULL, NULL, NULL, NULL, NULL));
  g_assert_true (g_file_get_contents (result, &table, NULL, NULL));
  return g_strsplit (g_strstrip (table), "\n", -1);
}

static void
test_model (gconstpointer id)
{
  g_autofree char *program = g_find_program_in_path ("xppaut");

  if (program == NULL) {
    g_test_skip ("xppaut is not installed");
    return;
  }

  g_autoptr (NclScene) scene = ncl_scene_open_builtin (NCL_SHELF_MODELS, id);
  NclModel *model = scene->model;
  /* At its own step a model is often meant to blow up. */
  const double dt = model->is_map ? 1 : model->dt / 16;
  g_autoptr (NclMap) map = ncl_map_new (model, model->is_map ? NCL_REFERENCE : "euler", NULL);
  g_autofree double *values = ncl_model_values (model, NULL, dt);
  g_autoptr (NclStepper) stepper = ncl_stepper_new (map, values, NULL, 0, FALSE);
  g_auto (GStrv) rows = run_xppaut (model, dt);

  g_assert_cmpuint (g_strv_length (rows), >, STEPS);
  ncl_stepper_load (stepper, 0, ncl_scene_start (scene, 0));
  for (guint k = 0; k <= STEPS; k++) {
    char *rest = rows[k];

    g_assert_cmpfloat_with_epsilon (g_ascii_strtod (rest, &rest), model->t0 + k * dt,
                                    TOLERANCE * STEPS * dt);
    ncl_stepper_read (stepper, 0, values);
    for (guint i = 0; i < model->n; i++)
      g_assert_cmpfloat_with_epsilon (g_ascii_strtod (rest, &rest), values[i],
                                      TOLERANCE * fabs (values[i]) + 1e-30);
    ncl_stepper_advance (stepper, 1, 1);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);

  g_auto (GStrv) ids = ncl_builtin_list (NCL_SHELF_MODELS);
  for (guint k = 0; ids[k] != NULL; k++) {
    g_autofree char *name = g_strconcat ("/xppaut/", ids[k], NULL);
    g_test_add_data_func (name, ids[k], test_model);
  }
  return g_test_run ();
}
