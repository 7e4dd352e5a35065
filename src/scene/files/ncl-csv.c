#include "ncl-csv.h"

#include "ncl-number.h"

#include <glib/gi18n.h>
#include <string.h>

/* Steps between looks at the state; a failure is then traced by taking them again one at a time. */
#define LEAP 16
#define FLUSH_SIZE 32768
#define MAX_NUMBERS_IN_MEMORY 8e6

void
ncl_csv_text (GString *line, const char *text)
{
  const gboolean is_formula = text[0] != '\0' && strchr ("=+-@\t\r", text[0]) != NULL;
  g_autoptr (GString) field = g_string_new (text);

  g_string_prepend (field, is_formula ? "'" : "");
  g_string_append (line, line->len > 0 && line->str[line->len - 1] != '\n' ? "," : "");
  if (strpbrk (text, ",\"\n\r") != NULL) {
    g_string_replace (field, "\"", "\"\"", 0);
    g_string_append_printf (line, "\"%s\"", field->str);
  } else {
    g_string_append (line, field->str);
  }
}

void
ncl_csv_number (GString *line, double value)
{
  if (line->len > 0 && line->str[line->len - 1] != '\n')
    g_string_append_c (line, ',');
  g_string_append (line, ncl_number_exact (value).text);
}

/* Adds the name to `taken`, with as many underscores as make it new there. */
static const char *
claim (GHashTable *taken, const char *name)
{
  GString *unique = g_string_new (name);

  while (g_hash_table_contains (taken, unique->str))
    g_string_append_c (unique, '_');

  char *claimed = g_string_free (unique, FALSE);
  g_hash_table_add (taken, claimed);
  return claimed;
}

void
ncl_csv_header (GString *line, const char *const *before, const char *const *names, guint count,
                const char *const *after)
{
  g_autoptr (GHashTable) taken = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autofree const char **own = g_new (const char *, count);

  for (guint k = 0; k < count; k++)
    own[k] = claim (taken, names[k]);
  for (; *before != NULL; before++)
    ncl_csv_text (line, claim (taken, *before));
  for (guint k = 0; k < count; k++)
    ncl_csv_text (line, own[k]);
  for (; after != NULL && *after != NULL; after++)
    ncl_csv_text (line, claim (taken, *after));
  g_string_append_c (line, '\n');
}

void
ncl_csv_model_header (GString *line, const char *const *before, const NclModel *model,
                      gboolean with_aux, const char *const *after)
{
  const guint count = model->n + (with_aux ? model->n_aux : 0);
  g_autofree const char **names = g_new (const char *, count);

  for (guint i = 0; i < count; i++)
    names[i] = ncl_model_series_name (model, i);
  ncl_csv_header (line, before, names, count, after);
}

typedef struct {
  const NclCsvRun *run;
  const NclModel *model;
  NclProgram *aux;
  GString *text;
  gboolean open;
  guint64 noted; /* the steps whose progress has been noted */
} Writer;

static void
flush (Writer *self)
{
  self->open = self->open && self->run->sink (self->text->str, self->text->len, self->run->data);
  g_string_truncate (self->text, 0);
}

static void
write_row (Writer *self, guint64 step, const double *state)
{
  const guint n = self->model->n;
  double *in = ncl_program_input (self->aux, 0);

  memcpy (in, state, n * sizeof *state);
  in[n] = self->model->t0 + (double)step * ncl_problem_step (self->run->problem);
  ncl_program_run (self->aux, 1);
  g_string_append (self->text, self->run->prefix != NULL ? self->run->prefix : "");
  ncl_csv_number (self->text, (double)step);
  ncl_csv_number (self->text, in[n]);
  for (guint i = 0; i < n + self->model->n_aux; i++)
    ncl_csv_number (self->text, i < n ? state[i] : *ncl_program_output (self->aux, i - n));
  g_string_append_c (self->text, '\n');
  if (self->text->len > FLUSH_SIZE)
    flush (self);
}

static void
note_progress (Writer *self, guint64 step)
{
  if (self->run->note_progress != NULL && step > self->noted)
    self->run->note_progress ((double)(step - self->noted) / (double)self->run->steps,
                              self->run->data);
  self->noted = step;
}

static NclRunStatus
write_rows (Writer *self, NclStepper *stepper, guint64 *step)
{
  const NclCsvRun *run = self->run;
  const guint n = self->model->n;
  double *state = ncl_stepper_states (stepper), before[NCL_MAX_ORDER];
  guint64 longest = run->problem->map->kind == NCL_MAP_EXPLICIT ? LEAP : 1, written = 0;

  write_row (self, 0, state);
  for (*step = 0; *step < run->steps && self->open;) {
    const guint64 due = MIN (written + run->every, run->steps), leap = MIN (longest, due - *step);

    if (*step >= self->noted + NCL_STEPS_BETWEEN_NOTES)
      note_progress (self, *step);
    memcpy (before, state, (n + 1) * sizeof *state);
    ncl_stepper_advance (stepper, 1, leap);
    if (ncl_stepper_is_sound (stepper, 0)) {
      *step += leap;
      if (*step == due)
        write_row (self, written = *step, state);
    } else if (leap > 1) {
      memcpy (state, before, (n + 1) * sizeof *state);
      longest = 1;
    } else {
      if (ncl_all_finite (state, n))
        write_row (self, *step + 1, state);
      else if (*step > written)
        write_row (self, *step, before);
      ++*step;
      return ncl_stepper_status (stepper, 0, before);
    }
  }
  return NCL_RUN_OK;
}

NclRunStatus
ncl_csv_write_run (const NclCsvRun *run, guint64 *last_step)
{
  const NclModel *model = run->problem->map->model;
  g_autofree NclExpr *outputs = g_new0 (NclExpr, model->n_aux + 1);

  for (guint i = 0; i < model->n_aux; i++)
    outputs[i] = model->aux[i].value;

  g_autoptr (NclProgram) aux = ncl_program_new (&(NclProgramSpec){ .graph = model->graph,
                                                                   .outputs = outputs,
                                                                   .n_outputs = model->n_aux,
                                                                   .values = run->problem->values,
                                                                   .n_inputs = model->n + 1 });
  g_autoptr (NclStepper) stepper =
      run->as_drawn ? ncl_stepper_new (run->problem->map, run->problem->values, NULL, 0, FALSE)
                    : ncl_stepper_new_solitary (run->problem->map, run->problem->values);
  g_autoptr (GString) text = g_string_new (NULL);
  Writer writer = { run, model, aux, text, TRUE, 0 };

  ncl_stepper_load (stepper, 0, run->start);
  const guint saved = ncl_subnormals_suspend ();
  const NclRunStatus status = write_rows (&writer, stepper, last_step);
  ncl_subnormals_resume (saved);
  flush (&writer);
  note_progress (&writer, run->steps);
  return status;
}

static gboolean
append_cb (const char *text, gsize length, gpointer data)
{
  return g_string_append_len (data, text, (gssize)length) != NULL;
}

GBytes *
ncl_csv_of_orbits (const NclScene *scene, int pane, GError **error)
{
  const guint n_starts = ncl_scene_count_starts (scene), first = (guint)MAX (pane, 0),
              end = pane >= 0 ? first + 1 : scene->n_panes;

  if (((double)ncl_scene_steps (scene) + 1) * n_starts * (end - first)
          * (scene->model->n + scene->model->n_aux + 2)
      > MAX_NUMBERS_IN_MEMORY) {
    ncl_fail (error, _ ("these orbits are past the limit of 8 million numbers; shorten the run, or "
                        "use “nullcline run”"));
    return NULL;
  }

  g_autoptr (NclResults) results =
      ncl_results_compute (scene, (NclNeeds){ 0, 0 }, NCL_FINEST_BUDGET, NULL, NULL);
  GString *text = g_string_new (NULL);
  ncl_csv_model_header (text, NCL_HEADINGS ("scheme", "start", "n", "t"), scene->model, TRUE, NULL);
  for (guint k = first; k < end; k++)
    for (guint start = 0; start < n_starts; start++) {
      const NclProblem problem = ncl_results_problem (results, &results->panes[k]);
      g_autoptr (GString) prefix = g_string_new (NULL);
      guint64 last_step = 0;

      ncl_csv_text (prefix, scene->model->is_map ? "map" : scene->panes[k].name);
      g_string_append_printf (prefix, ",%u", start + 1);
      ncl_csv_write_run (&(NclCsvRun){ &problem, ncl_scene_start (scene, start),
                                       ncl_scene_steps (scene), 1, prefix->str, append_cb, NULL,
                                       text, TRUE },
                         &last_step);
    }
  return g_string_free_to_bytes (text);
}

GBytes *
ncl_table_to_csv (const GPtrArray *table)
{
  GString *text = g_string_new (NULL);

  for (guint k = 0; k < table->len; k++) {
    for (char *const *cell = table->pdata[k]; *cell != NULL; cell++) {
      char *end = NULL;
      const double value = g_ascii_strtod (*cell, &end);

      if (k > 0 && end != *cell && *end == '\0')
        ncl_csv_number (text, value);
      else
        ncl_csv_text (text, *cell);
    }
    g_string_append_c (text, '\n');
  }
  return g_string_free_to_bytes (text);
}
