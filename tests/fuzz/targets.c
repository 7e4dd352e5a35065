#include "targets.h"

#include "../expr/printing.h"
#include "ncl-notation.h"
#include "ncl-open.h"
#include "ncl-parser.h"
#include "ncl-scene-format.h"
#include "ncl-stepper.h"
#include "ncl-text.h"

#include <math.h>
#include <string.h>

#define STEPS 3

static void
check_refusal (const GError *error, const char *text)
{
  g_assert_error (error, NCL_ERROR, NCL_ERROR_INPUT);
  g_assert_true (g_utf8_validate (error->message, -1, NULL));
  if (text == NULL)
    return;

  const NclErrorPlace *place = ncl_error_place (error);
  g_assert_true (place->known);
  g_assert_cmpuint (place->span.start, <=, place->span.end);
  g_assert_cmpuint (place->span.end, <=, strlen (text));
  g_assert_true (g_utf8_validate (text + place->span.start, -1, NULL));
  g_assert_true (g_utf8_validate (text + place->span.end, -1, NULL));
}

static void
check_notation (const GArray *definitions)
{
  g_autoptr (GPtrArray) rows = g_ptr_array_new_with_free_func ((GDestroyNotify)ncl_notation_free);

  for (guint i = 0; i < definitions->len; i++) {
    const NclDefinition *each = &g_array_index (definitions, NclDefinition, i);
    g_ptr_array_add (rows, ncl_notation_equation (each->left, each->right, NULL));
  }

  g_autofree char *latex = ncl_notation_to_latex (rows), *text = ncl_notation_to_text (rows);
  g_assert_true (g_utf8_validate (latex, -1, NULL));
  g_assert_true (g_utf8_validate (text, -1, NULL));
}

static void
run_scheme (const NclScene *scene, const char *name)
{
  g_autoptr (NclMap) map = ncl_map_new (scene->model, name, NULL);

  if (map == NULL)
    return;

  g_autofree double *parameters = ncl_scene_parameters (scene);
  g_autofree double *values = ncl_model_values (scene->model, parameters, scene->dt.value);
  ncl_map_tune (map, scene->phi, &(NclLinearization){ 0 }, 0, values);

  g_autoptr (GArray) formula = ncl_map_describe (map, values, scene->box);
  check_notation (formula);
  /* The reference solver may rightly spend its whole budget on one step. */
  if (map->kind == NCL_MAP_FLOW || scene->starts->len == 0)
    return;

  g_autoptr (NclStepper) stepper = ncl_stepper_new (map, values, NULL, 0, FALSE);
  ncl_stepper_load (stepper, 0, ncl_scene_start (scene, scene->selected));
  ncl_stepper_advance (stepper, 1, STEPS);
}

static void
check_scene (const NclScene *scene)
{
  g_auto (GStrv) schemes = ncl_scheme_list (scene->model);
  g_autoptr (GError) error = NULL;

  run_scheme (scene, NCL_REFERENCE);
  for (guint k = 0; schemes[k] != NULL; k++)
    run_scheme (scene, schemes[k]);

  g_autofree char *saved = ncl_scene_to_text (scene);
  g_autoptr (NclScene) loaded = ncl_scene_from_text (saved, &error);
  g_assert_no_error (error);

  g_autofree char *again = ncl_scene_to_text (loaded);
  g_assert_cmpstr (again, ==, saved);
}

static void
check_printing (const NclSyntax *formula)
{
  g_autofree char *printed = syntax_to_text (formula);
  NclLexer lexer = ncl_lexer_start (printed, (NclSpan){ 0, (guint)strlen (printed) });
  g_autoptr (GError) error = NULL;
  g_autoptr (NclSyntax) parsed = ncl_parse_formula (&lexer, &error);

  /* Printing adds brackets, which may take a deep formula past the limit. */
  if (formula->depth >= NCL_MAX_NESTING / 2)
    return;
  g_assert_no_error (error);

  g_autofree char *again = syntax_to_text (parsed);
  g_assert_cmpstr (again, ==, printed);
}

gboolean
fuzz_model (const guint8 *data, gsize size)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *text = ncl_text_decode ((const char *)data, size, &error);
  g_autoptr (NclModel) model = text != NULL ? ncl_model_parse (text, &error) : NULL;

  if (model == NULL) {
    check_refusal (error, text);
    return FALSE;
  }

  g_autoptr (NclScene) scene = ncl_scene_new (model, "fuzz.ode");
  for (guint i = 0; i < model->n; i++) {
    check_printing (model->variables[i].formula);
    /* Searching for a box is slow, and the scene target covers it. */
    if (isnan (scene->box[i].lo))
      scene->box[i] = (NclRange){ 0, 2 };
  }
  check_notation (model->definitions);
  check_scene (scene);
  return TRUE;
}

gboolean
fuzz_scene (const guint8 *data, gsize size)
{
  g_autoptr (GBytes) contents = g_bytes_new (data, size);
  g_autoptr (GError) error = NULL;
  NclSource source = NCL_SOURCE_SCENE;
  g_autoptr (NclScene) scene = ncl_scene_open_bytes (contents, "fuzz.nullcline", &source, &error);

  if (scene == NULL) {
    check_refusal (error, NULL);
    return FALSE;
  }
  check_scene (scene);
  return TRUE;
}
