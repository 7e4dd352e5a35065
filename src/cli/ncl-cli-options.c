#include "ncl-cli-private.h"
#include "ncl-lesson.h"
#include "ncl-spec.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define AT(field) G_STRUCT_OFFSET (NclOptions, field)
/* As file names, values arrive unconverted, so that a Greek name works in the C locale too. */
#define TEXT G_OPTION_ARG_FILENAME
#define TEXTS G_OPTION_ARG_FILENAME_ARRAY
#define FLAG G_OPTION_ARG_NONE
#define UNDOES N_ ("Undo the opposite setting of a saved scene")

static const struct {
  NclTakes group;
  const char *name;
  char letter;
  GOptionArg type;
  glong offset;
  const char *description, *placeholder;
} options[] = {
  { NCL_TAKES_SCENE, "set", 0, TEXTS, AT (set), N_ ("Parameter values"), "a=1,b=2" },
  { NCL_TAKES_SCENE, "init", 0, TEXTS, AT (init),
    N_ ("A start, replacing the model’s; repeat it for more"), "x=1,y=2" },
  { NCL_TAKES_SCENE, "box", 0, TEXTS, AT (box), N_ ("The region that is searched and shown"),
    "x=0:9,y=0:9" },
  { NCL_TAKES_SCENE, "domain", 0, TEXTS, AT (domain),
    N_ ("What a variable is: auto, any, population or proportion"), "x=any" },
  { NCL_TAKES_SCENE, "scheme", 0, TEXT, AT (scheme), N_ ("One scheme, or several with commas"),
    N_ ("NAME") },
  { NCL_TAKES_SCENE, "dt", 0, TEXT, AT (dt), N_ ("The time step"), "H" },
  { NCL_TAKES_SCENE, "phi", 0, TEXT, AT (phi), N_ ("The denominator: auto, dt, mickens:Q or exp:R"),
    "PHI" },
  { NCL_TAKES_SCENE, "steps", 0, TEXT, AT (steps), N_ ("How many steps to run"), "N" },
  { NCL_TAKES_SCENE, "time", 0, TEXT, AT (time), N_ ("How long to run"), "T" },
  { NCL_TAKES_SCENE, "vary", 0, TEXTS, AT (vary),
    N_ ("The swept parameter, or dt; a regime map takes two"), "a=0:1" },
  { NCL_TAKES_SCENE, "axes", 0, TEXT, AT (axes), N_ ("The two variables to plot"), "x,y" },
  { NCL_TAKES_SCENE, "lesson-step", 0, TEXT, AT (step), N_ ("The step of a lesson, from 1"), "K" },
  { NCL_TAKES_VIEW, "view", 0, TEXT, AT (view), NULL /* the views */, N_ ("NAME") },
  { NCL_TAKES_VIEW, "plot", 0, TEXT, AT (plot),
    N_ ("The variables and aux quantities to plot against time"), "S,I,R" },
  { NCL_TAKES_VIEW, "no-compare", 0, FLAG, AT (compare[0]),
    N_ ("Show the ODE by itself, without schemes"), NULL },
  { NCL_TAKES_VIEW, "compare", 0, FLAG, AT (compare[1]), N_ ("Compare schemes"), NULL },
  { NCL_TAKES_VIEW, "show", 0, TEXTS, AT (show), N_ ("Layers to show, such as separatrices,cycles"),
    N_ ("LAYERS") },
  { NCL_TAKES_VIEW, "hide", 0, TEXTS, AT (hide), N_ ("Layers to hide, such as field,series"),
    N_ ("LAYERS") },
  { NCL_TAKES_VIEW | NCL_TAKES_LOG, "log", 0, TEXTS, AT (log),
    N_ ("The variables, parameters, t or dt that get logarithmic axes"), "x,y" },
  { NCL_TAKES_VIEW, "linear", 0, TEXTS, AT (linear), UNDOES, "x,y" },
  { NCL_TAKES_EVERY, "every", 0, TEXT, AT (every), N_ ("Print every K-th step, and the last"),
    "K" },
  { NCL_TAKES_JSON, "json", 0, FLAG, AT (json), N_ ("Print JSON rather than a report"), NULL },
  { NCL_TAKES_CSV, "csv", 0, FLAG, AT (csv), N_ ("Print CSV rather than a report"), NULL },
  { NCL_TAKES_CYCLES, "cycles", 0, FLAG, AT (cycles), N_ ("Follow cycles too"), NULL },
  { NCL_TAKES_COLUMNS, "columns", 0, TEXT, AT (columns), N_ ("Values of the swept parameter (400)"),
    "N" },
  { NCL_TAKES_COLUMNS, "discard", 0, TEXT, AT (discard), N_ ("Steps to leave out first (1000)"),
    "N" },
  { NCL_TAKES_COLUMNS, "keep", 0, TEXT, AT (keep), N_ ("Steps to print (100)"), "N" },
  { NCL_TAKES_GRID, "grid", 0, TEXT, AT (grid), N_ ("Cells on each side (200)"), "N" },
  { NCL_TAKES_OUTPUT, "output", 'o', TEXT, AT (output), N_ ("The file to write"), N_ ("FILE") },
  { NCL_TAKES_FIGURE, "size", 0, TEXT, AT (size),
    N_ ("Pixels, a size such as 85x70mm or 3.5in, or column, two-columns or slide"), "WxH" },
  { NCL_TAKES_FIGURE, "dpi", 0, TEXT, AT (dpi),
    N_ ("A PNG’s pixels per inch (300 for a size on paper)"), "N" },
  { NCL_TAKES_FIGURE, "font-size", 0, TEXT, AT (font_size),
    N_ ("The size of the labels in points (8 for a size on paper)"), "PT" },
  { NCL_TAKES_FIGURE, "pane", 0, TEXT, AT (pane), N_ ("Only this pane, from 1; or all"), "K" },
  { NCL_TAKES_FIGURE, "title", 0, TEXT, AT (title), N_ ("A title above the plots"), N_ ("TEXT") },
  { NCL_TAKES_FIGURE, "x-label", 0, TEXT, AT (labels[0]), N_ ("The label of the horizontal axis"),
    N_ ("TEXT") },
  { NCL_TAKES_FIGURE, "y-label", 0, TEXT, AT (labels[1]), N_ ("The label of the vertical axis"),
    N_ ("TEXT") },
  { NCL_TAKES_FIGURE, "x-limits", 0, TEXT, AT (ends[0]),
    N_ ("The exact ends of the horizontal axis"), "LO:HI" },
  { NCL_TAKES_FIGURE, "y-limits", 0, TEXT, AT (ends[1]), N_ ("The exact ends of the vertical axis"),
    "LO:HI" },
  { NCL_TAKES_FIGURE, "limits", 0, TEXTS, AT (limits),
    N_ ("The exact ends of the axes of variables or t"), "x=0:1,t=0:9" },
  { NCL_TAKES_FIGURE, "letters", 0, FLAG, AT (letters[1]),
    N_ ("Letter the plots (a), (b) and so on"), NULL },
  { NCL_TAKES_FIGURE, "caption", 0, FLAG, AT (caption[1]),
    N_ ("Add the equations, schemes and values"), NULL },
  { NCL_TAKES_FIGURE, "no-verdicts", 0, FLAG, AT (verdicts[0]),
    N_ ("Leave out the verdicts under the panes"), NULL },
  { NCL_TAKES_FIGURE, "no-legend", 0, FLAG, AT (legend[0]), N_ ("Leave out the legend"), NULL },
  { NCL_TAKES_FIGURE, "monochrome", 0, FLAG, AT (monochrome[1]), N_ ("Draw in black and white"),
    NULL },
  { NCL_TAKES_FIGURE, "no-letters", 0, FLAG, AT (letters[0]), UNDOES, NULL },
  { NCL_TAKES_FIGURE, "no-caption", 0, FLAG, AT (caption[0]), UNDOES, NULL },
  { NCL_TAKES_FIGURE, "verdicts", 0, FLAG, AT (verdicts[1]), UNDOES, NULL },
  { NCL_TAKES_FIGURE, "legend", 0, FLAG, AT (legend[1]), UNDOES, NULL },
  { NCL_TAKES_FIGURE, "color", 0, FLAG, AT (monochrome[0]), UNDOES, NULL },
  { NCL_TAKES_NOTATION, "latex", 0, FLAG, AT (latex), N_ ("Print LaTeX"), NULL },
  { NCL_TAKES_NOTATION, "code", 0, TEXT, AT (code), N_ ("Print a script that does what “run” does"),
    "python|matlab" },
  { NCL_TAKES_SHELF, "figures", 0, FLAG, AT (figures),
    N_ ("List the papers’ figures and the lessons instead"), NULL },
  { ~0, "version", 0, FLAG, AT (version), N_ ("Print the version"), NULL },
  { ~0, "help", 'h', FLAG, AT (help), N_ ("Print this help"), NULL },
};

/* Tab by tab, each with its modes. */
static char *
list_views (void)
{
  g_autoptr (GString) list = g_string_new (NULL);

  for (NclView tab = 0; tab < NCL_N_VIEWS; tab++)
    for (NclView view = tab; view < NCL_N_VIEWS; view++)
      if (ncl_view_tab (view) == tab)
        g_string_append_printf (list, view > 0 ? ", %s" : "%s", ncl_view_id (view));

  char *comma = strrchr (list->str, ',');
  *comma = '\0';
  /* Translators: the ends of a list, as in "phase, time or regimes" */
  return g_strdup_printf (_ ("%s or %s"), list->str, comma + 2);
}

void
ncl_options_add (NclOptions *self, GOptionContext *context, NclTakes takes)
{
  GOptionEntry entries[G_N_ELEMENTS (options) + 1] = { { NULL } };
  g_autofree char *views = list_views ();
  guint count = 0;

  for (guint k = 0; k < G_N_ELEMENTS (options); k++)
    if ((options[k].group & takes) != 0)
      entries[count++] = (GOptionEntry){ options[k].name,
                                         options[k].letter,
                                         G_OPTION_FLAG_NONE,
                                         options[k].type,
                                         G_STRUCT_MEMBER_P (self, options[k].offset),
                                         options[k].description != NULL ? options[k].description
                                                                        : g_intern_string (views),
                                         options[k].placeholder };
  g_option_context_add_main_entries (context, entries, GETTEXT_PACKAGE);
}

void
ncl_options_clear (NclOptions *self)
{
  for (guint k = 0; k < G_N_ELEMENTS (options); k++)
    if (options[k].type == TEXTS)
      g_strfreev (G_STRUCT_MEMBER (GStrv, self, options[k].offset));
    else if (options[k].type == TEXT)
      g_free (G_STRUCT_MEMBER (char *, self, options[k].offset));
}

gboolean
ncl_options_blame (const char *name, GError **error)
{
  g_prefix_error (error, "--%s: ", name);
  return FALSE;
}

gboolean
ncl_options_count (const char *name, const char *text, double least, double most, guint64 *count,
                   GError **error)
{
  double value = 0;

  if (text == NULL)
    return TRUE;
  if (!ncl_spec_number (text, &value, error)
      || (!(value >= least && value <= most && value == floor (value))
          && !ncl_fail (error, _ ("the limit is a whole number from %.0f to %.0f"), least, most)))
    return ncl_options_blame (name, error);
  *count = (guint64)value;
  return TRUE;
}

static gboolean
apply_set (NclScene *scene, const char *text, guint index G_GNUC_UNUSED, GError **error)
{
  g_autofree double *values = ncl_scene_parameters (scene);

  if (!ncl_spec_parameters (scene->model, text, values, error))
    return FALSE;
  for (guint i = 0; i < scene->model->n_parameters; i++)
    if (values[i] != scene->sliders[i].value
        && !ncl_scene_set_value (scene, (int)i, values[i], error))
      return FALSE;
  return TRUE;
}

static gboolean
apply_init (NclScene *scene, const char *text, guint index, GError **error)
{
  double state[NCL_MAX_VARIABLES];

  for (guint i = 0; i < scene->model->n; i++)
    state[i] = scene->model->variables[i].initial;
  if (index == 0)
    g_array_set_size (scene->starts, 0);
  if (!ncl_spec_state (scene->model, text, state, error)
      || !ncl_scene_check_state (scene, state, error) || !ncl_scene_add_start (scene, state, error))
    return FALSE;
  scene->selected = 0;
  return TRUE;
}

static gboolean
apply_box (NclScene *scene, const char *text, guint index G_GNUC_UNUSED, GError **error)
{
  ncl_scene_reset_zoom (scene);
  return ncl_spec_box (scene->model, text, scene->box, error);
}

static gboolean
apply_domain (NclScene *scene, const char *text, guint index G_GNUC_UNUSED, GError **error)
{
  g_auto (GStrv) sides = g_strsplit (text, "=", 2);
  NclDomainChoice choice = NCL_DOMAIN_AUTO;

  if (g_strv_length (sides) != 2)
    return ncl_fail (error, _ ("write “%s” as NAME=DOMAIN, such as x=population"), text);

  const int variable = ncl_spec_variable (scene->model, g_strstrip (sides[0]), error);
  if (variable < 0 || !ncl_domain_find_id (g_strstrip (sides[1]), &choice, error))
    return FALSE;
  ncl_scene_set_domain (scene, (guint)variable, choice);
  return TRUE;
}

static gboolean
apply_scheme (NclScene *scene, const char *text, guint index G_GNUC_UNUSED, GError **error)
{
  g_auto (GStrv) names = g_strsplit (text, ",", -1);

  for (guint k = 0; names[k] != NULL; k++)
    g_strstrip (names[k]);
  if (scene->model->is_map)
    return ncl_fail (error, _ ("a map takes no scheme: its equations already give the next state"));
  return ncl_scene_set_panes (scene, (const char *const *)names, error);
}

static gboolean
apply_dt (NclScene *scene, const char *text, guint index G_GNUC_UNUSED, GError **error)
{
  double value = 0;

  return ncl_spec_number (text, &value, error)
         && ncl_scene_set_value (scene, NCL_SWEEP_DT, value, error);
}

static gboolean
apply_phi (NclScene *scene, const char *text, guint index G_GNUC_UNUSED, GError **error)
{
  return ncl_spec_phi (scene->model, text, &scene->phi, error);
}

static gboolean
apply_length (NclScene *scene, const char *text, gboolean in_steps, GError **error)
{
  double value = 0;

  scene->time_zoom = NCL_NO_RANGE;
  return ncl_spec_number (text, &value, error)
         && ncl_scene_set_length (scene, value, in_steps, error);
}

static gboolean
apply_steps (NclScene *scene, const char *text, guint index G_GNUC_UNUSED, GError **error)
{
  return apply_length (scene, text, TRUE, error);
}

static gboolean
apply_time (NclScene *scene, const char *text, guint index G_GNUC_UNUSED, GError **error)
{
  return apply_length (scene, text, FALSE, error);
}

static gboolean
apply_vary (NclScene *scene, const char *text, guint index, GError **error)
{
  NclSweep sweep;

  if (index >= 2)
    return ncl_fail (error, _ ("at most two things can be varied"));
  if (!ncl_spec_sweep (scene->model, text, &sweep, error))
    return FALSE;
  if (index == 1 && sweep.parameter == scene->sweeps[0].parameter)
    return ncl_fail (error, _ ("the two things that are varied must differ"));
  /* The second is the step unless another is named. */
  if (index == 0 && ncl_scene_compares (scene) && sweep.parameter != NCL_SWEEP_DT
      && scene->sweeps[1].parameter != NCL_SWEEP_DT)
    ncl_scene_set_sweep (scene, 1, ncl_scene_default_sweep (scene, NCL_SWEEP_DT));
  ncl_scene_set_sweep (scene, index, sweep);
  return TRUE;
}

static gboolean
apply_axis (NclScene *scene, const char *text, guint index, GError **error)
{
  const int variable = ncl_spec_variable (scene->model, text, error);

  if (variable < 0)
    return FALSE;
  if (index >= 2 || (index == 1 && scene->axes[0] == (guint)variable))
    return ncl_fail (error, _ ("give two different variables"));
  ncl_scene_set_axis (scene, index, (guint)variable);
  return TRUE;
}

static gboolean
apply_plot (NclScene *scene, const char *text, guint index, GError **error)
{
  if (index == 0)
    scene->n_series = 0;
  return ncl_scene_add_series (scene, text, error);
}

static gboolean
apply_view (NclScene *scene, const char *text, guint index G_GNUC_UNUSED, GError **error)
{
  return ncl_view_find (text, &scene->view, error);
}

static gboolean
apply_layer (NclScene *scene, const char *text, gboolean shown, GError **error)
{
  NclLayer layer = 0;

  if (!ncl_layer_find (text, &layer, error))
    return FALSE;
  ncl_scene_show (scene, layer, shown);
  return TRUE;
}

static gboolean
apply_show (NclScene *scene, const char *text, guint index G_GNUC_UNUSED, GError **error)
{
  return apply_layer (scene, text, TRUE, error);
}

static gboolean
apply_hide (NclScene *scene, const char *text, guint index G_GNUC_UNUSED, GError **error)
{
  return apply_layer (scene, text, FALSE, error);
}

static gboolean
apply_log (NclScene *scene, const char *text, guint index G_GNUC_UNUSED, GError **error)
{
  return ncl_scene_set_log_by_name (scene, text, TRUE, error);
}

static gboolean
apply_linear (NclScene *scene, const char *text, guint index G_GNUC_UNUSED, GError **error)
{
  return ncl_scene_set_log_by_name (scene, text, FALSE, error);
}

typedef gboolean (*Apply) (NclScene *scene, const char *text, guint index, GError **error);

/* With `itemized`, each item between commas is applied by itself. */
static gboolean
apply_all (NclScene *scene, const char *name, char *const *texts, gboolean itemized, Apply apply,
           GError **error)
{
  guint index = 0;

  for (; texts != NULL && *texts != NULL; texts++) {
    g_autofree char *valid = g_utf8_make_valid (*texts, -1);
    g_auto (GStrv) items = g_strsplit (valid, ",", itemized ? -1 : 1);

    if (items[0] == NULL && !ncl_fail (error, _ ("the value is empty")))
      return ncl_options_blame (name, error);
    for (guint k = 0; items[k] != NULL; k++)
      if (!apply (scene, g_strstrip (items[k]), index++, error))
        return ncl_options_blame (name, error);
  }
  return TRUE;
}

static gboolean
go_to_step (const NclOptions *self, NclScene **scene, GError **error)
{
  guint64 step = 0;

  if ((*scene)->lesson == NULL)
    return ncl_fail (error, _ ("--lesson-step needs a scene with a lesson"));
  if (!ncl_options_count ("lesson-step", self->step, 1, (*scene)->lesson->texts->len, &step, error))
    return FALSE;

  g_autoptr (NclScene) whole = *scene;
  *scene = ncl_scene_go_to_step (whole, (guint)step - 1);
  return TRUE;
}

#define ONE(text) ((char *const[]){ (text), NULL })

gboolean
ncl_options_apply (const NclOptions *self, NclScene **scene, GError **error)
{
  const struct {
    const char *name;
    char *const *texts;
    gboolean itemized;
    Apply apply;
  } steps[] = {
    { "set", self->set, FALSE, apply_set },
    { "init", self->init, FALSE, apply_init },
    { "box", self->box, FALSE, apply_box },
    { "domain", self->domain, TRUE, apply_domain },
    { "scheme", ONE (self->scheme), FALSE, apply_scheme },
    { "dt", ONE (self->dt), FALSE, apply_dt },
    { "phi", ONE (self->phi), FALSE, apply_phi },
    { "steps", ONE (self->steps), FALSE, apply_steps },
    { "time", ONE (self->time), FALSE, apply_time },
    { "vary", self->vary, TRUE, apply_vary },
    { "axes", ONE (self->axes), TRUE, apply_axis },
    { "plot", ONE (self->plot), TRUE, apply_plot },
    { "view", ONE (self->view), FALSE, apply_view },
    { "show", self->show, TRUE, apply_show },
    { "hide", self->hide, TRUE, apply_hide },
    { "log", self->log, TRUE, apply_log },
    { "linear", self->linear, TRUE, apply_linear },
  };

  if (self->steps != NULL && self->time != NULL)
    return ncl_fail (error, _ ("give --steps or --time, not both"));
  if (self->compare[0] && self->compare[1])
    return ncl_fail (error, _ ("give --compare or --no-compare, not both"));
  if (self->step != NULL && !go_to_step (self, scene, error))
    return FALSE;
  for (guint k = 0; k < G_N_ELEMENTS (steps); k++)
    if (!apply_all (*scene, steps[k].name, steps[k].texts, steps[k].itemized, steps[k].apply,
                    error))
      return FALSE;
  if (self->compare[0] || self->compare[1]) {
    ncl_scene_set_comparing (*scene, self->compare[1]);
    (*scene)->comparing_is_chosen = TRUE;
  }
  return TRUE;
}
