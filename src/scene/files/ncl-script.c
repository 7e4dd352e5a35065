#include "ncl-script.h"

#include "ncl-csv.h"
#include "ncl-derive.h"
#include "ncl-number.h"
#include "ncl-script-body.h"

#include <glib/gi18n.h>
#include <string.h>

typedef struct {
  const NclScript *script;
  const NclLanguage *language;
  const NclMap *map;
  const NclModel *model;
  const double *values;
  NclGraph *graph;
  GStrv slots;
  GHashTable *taken, *named;
  GHashTable *fields; /* the text for each {{field}} of the template */
  GString *notes;
} Writer;

const NclLanguage *
ncl_script_language (const char *id, GError **error)
{
  static const NclLanguage *const languages[] = { &ncl_python, &ncl_matlab };

  for (guint k = 0; k < G_N_ELEMENTS (languages); k++)
    if (g_ascii_strcasecmp (id, languages[k]->id) == 0)
      return languages[k];
  ncl_fail (error, _ ("choose python or matlab"));
  return NULL;
}

/* Takes over the text. Returns whether there is any. */
static gboolean
set_field (const Writer *self, const char *field, char *text)
{
  g_hash_table_insert (self->fields, (gpointer)field, text);
  return text != NULL;
}

static const char *
claim_own (const Writer *self, GHashTable *taken, const char *wanted)
{
  const char *name = ncl_language_claim (taken, wanted);

  if (!g_str_equal (name, wanted))
    g_string_append_printf (self->notes, "%s is written %s.\n", wanted, name);
  return name;
}

static void
declare (const Writer *self, GString *code, guint slot, const char *name)
{
  g_autofree char *line = ncl_language_fill (self->language->parameter, name,
                                             ncl_number_exact (self->values[slot]).text, NULL);

  g_string_append (code, line);
  self->slots[slot] = g_strconcat ("par.", name, NULL);
}

static void
declare_tuned (const Writer *self, GString *code, GHashTable *taken, guint slot, const char *wanted)
{
  gboolean used = FALSE;

  for (guint i = 0; i < self->model->n && !used; i++)
    used = ncl_graph_uses (self->graph, self->map->next[i], slot, 1);
  if (!used)
    return;

  const char *name = ncl_language_claim (taken, wanted);
  declare (self, code, slot, name);
  g_string_append_printf (
      self->notes, "The scheme's %s was set for these parameters, and does not follow them.\n",
      name);
}

static void
name_parameters (const Writer *self)
{
  const NclModel *model = self->model;
  g_autoptr (GHashTable) taken = ncl_language_reserved (self->language, FALSE);
  GString *code = g_string_new (NULL);

  for (guint k = 0; k < model->n_parameters; k++)
    declare (self, code, ncl_slot_parameter (model, k),
             claim_own (self, taken, model->parameters[k].name));
  declare_tuned (self, code, taken, ncl_slot_rate (model), self->map->uses_phi ? "q" : "rate");
  declare_tuned (self, code, taken, ncl_slot_anchor (model), "steady_state");
  set_field (self, "parameters", g_string_free (code, FALSE));
}

static void
name_slots (const Writer *self)
{
  const NclModel *model = self->model;

  for (guint i = 0; i < model->n; i++)
    self->slots[i] = g_strdup (claim_own (self, self->taken, model->variables[i].name));
  for (guint i = 0; i < model->n; i++) {
    g_autofree char *wanted = g_strconcat (self->slots[i], "_new", NULL);

    self->slots[ncl_slot_other (model, i)] = g_strdup (ncl_language_claim (self->taken, wanted));
  }
  self->slots[ncl_slot_time (model)] = g_strdup ("t");
  self->slots[ncl_slot_step (model)] = g_strdup ("dt");
  name_parameters (self);
  for (guint slot = 0; slot < ncl_slot_count (model); slot++)
    if (self->slots[slot] == NULL)
      self->slots[slot] = g_strdup (ncl_number_exact (self->values[slot]).text);
}

/* Gives the rates and the denominator names that say what they are. */
static void
name_parts (const Writer *self)
{
  const NclModel *model = self->model;

  for (guint i = 0; i < model->n && !model->is_map; i++)
    g_hash_table_insert (self->named, GUINT_TO_POINTER (model->rates[i]),
                         g_strdup_printf ("d%s_dt", self->slots[i]));
  if (self->map->uses_phi)
    g_hash_table_insert (self->named, GUINT_TO_POINTER (ncl_model_phi (model, self->graph)),
                         g_strdup ("phi"));
}

static char *
indexed (const Writer *self, const char *array, guint index)
{
  return ncl_language_fill (self->language->element, array,
                            ncl_number_exact (self->language->first_index + index).text, NULL);
}

static char *
unpack (const Writer *self, const char *array, guint first_slot)
{
  GString *code = g_string_new (NULL);

  for (guint i = 0; i < self->model->n; i++) {
    g_autofree char *element = indexed (self, array, i);

    g_string_append_printf (code, "%s%s = %s%s\n", self->language->indent,
                            self->slots[first_slot + i], element, self->language->end);
  }
  return g_string_free (code, FALSE);
}

static GString *
list_slots (const Writer *self, guint first)
{
  GString *list = g_string_new (NULL);

  for (guint i = 0; i < self->model->n; i++)
    g_string_append_printf (list, i > 0 ? ", %s" : "%s", self->slots[first + i]);
  return list;
}

static gboolean
write_body (const Writer *self, const char *field, const NclExpr *roots, gconstpointer targets,
            guint count, GError **error)
{
  g_autoptr (GHashTable) taken = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  const NclScriptScope scope = { self->language, self->graph, (const char *const *)self->slots,
                                 taken, self->named };
  GHashTableIter iter;
  gpointer name = NULL;

  g_hash_table_iter_init (&iter, self->taken);
  while (g_hash_table_iter_next (&iter, &name, NULL))
    g_hash_table_add (taken, g_strdup (name));
  return set_field (self, field, ncl_script_body (&scope, roots, targets, count, error));
}

static gboolean
write_equations (const Writer *self, GError **error)
{
  const guint n = self->model->n, first = self->language->first_index;
  g_autofree NclExpr *roots = g_new (NclExpr, (gsize)n * (n + 1));
  g_autoptr (GPtrArray) targets = g_ptr_array_new_with_free_func (g_free);

  for (guint i = 0; i < n; i++) {
    roots[i] = self->map->next[i];
    g_ptr_array_add (targets, indexed (self, "residual", i));
  }
  ncl_derive_jacobian (self->graph, self->map->next, n, ncl_slot_other (self->model, 0), n,
                       roots + n);
  for (guint i = 0; i < n; i++)
    for (guint j = 0; j < n; j++)
      if (roots[n + i * n + j] != NCL_ZERO) {
        roots[targets->len] = roots[n + i * n + j];
        g_ptr_array_add (targets, ncl_language_fill (self->language->entry,
                                                     ncl_number_exact (first + i).text,
                                                     ncl_number_exact (first + j).text, NULL));
      }
  return write_body (self, "step", roots, targets->pdata, targets->len, error);
}

static gboolean
write_step (const Writer *self, GError **error)
{
  const guint other = ncl_slot_other (self->model, 0);

  set_field (self, "unpack", unpack (self, "state", 0));
  set_field (self, "unpack_new", unpack (self, "new", other));
  set_field (self, "new", g_string_free (list_slots (self, other), FALSE));
  if (self->map->kind == NCL_MAP_IMPLICIT)
    return write_equations (self, error);
  return write_body (self, "step", self->map->next, self->slots + other, self->model->n, error);
}

static gboolean
write_outputs (const Writer *self, GError **error)
{
  const NclModel *model = self->model;
  g_autofree NclExpr *roots = g_new (NclExpr, model->n_aux + 1);
  g_autofree const char **targets = g_new (const char *, model->n_aux + 1);
  GString *columns = list_slots (self, 0);

  for (guint k = 0; k < model->n_aux; k++) {
    roots[k] = model->aux[k].value;
    targets[k] = claim_own (self, self->taken, model->aux[k].name);
    g_string_append_printf (columns, ", %s", targets[k]);
  }
  set_field (self, "columns", g_string_free (columns, FALSE));
  return write_body (self, "aux", roots, targets, model->n_aux, error);
}

static char *
list_starts (const Writer *self)
{
  const gsize n = self->model->n;
  GString *code = g_string_new (NULL);

  for (gsize k = 0; k < self->script->n_starts; k++) {
    g_autoptr (GString) list = g_string_new (NULL);

    for (gsize i = 0; i < n; i++)
      g_string_append_printf (list, i > 0 ? ", %s" : "%s",
                              ncl_number_exact (self->script->starts[k * n + i]).text);

    g_autofree char *line = ncl_language_fill (self->language->start, list->str, NULL, NULL);
    g_string_append (code, line);
  }
  return g_string_free (code, FALSE);
}

static void
write_run (const Writer *self)
{
  const NclScene *scene = self->script->results->scene;
  const struct {
    const char *field;
    double value;
  } numbers[] = { { "n", self->model->n },
                  { "t0", self->model->t0 },
                  { "dt", self->values[ncl_slot_step (self->model)] },
                  { "steps", (double)ncl_scene_steps (scene) },
                  { "every", (double)self->script->every },
                  { "limit", self->values[ncl_slot_limit (self->model)] } };
  GString *header = g_string_new (NULL), *about = g_string_new (NULL);
  g_autofree char *formula = g_strchomp (g_strdup (self->script->formula));
  g_autofree char *text =
      g_strdup_printf ("\nModel: %s\nScheme: %s\n\n%s\n\n%s", ncl_scene_title (scene),
                       self->model->is_map ? "none, as the model is a map" : self->map->name,
                       formula, self->notes->str);

  for (guint k = 0; k < G_N_ELEMENTS (numbers); k++)
    set_field (self, numbers[k].field, g_strdup (ncl_number_exact (numbers[k].value).text));
  set_field (self, "starts", list_starts (self));
  ncl_csv_model_header (header, NCL_HEADINGS ("n", "t"), self->model, TRUE, NULL);
  g_string_replace (header, "\\", self->language->escaped_backslash, 0);
  g_string_replace (header, self->language->quote, self->language->escaped_quote, 0);
  set_field (self, "header", g_strchomp (g_string_free (header, FALSE)));
  ncl_language_comment (self->language, about, text);
  set_field (self, "about", g_string_free (about, FALSE));
}

static gboolean
insert_field_cb (const GMatchInfo *match, GString *text, gpointer fields)
{
  g_autofree char *field = g_match_info_fetch (match, 1);

  g_string_append (text, g_hash_table_lookup (fields, field));
  return FALSE;
}

/* Whether `code` calls a function of this name, and not a library's. */
static gboolean
calls (const char *code, const char *name)
{
  g_autofree char *pattern = g_strdup_printf ("(?<![\\w.])%s\\(", name);

  return g_regex_match_simple (pattern, code, 0, 0);
}

/* The template's sections start with "@@ NAME". Those that are not a part of every script of this
 * kind define the function NAME, and are kept if the formulas or an earlier section call it. */
static char *
assemble (const Writer *self)
{
  const gboolean implicit = self->map->kind == NCL_MAP_IMPLICIT;
  const char *solver = self->map->linear ? "linear" : "newton";
  const char *const parts[] = {
    "head", "driver", "tail", implicit ? "implicit" : "explicit", implicit ? solver : NULL, NULL
  };
  g_autofree char *template = ncl_language_template (self->language);
  g_auto (GStrv) sections = g_strsplit (template, "@@ ", -1);
  g_autoptr (GRegex) field = g_regex_new ("{{(\\w+)}}", 0, 0, NULL);
  g_autoptr (GString) kept = g_string_new (NULL);

  for (guint k = 1; sections[k] != NULL; k++) {
    g_auto (GStrv) section = g_strsplit (sections[k], "\n", 2);

    if (g_strv_contains (parts, section[0]) || calls (kept->str, section[0])
        || calls (g_hash_table_lookup (self->fields, "step"), section[0])
        || calls (g_hash_table_lookup (self->fields, "aux"), section[0]))
      g_string_append (kept, section[1]);
  }
  return g_regex_replace_eval (field, kept->str, -1, 0, 0, insert_field_cb, self->fields, NULL);
}

static gboolean
check (const NclMap *map, GError **error)
{
  if (ncl_model_has_events (map->model))
    return ncl_fail (error, _ ("a model with events (“global”) cannot be written as a script"));
  if (map->kind == NCL_MAP_FLOW)
    return ncl_fail (error, _ ("the reference solver cannot be written as a script; choose a "
                               "scheme, such as rk4"));
  return TRUE;
}

char *
ncl_script_text (const NclScript *script, const NclLanguage *language, GError **error)
{
  const NclSide *side = &script->results->panes[script->pane];

  if (!check (side->map, error))
    return NULL;

  g_autoptr (NclGraph) graph = ncl_graph_copy (side->map->graph);
  g_auto (GStrv) slots = g_new0 (char *, ncl_slot_count (side->map->model) + 1);
  g_autoptr (GHashTable) taken = ncl_language_reserved (language, TRUE);
  g_autoptr (GHashTable) named = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  g_autoptr (GHashTable) fields = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, g_free);
  g_autoptr (GString) notes = g_string_new (NULL);
  const Writer self = { script, language, side->map, side->map->model, side->values, graph,
                        slots,  taken,    named,     fields,           notes };

  name_slots (&self);
  name_parts (&self);
  if (!write_outputs (&self, error) || !write_step (&self, error))
    return NULL;
  write_run (&self);
  return assemble (&self);
}
