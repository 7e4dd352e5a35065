#include "ncl-cli-private.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <string.h>

typedef struct {
  const char *name;
  const char *summary;
  NclTakes takes;
  gboolean (*run) (NclCall *call, GError **error);
} Command;

static const Command commands[] = {
  { "models", N_ ("List the built-in models"), NCL_TAKES_SHELF, ncl_command_models },
  { "run", N_ ("Print an orbit as CSV"), NCL_TAKES_SCENE | NCL_TAKES_EVERY, ncl_command_run },
  { "errors", N_ ("Print each scheme’s error against time as CSV"),
    NCL_TAKES_SCENE | NCL_TAKES_EVERY, ncl_command_errors },
  { "nullclines", N_ ("Print the nullclines as CSV"), NCL_TAKES_SCENE, ncl_command_nullclines },
  { "analyze", N_ ("Report steady states and cycles, and judge a scheme"),
    NCL_TAKES_SCENE | NCL_TAKES_JSON, ncl_command_analyze },
  { "formula", N_ ("Print the update formula that a scheme derives"),
    NCL_TAKES_SCENE | NCL_TAKES_NOTATION | NCL_TAKES_EVERY, ncl_command_formula },
  { "bifurcate", N_ ("Follow steady states and cycles as a value varies"),
    NCL_TAKES_SCENE | NCL_TAKES_JSON | NCL_TAKES_CSV | NCL_TAKES_CYCLES, ncl_command_bifurcate },
  { "curves", N_ ("Follow bifurcations as two values vary"),
    NCL_TAKES_SCENE | NCL_TAKES_JSON | NCL_TAKES_CSV | NCL_TAKES_LOG, ncl_command_curves },
  { "orbits", N_ ("Print an orbit diagram as CSV"), NCL_TAKES_SCENE | NCL_TAKES_COLUMNS,
    ncl_command_orbits },
  { "basins", N_ ("Report the basins of attraction"),
    NCL_TAKES_SCENE | NCL_TAKES_JSON | NCL_TAKES_GRID, ncl_command_basins },
  { "export", N_ ("Write a figure as PNG, SVG or PDF, its table as CSV, or the model for XPPAUT"),
    NCL_TAKES_SCENE | NCL_TAKES_VIEW | NCL_TAKES_OUTPUT | NCL_TAKES_FIGURE, ncl_command_export },
  { "save", N_ ("Write a scene file"),
    NCL_TAKES_SCENE | NCL_TAKES_VIEW | NCL_TAKES_OUTPUT | NCL_TAKES_FIGURE, ncl_command_save },
};

static const Command window = {
  NULL,
  N_ ("Without a command, a window opens for each MODEL, which is a built-in id, "
      "an .ode file, a scene or an exported figure."),
  NCL_TAKES_SCENE | NCL_TAKES_VIEW, NULL
};

void
ncl_call_flush (const NclCall *self, GString *text)
{
  ncl_progress_write (self->progress, self->out, text->str, text->len);
  g_string_truncate (text, 0);
}

G_GNUC_PRINTF (3, 0)
static void
write_line (const NclCall *self, FILE *file, const char *format, va_list arguments)
{
  g_autoptr (GString) line = g_string_new (NULL);

  g_string_vprintf (line, format, arguments);
  g_string_append_c (line, '\n');
  ncl_progress_write (self->progress, file, line->str, line->len);
}

void
ncl_call_print (const NclCall *self, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  write_line (self, self->out, format, arguments);
  va_end (arguments);
}

void
ncl_call_print_json (const NclCall *self, JsonBuilder *builder)
{
  g_autofree char *text = ncl_json_finish (json_builder_end_object (builder));

  ncl_call_print (self, "%s", g_strchomp (text));
}

void
ncl_call_print_csv (const NclCall *self, const NclSweepCsv *kind, const NclSide *side)
{
  g_autoptr (GString) text = g_string_new (NULL);

  kind->write_header (text, self->scene);
  kind->write_rows (text, side);
  ncl_call_flush (self, text);
}

void
ncl_call_note (const NclCall *self, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  write_line (self, self->err, format, arguments);
  va_end (arguments);
}

gboolean
ncl_call_use_one_scheme (NclCall *self, GError **error)
{
  if (self->options.scheme == NULL)
    return ncl_scene_set_panes (self->scene, (const char *const[]){ NCL_REFERENCE, NULL }, error);
  return self->scene->n_panes == 1
         || ncl_fail (error, _ ("--scheme: this command takes one scheme"));
}

NclResults *
ncl_call_compute (NclCall *self, NclNeeds needs)
{
  return ncl_results_compute (self->scene, needs, NCL_FINEST_BUDGET, NULL, NULL);
}

static void
suit (NclCall *self, NclChoices further)
{
  const NclOptions *options = &self->options;

  if (self->source == NCL_SOURCE_MODEL)
    ncl_scene_suit (self->scene,
                    (options->time == NULL && options->steps == NULL ? NCL_CHOICE_LENGTH : 0)
                        | (options->dt == NULL ? NCL_CHOICE_STEP : 0)
                        | (options->vary == NULL ? NCL_CHOICE_SWEEP : 0) | further);
}

void
ncl_call_suit (NclCall *self)
{
  suit (self, 0);
}

gboolean
ncl_call_require (const NclCall *self, NclView view, GError **error)
{
  /* The commands for these views report steady states and their branches. */
  const gboolean needs_rest = view == NCL_VIEW_BASINS || view == NCL_VIEW_BIFURCATION;
  const char *refusal = needs_rest && !self->scene->model->autonomous
                            ? ncl_refuse_forcing (self->scene)
                            : ncl_view_refusal (self->scene, view);

  return refusal == NULL || ncl_fail (error, "%s", refusal);
}

static void
print_help (const NclCall *call, const Command *command, GOptionContext *context)
{
  g_autofree char *help = g_option_context_get_help (context, TRUE, NULL);
  const char *options = strstr (help, "\n\n");

  if (command->name != NULL)
    ncl_call_print (call, "nullcline %s %s", command->name,
                    (command->takes & NCL_TAKES_SCENE) != 0 ? _ ("MODEL [OPTION…]")
                                                            : _ ("[OPTION…]"));
  else
    ncl_call_print (call, _ ("nullcline [MODEL…] [OPTION…]\nnullcline COMMAND MODEL [OPTION…]"));
  ncl_call_print (call, "\n%s", _ (command->summary));
  for (guint k = 0; k < G_N_ELEMENTS (commands) && command->name == NULL; k++)
    ncl_call_print (call, "%s  %-12s%s", k == 0 ? "\n" : "", commands[k].name,
                    _ (commands[k].summary));
  ncl_call_print (call, "%s", g_strchomp (options != NULL ? help + (options + 1 - help) : help));
}

static gboolean
open_scene (NclCall *call, const char *what, GError **error)
{
  call->scene = ncl_scene_open (what, &call->source, error);
  if (call->scene == NULL)
    return FALSE;

  g_autoptr (GArray) warnings = ncl_scene_list_warnings (call->scene);
  for (guint k = 0; k < warnings->len; k++) {
    const NclWarning *warning = &g_array_index (warnings, NclWarning, k);
    ncl_call_note (call, _ ("%s:%u:1: warning: %s"), what, warning->line, warning->message);
  }
  return ncl_options_apply (&call->options, &call->scene, error);
}

void
ncl_launch_clear (NclLaunch *self)
{
  if (self->next != NULL)
    ncl_launch_clear (self->next);
  g_free (self->next);
  g_clear_pointer (&self->scene, ncl_scene_free);
  g_free (self->path);
  *self = (NclLaunch){ FALSE };
}

/* A bare model opens by itself, unless it or the options ask for schemes. */
static void
choose_comparing (NclCall *call)
{
  const NclOptions *options = &call->options;
  NclScene *scene = call->scene;
  gboolean wanted = options->scheme != NULL || options->dt != NULL || options->phi != NULL
                    || options->steps != NULL || ncl_views[scene->view]->only_compares;

  for (guint k = 0; k < ncl_views[scene->view]->n_sweeps && options->vary != NULL; k++)
    wanted |= scene->sweeps[k].parameter == NCL_SWEEP_DT;
  if (call->source == NCL_SOURCE_MODEL && !scene->comparing_is_chosen)
    ncl_scene_set_comparing (scene, wanted || ncl_scene_invites_comparing (scene));
}

/* `what` may be NULL. */
static gboolean
prepare_window (NclCall *call, const char *what, gboolean has_options, NclLaunch *launch,
                GError **error)
{
  launch->wanted = TRUE;
  if (what == NULL && !has_options)
    return TRUE;
  if (what != NULL)
    launch->digest = ncl_file_digest (what);
  if (!open_scene (call, what != NULL ? what : NCL_DEFAULT_MODEL, error))
    return FALSE;
  suit (call, call->options.init == NULL ? NCL_CHOICE_STARTS : 0);
  choose_comparing (call);
  launch->scene = g_steal_pointer (&call->scene);
  launch->source = call->source;
  if (call->source == NCL_SOURCE_MODEL || (call->source == NCL_SOURCE_SCENE && !has_options))
    launch->path = g_strdup (what);
  return TRUE;
}

static gboolean
could_be_model (const char *name)
{
  NclSource source = NCL_SOURCE_MODEL;

  if (strpbrk (name, "./") != NULL || g_file_test (name, G_FILE_TEST_EXISTS))
    return TRUE;

  g_autoptr (NclScene) builtin = ncl_scene_open (name, &source, NULL);
  return builtin != NULL;
}

static gboolean
prepare_launch (NclCall *call, const char *const *names, gboolean has_options, NclLaunch *launch,
                GError **error)
{
  if (names[0] != NULL && names[1] != NULL && !could_be_model (names[0]))
    return ncl_fail (error, _ ("unknown command “%s”; “nullcline --help” lists the commands"),
                     names[0]);
  *launch = (NclLaunch){ FALSE };
  for (NclLaunch *last = launch; prepare_window (call, *names, has_options, last, error);
       last = last->next) {
    if (*names == NULL || *++names == NULL)
      return TRUE;
    last->next = g_new0 (NclLaunch, 1);
  }
  ncl_launch_clear (launch);
  return FALSE;
}

static gboolean
dispatch (NclCall *call, const char *const *arguments, NclLaunch *launch, GError **error)
{
  const Command *command = &window;
  g_autoptr (GOptionContext) context = g_option_context_new (NULL);

  for (guint k = 0; k < G_N_ELEMENTS (commands); k++)
    if (g_strcmp0 (arguments[1], commands[k].name) == 0)
      command = &commands[k];

  g_auto (GStrv) rest = g_strdupv ((GStrv)arguments + (command != &window ? 1 : 0));
  const guint n_given = g_strv_length (rest);
  g_option_context_set_help_enabled (context, FALSE);
  ncl_options_add (&call->options, context, command->takes);
  if (!g_option_context_parse_strv (context, &rest, error))
    return FALSE;
  if (call->options.help || call->options.version) {
    if (call->options.help)
      print_help (call, command, context);
    else
      ncl_call_print (call, "nullcline %s", NCL_VERSION);
    return TRUE;
  }

  const char *const *names = (const char *const *)rest + (g_strcmp0 (rest[1], "--") == 0 ? 2 : 1);
  const gboolean takes_model = (command->takes & NCL_TAKES_SCENE) != 0;
  if (command == &window)
    return prepare_launch (call, names, g_strv_length (rest) < n_given, launch, error);
  if (names[0] != NULL && (!takes_model || names[1] != NULL))
    return ncl_fail (error, _ ("unexpected argument “%s”"), names[takes_model ? 1 : 0]);
  if (takes_model && names[0] == NULL)
    return ncl_fail (error, _ ("name a model, as in “nullcline %s mutualism”"), command->name);
  if (takes_model && !open_scene (call, names[0], error))
    return FALSE;
  if (call->options.json && call->options.csv)
    return ncl_fail (error, _ ("give either --json or --csv"));
  call->progress = ncl_progress_new (call->err);
  return command->run (call, error);
}

NclExit
ncl_cli_run (const char *const *arguments, FILE *out, FILE *err, NclLaunch *launch)
{
  NclCall call = { .out = out, .err = err };
  g_autoptr (GError) error = NULL;
  const gboolean is_done = dispatch (&call, arguments, launch, &error);
  const int problem = errno;

  g_clear_pointer (&call.progress, ncl_progress_free);
  errno = problem;
  if (is_done && (fflush (out) != 0 || ferror (out)))
    g_set_error (&error, NCL_ERROR, NCL_ERROR_FILE, _ ("cannot write the output: %s"),
                 g_strerror (errno));
  g_clear_pointer (&call.scene, ncl_scene_free);
  ncl_options_clear (&call.options);
  if (error == NULL)
    return NCL_EXIT_DONE;
  ncl_call_note (
      &call, "%s%s",
      ncl_error_place (error) != NULL && ncl_error_place (error)->line > 0 ? "" : "nullcline: ",
      error->message);
  return g_error_matches (error, NCL_ERROR, NCL_ERROR_FILE) ? NCL_EXIT_FILE : NCL_EXIT_INPUT;
}
