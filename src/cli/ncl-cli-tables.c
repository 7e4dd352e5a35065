/* The commands that print CSV, or a script that does. */
#include "ncl-cli-private.h"
#include "ncl-csv.h"
#include "ncl-nullclines.h"
#include "ncl-number.h"
#include "ncl-script.h"
#include "ncl-sizes.h"
#include "ncl-trust.h"
#include "ncl-typeset.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define MOST_COLUMNS 1e5
#define MOST_KEPT 1e5
#define MOST_DISCARDED 1e9
#define LYAPUNOV_STEPS 2000
/* With more variables than this, a search for steady states takes longer than most runs. */
#define MANY_VARIABLES 24
/* A long orbit diagram is computed in pieces of about this size. */
#define NUMBERS_AT_ONCE 4000000

static gboolean
write_cb (const char *text, gsize length, gpointer data)
{
  const NclCall *call = data;

  return ncl_progress_write (call->progress, call->out, text, length);
}

/* The words "diverged", "undefined" and "uncertain" are for scripts, so they stay as they are in
 * every language. */
static void
report_stop (const NclCall *call, const char *scheme, NclRunStatus status, guint64 step,
             double limit)
{
  static const char *const words[] = { [NCL_RUN_DIVERGED] = "diverged",
                                       [NCL_RUN_UNDEFINED] = "undefined",
                                       [NCL_RUN_NO_CONVERGENCE] = "undefined",
                                       [NCL_RUN_STALLED] = "stalled" };

  if (status == NCL_RUN_OK)
    return;

  g_autoptr (GString) size = g_string_new (ncl_number_plain (limit, 3).text);
  g_string_replace (size, "e+", "e", 1);

  g_autofree char *too_large = g_strdup_printf (_ ("a value is past %s"), size->str);
  const char *const reasons[] = { [NCL_RUN_DIVERGED] = too_large,
                                  [NCL_RUN_UNDEFINED] = _ ("a value is not defined"),
                                  [NCL_RUN_NO_CONVERGENCE] = _ ("Newton’s method did not converge"),
                                  [NCL_RUN_STALLED] =
                                      _ ("the reference solver reached its limit on work") };
  ncl_call_note (call, _ ("%s: %s at step %s: %s"), scheme, words[status],
                 ncl_number_plain ((double)step, 15).text, reasons[status]);
}

static void
report_horizon (const NclCall *call, double horizon)
{
  if (isfinite (horizon))
    ncl_call_note (call,
                   _ ("%s: %s from t = %s: the solution is so sensitive that the solver’s small "
                      "errors have grown large"),
                   NCL_REFERENCE, "uncertain",
                   ncl_number_plain (call->scene->model->t0 + horizon, 6).text);
}

static gboolean
check_run (const NclCall *call, guint64 *every, GError **error)
{
  if (call->scene->starts->len == 0)
    return ncl_fail (error, _ ("the scene has no start; give one with --init"));
  if ((double)ncl_scene_steps (call->scene) > NCL_MAX_STEPS)
    return ncl_fail (error, _ ("the run is past the limit of 1e12 steps"));
  return ncl_options_count ("every", call->options.every, 1, NCL_MAX_STEPS, every, error);
}

static gboolean
needs_steady_states (const NclScene *scene)
{
  for (guint k = 0; k < scene->n_panes; k++) {
    g_autoptr (NclMap) map = ncl_map_new (scene->model, scene->panes[k].name, NULL);
    if (ncl_map_needs_equilibria (map, scene->phi))
      return TRUE;
  }
  return FALSE;
}

/* Closes the open sides of the box from the rates at the start alone. */
static void
guess_box (NclScene *scene)
{
  g_autoptr (NclMap) map = ncl_map_new (scene->model, NCL_REFERENCE, NULL);
  g_autofree double *values = ncl_scene_values (scene);
  const double *start = ncl_scene_start (scene, scene->selected);
  double sizes[NCL_MAX_VARIABLES];

  for (guint i = 0; i < scene->model->n; i++)
    sizes[i] = fabs (start[i]);
  ncl_sizes_guess (&(NclProblem){ .map = map, .values = values }, start, sizes);
  for (guint i = 0; i < scene->model->n; i++)
    if (isnan (scene->box[i].lo))
      scene->box[i] = (NclRange){ -sizes[i], sizes[i] };
}

/* A run needs the scales only roughly, and they take no time to find once the box is given. */
static NclResults *
prepare_run (NclCall *call)
{
  NclScene *scene = call->scene;

  if (scene->model->n > MANY_VARIABLES && !needs_steady_states (scene))
    guess_box (scene);
  return ncl_call_compute (call, (NclNeeds){ 0, 0 });
}

/* A scene says which scheme it means; a bare model does not. */
static gboolean
choose_scheme (NclCall *call, GError **error)
{
  if (call->options.scheme != NULL || call->source < NCL_SOURCE_SCENE)
    return ncl_call_use_one_scheme (call, error);
  call->scene->n_panes = 1;
  return TRUE;
}

/* How many starts are run, from the selected one on. */
static guint
count_runs (const NclCall *call)
{
  return call->options.init != NULL ? ncl_scene_count_starts (call->scene) - call->scene->selected
                                    : 1;
}

static void
note_run_cb (double share, gpointer data)
{
  const NclCall *call = data;

  ncl_progress_add (call->progress, share / count_runs (call));
}

gboolean
ncl_command_run (NclCall *call, GError **error)
{
  const NclScene *scene = call->scene;
  guint64 every = 1;

  if (!choose_scheme (call, error) || !check_run (call, &every, error))
    return FALSE;

  g_autoptr (NclResults) results = prepare_run (call);
  const NclProblem problem = ncl_results_problem (results, &results->panes[0]);
  g_autoptr (GString) header = g_string_new (NULL);
  ncl_csv_model_header (header, NCL_HEADINGS ("n", "t"), scene->model, TRUE, NULL);
  ncl_call_flush (call, header);
  for (guint k = scene->selected; k < scene->selected + count_runs (call); k++) {
    guint64 last_step = 0;
    const NclRunStatus status = ncl_csv_write_run (
        &(NclCsvRun){ &problem, ncl_scene_start (scene, k), ncl_scene_steps (scene), every, NULL,
                      write_cb, note_run_cb, call, FALSE },
        &last_step);

    if (problem.map->kind == NCL_MAP_FLOW && !ferror (call->out)) {
      const double solved = (double)(status == NCL_RUN_OK ? last_step : last_step - 1);

      report_horizon (call, ncl_trust_horizon (&problem, ncl_scene_start (scene, k),
                                               solved * scene->dt.value, NCL_ACCURACY_PRECISE));
    }
    report_stop (call, scene->model->is_map ? scene->name : scene->panes[0].name, status, last_step,
                 ncl_problem_limit (&problem));
  }
  return TRUE;
}

gboolean
ncl_command_script (NclCall *call, GError **error)
{
  const NclLanguage *language = ncl_script_language (call->options.code, error);
  guint64 every = 1;

  if (language == NULL)
    return ncl_options_blame ("code", error);
  if (!choose_scheme (call, error) || !check_run (call, &every, error))
    return FALSE;

  g_autoptr (NclResults) results = prepare_run (call);
  g_autofree char *formula = ncl_formula_of_pane (results, 0);
  g_autofree char *text = ncl_script_text (
      &(NclScript){ results, 0, ncl_scene_start (call->scene, call->scene->selected),
                    count_runs (call), every, formula },
      language, error);
  if (text != NULL)
    ncl_call_print (call, "%s", g_strchomp (text));
  return text != NULL;
}

/* Takes one step unless the stepper has failed, and returns whether it is still sound. */
static gboolean
step_on (const NclCall *call, guint pane, NclStepper **stepper, guint64 step, double limit)
{
  double before[NCL_MAX_ORDER];

  if (*stepper == NULL || step == 0)
    return *stepper != NULL;
  memcpy (before, ncl_stepper_states (*stepper), (call->scene->model->n + 1) * sizeof *before);
  ncl_stepper_advance (*stepper, 1, 1);

  const NclRunStatus status = ncl_stepper_status (*stepper, 0, before);
  report_stop (call, call->scene->panes[pane].name, status, step, limit);
  if (status != NCL_RUN_OK)
    g_clear_pointer (stepper, ncl_stepper_free);
  return status == NCL_RUN_OK;
}

gboolean
ncl_command_errors (NclCall *call, GError **error)
{
  const NclScene *scene = call->scene;
  const guint64 steps = ncl_scene_steps (scene);
  NclStepper *steppers[NCL_MAX_PANES] = { NULL };
  guint64 every = 1;

  ncl_scene_set_comparing (call->scene, TRUE);
  if (!ncl_call_require (call, NCL_VIEW_ERROR, error) || !check_run (call, &every, error))
    return FALSE;

  g_autoptr (NclResults) results = prepare_run (call);
  const NclProblem truth = ncl_results_problem (results, &results->truth);
  const double *start = ncl_scene_start (scene, scene->selected);
  const double horizon = ncl_error_horizon (&truth, start, (double)steps * scene->dt.value);
  g_autoptr (NclTrueSolution) solution = ncl_true_solution_new (scene->model, truth.values, start);
  g_autoptr (GString) line = g_string_new (NULL);
  const char *names[NCL_MAX_PANES] = { NULL };
  for (guint k = 0; k < scene->n_panes; k++) {
    steppers[k] = ncl_stepper_new_solitary (results->panes[k].map, results->panes[k].values);
    ncl_stepper_load (steppers[k], 0, start);
    names[k] = scene->panes[k].name;
  }
  ncl_csv_header (line, NCL_HEADINGS ("t"), names, scene->n_panes, NULL);
  ncl_call_flush (call, line);
  report_horizon (call, horizon);
  for (guint64 step = 0, alive = 1; step <= steps && alive > 0 && !ferror (call->out); step++) {
    const double elapsed = (double)step * scene->dt.value;

    if (step % NCL_STEPS_BETWEEN_NOTES == NCL_STEPS_BETWEEN_NOTES - 1)
      ncl_progress_add (call->progress, NCL_STEPS_BETWEEN_NOTES / (double)steps);
    alive = 0;
    for (guint k = 0; k < scene->n_panes; k++)
      alive += step_on (call, k, &steppers[k], step, ncl_problem_limit (&truth)) ? 1 : 0;
    if (alive == 0 || (step % every != 0 && step < steps))
      continue;
    ncl_csv_number (line, scene->model->t0 + elapsed);
    for (guint k = 0; k < scene->n_panes; k++)
      ncl_csv_number (line, steppers[k] != NULL && elapsed <= horizon ? ncl_state_error (
                                scene->model->n, ncl_stepper_states (steppers[k]),
                                ncl_true_solution_at (solution, elapsed))
                                                                      : NAN);
    ncl_call_flush (call, g_string_append_c (line, '\n'));
  }
  for (guint k = 0; k < scene->n_panes; k++)
    g_clear_pointer (&steppers[k], ncl_stepper_free);
  return TRUE;
}

gboolean
ncl_command_nullclines (NclCall *call, GError **error)
{
  const NclModel *model = call->scene->model;

  if (model->n != 2)
    return ncl_fail (error, _ ("nullclines need a model with two variables, and this one has %u"),
                     model->n);
  if (!ncl_call_require (call, NCL_VIEW_BASINS, error) || !ncl_call_use_one_scheme (call, error))
    return FALSE;

  g_autoptr (NclResults) results = ncl_call_compute (call, (NclNeeds){ 0, 0 });
  const NclProblem problem = ncl_results_problem (results, &results->panes[0]);
  g_autoptr (GString) text = g_string_new (NULL);
  ncl_csv_model_header (text, NCL_HEADINGS ("variable", "curve"), model, FALSE, NULL);
  for (guint i = 0; i < 2; i++) {
    g_autoptr (NclCurves) curves = ncl_nullclines_find (&problem, i, results->scopes[0].box);

    for (guint c = 0; c < ncl_curves_count (curves); c++) {
      guint count = 0;
      const double *point = ncl_curves_get (curves, c, &count);

      for (guint k = 0; k < count; k++, point += 2) {
        ncl_csv_text (text, model->variables[i].name);
        ncl_csv_number (text, c + 1);
        ncl_csv_number (text, point[0]);
        ncl_csv_number (text, point[1]);
        g_string_append_c (text, '\n');
      }
    }
  }
  ncl_call_flush (call, text);
  return TRUE;
}

static void
print_column (const NclCall *call, const NclDiagram *diagram, guint column, double value)
{
  const gsize n = call->scene->model->n;
  const double *state = diagram->states + column * n * diagram->keep;
  const NclNumberText first = ncl_number_exact (value),
                      last = ncl_number_exact (diagram->lyapunov[column]);
  NclNumberText fields[NCL_MAX_VARIABLES];
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint step = 0; step < diagram->keep && diagram->diverged[column] == 0; step++, state += n) {
    g_string_append (text, first.text);
    for (gsize i = 0; i < n; i++) {
      /* Many columns rest, and the tiny numbers of those that decay are slow to write. */
      if (step == 0 || state[i] != (state - n)[i])
        fields[i] = ncl_number_exact (state[i]);
      g_string_append (g_string_append_c (text, ','), fields[i].text);
    }
    g_string_append (g_string_append_c (text, ','), last.text);
    g_string_append_c (text, '\n');
  }
  ncl_call_flush (call, text);
}

static void
note_sweep_cb (double share, gpointer progress)
{
  ncl_progress_add (progress, share);
}

gboolean
ncl_command_orbits (NclCall *call, GError **error)
{
  const NclOptions *options = &call->options;
  const NclSweep sweep = ncl_scene_view_sweep (call->scene, 0);
  guint64 columns = 400, discard = 1000, keep = 100, unused = 0;

  if (!ncl_options_count ("columns", options->columns, 1, MOST_COLUMNS, &columns, error)
      || !ncl_options_count ("discard", options->discard, 0, MOST_DISCARDED, &discard, error)
      || !ncl_options_count ("keep", options->keep, 1, MOST_KEPT, &keep, error)
      || !ncl_call_require (call, NCL_VIEW_BIFURCATION, error) || !choose_scheme (call, error)
      || !check_run (call, &unused, error))
    return FALSE;

  g_autoptr (NclResults) results = ncl_call_compute (call, (NclNeeds){ 0, 0 });
  const NclProblem problem = ncl_results_problem (results, &results->panes[0]);
  g_autoptr (GString) header = g_string_new (NULL);
  ncl_csv_model_header (header, NCL_HEADINGS ("value"), call->scene->model, FALSE,
                        NCL_HEADINGS ("lyapunov"));
  ncl_call_flush (call, header);

  NclDiagramSpec spec = { .sweep = sweep,
                          .columns = (guint)columns,
                          .starts = ncl_scene_start (call->scene, call->scene->selected),
                          .n_starts = 1,
                          .discard = discard,
                          .kind = NCL_KEEP_STATES,
                          .keep = (guint)keep,
                          .lyapunov_steps = (guint)MAX (keep, LYAPUNOV_STEPS),
                          .note_progress = note_sweep_cb,
                          .data = call->progress };
  for (; spec.first < columns && !ferror (call->out); spec.first += spec.count) {
    spec.count =
        (guint)MIN (columns - spec.first, NUMBERS_AT_ONCE / (keep * call->scene->model->n) + 1);

    g_autoptr (NclDiagram) diagram = ncl_diagram_new (&problem, &spec);
    for (guint k = 0; k < spec.count; k++)
      print_column (call, diagram, k,
                    ncl_diagram_column_value (sweep, spec.columns, spec.first + k));
  }
  return TRUE;
}
