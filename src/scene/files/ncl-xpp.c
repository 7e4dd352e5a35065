#include "ncl-xpp.h"

#include "ncl-map.h"
#include "ncl-number.h"
#include "ncl-replace.h"
#include "ncl-text.h"
#include "ncl-xpp-events.h"
#include "ncl-xpp-names.h"

#include <float.h>
#include <glib/gi18n.h>
#include <string.h>

/* Files are known by it, so it is not translated. */
#define HEADING "# Written by Nullcline for XPPAUT. Exporting again replaces this file.\n"

/* The limits of XPPAUT 6.11. Further parameters are written as quantities. */
#define MAX_PARAMETERS 290
#define MAX_FUNCTIONS 50
#define MAX_VALUES 1940 /* variables and quantities together */

#define LIST_WIDTH 72
#define LONGEST_COMMENT 200
/* XPPAUT places an event by a straight line across one step, with an error of the step squared.
 * So the steps are short, and RK4 takes them, as the accurate solvers cannot thin their output. */
#define STEPS_FOR_EVENTS 100
/* Below the single precision of XPPAUT's output. */
#define ACCURATE "cvode, toler=1e-10, atoler=1e-12"

/* XPPAUT's “backeul” is left out: its steps are not those of the backward Euler method. */
static const char *
find_method (const NclScene *scene, int pane, GError **error)
{
  static const char *const methods[][2] = { { NCL_REFERENCE, ACCURATE },
                                            { "euler", "euler" },
                                            { "heun", "modeuler" },
                                            { "rk4", "rungekutta" } };
  const char *scheme = pane == NCL_PANE_ALL ? NCL_REFERENCE : scene->panes[pane].name;

  if (scene->model->is_map)
    return "discrete";
  for (guint k = 0; k < G_N_ELEMENTS (methods); k++)
    if (g_str_equal (scheme, methods[k][0]))
      return methods[k][1];
  ncl_fail (error, _ ("XPPAUT has no scheme like “%s”; it has euler, heun and rk4"), scheme);
  return NULL;
}

/* A backslash would make XPPAUT take the next line for part of the comment. */
static void
write_comment (GString *out, const char *start, const char *text)
{
  g_autofree char *cut =
      text != NULL ? g_utf8_substring (text, 0, MIN (g_utf8_strlen (text, -1), LONGEST_COMMENT))
                   : NULL;

  if (cut != NULL)
    g_string_append_printf (out, "%s %s\n", start, g_strdelimit (cut, "\\\n", ' '));
}

/* Replaces each of the names by one that XPPAUT takes. Those that it takes already go first, so
 * that none of them is given away. */
static void
choose_names (GHashTable *taken, const char **names, guint count, GString *out)
{
  g_autofree const char **kept = g_new0 (const char *, count);

  for (guint k = 0; k < count; k++)
    kept[k] = names[k] != NULL ? ncl_xpp_name_keep (taken, names[k]) : NULL;
  for (guint k = 0; k < count; k++) {
    if (kept[k] == NULL && names[k] != NULL) {
      kept[k] = ncl_xpp_name_choose (taken, names[k]);

      g_autofree char *start = g_strdup_printf ("# %s stands for", kept[k]);
      write_comment (out, start, names[k]);
    }
    names[k] = kept[k];
  }
}

/* From an NclExpr to the first name that the model has for it. A quantity that is only a number or
 * another name is left out. */
static GHashTable *
find_quantities (const NclModel *model)
{
  GHashTable *found = g_hash_table_new (NULL, NULL);

  for (guint k = model->quantities->len; k-- > 0;) {
    const NclAux *quantity = &g_array_index (model->quantities, NclAux, k);

    if (ncl_op_arity (ncl_graph_node (model->graph, quantity->value).op) > 0)
      g_hash_table_insert (found, GUINT_TO_POINTER (quantity->value), quantity->name);
  }
  return found;
}

/* The names of the slots, and after them those of the quantities, which `named` then has too. */
static const char **
name_slots (const NclModel *model, GHashTable *taken, GHashTable *named, GString *out)
{
  const guint first = ncl_slot_count (model), size = ncl_graph_size (model->graph);
  const char **names = g_new0 (const char *, first + size);

  for (guint i = 0; i < model->n; i++)
    names[i] = model->variables[i].name;
  for (guint k = 0; k < model->n_parameters; k++)
    names[ncl_slot_parameter (model, k)] = model->parameters[k].name;
  for (NclExpr expr = 0; expr < size; expr++)
    names[first + expr] = g_hash_table_lookup (named, GUINT_TO_POINTER (expr));
  choose_names (taken, names, first + size, out);
  for (NclExpr expr = 0; expr < size; expr++)
    if (names[first + expr] != NULL)
      g_hash_table_insert (named, GUINT_TO_POINTER (expr), (gpointer)names[first + expr]);
  names[ncl_slot_time (model)] = "t";
  return names;
}

/* Continues the last line if it is a list of this kind and has room. */
static void
write_item (GString *out, const char *keyword, const char *name, double value)
{
  const char *before = g_strrstr_len (out->str, (gssize)out->len - 1, "\n");
  g_autofree char *item = g_strdup_printf ("%s=%s\n", name, ncl_number_exact (value).text);

  if (g_str_has_prefix (before + 1, keyword) && strlen (before) + strlen (item) <= LIST_WIDTH)
    g_string_append (g_string_truncate (out, out->len - 1), ", ");
  else
    g_string_append (out, keyword);
  g_string_append (out, item);
}

static void
write_parameters (NclXppFile *file, GString *out)
{
  const NclModel *model = file->model;

  for (guint k = 0; k < model->n_parameters; k++) {
    const guint slot = ncl_slot_parameter (model, k);

    if (k < MAX_PARAMETERS) {
      write_item (out, model->parameters[k].constant ? "number " : "par ", file->slots[slot],
                  file->values[slot]);
    } else {
      g_autofree char *value = ncl_xpp_number (file->values[slot]);

      g_string_append_printf (file->quantities, "%s=%s\n", file->slots[slot], value);
      file->n_quantities++;
    }
  }
}

/* An aux quantity's name is only a heading, which may repeat any other name. */
static void
write_equations (NclXppFile *file, GHashTable *named, GString *comments, GString *out)
{
  const NclModel *model = file->model;
  g_autoptr (GHashTable) taken = ncl_xpp_names_new ();
  g_autofree NclExpr *roots = g_new (NclExpr, model->n + model->n_aux);
  g_autofree const char **headings = g_new0 (const char *, model->n_aux + 1);

  memcpy (roots, model->rates, model->n * sizeof (NclExpr));
  for (guint k = 0; k < model->n_aux; k++) {
    roots[model->n + k] = model->aux[k].value;
    headings[k] = model->aux[k].name;
  }
  choose_names (taken, headings, model->n_aux, comments);

  g_auto (GStrv) formulas = ncl_xpp_formulas (file, roots, model->n + model->n_aux, named);
  for (guint i = 0; i < model->n; i++)
    g_string_append_printf (out, "%s%s=%s\n", file->slots[i], model->is_map ? "(t+1)" : "'",
                            formulas[i]);
  ncl_xpp_write_events (file, out);
  for (guint k = 0; k < model->n_aux; k++)
    g_string_append_printf (out, "aux %s=%s\n", headings[k], formulas[model->n + k]);
}

static void
write_run (const NclScene *scene, const char *method, GString *out)
{
  const NclModel *model = scene->model;
  const guint64 steps = ncl_scene_steps (scene);
  const guint parts =
      ncl_model_has_events (model) && g_str_equal (method, ACCURATE) ? STEPS_FOR_EVENTS : 1;

  g_string_append_printf (out, "@ meth=%s\n", parts > 1 ? "rungekutta" : method);
  if (!model->is_map)
    write_item (out, "@ ", "dt", scene->dt.value / parts);
  write_item (out, "@ ", "total", ncl_number_round ((double)steps * scene->dt.value, DBL_DIG));
  if (model->t0 != 0)
    write_item (out, "@ ", "t0", model->t0);
  if (parts > 1)
    write_item (out, "@ ", "nout", parts);
  /* XPPAUT stops when its store is full, so that has a row for the start and one to spare. */
  write_item (out, "@ ", "maxstor", (double)steps + 2);
  write_item (out, "@ ", "bound", NCL_LARGEST_VALUE);
}

/* A phase plane, or for one variable its time series. */
static void
write_plot (const NclScene *scene, const char *const *names, GString *out)
{
  const gboolean is_plane = scene->model->n > 1;
  const NclRange x =
      is_plane ? scene->box[scene->axes[0]]
               : (NclRange){ scene->model->t0, scene->model->t0 + ncl_scene_duration (scene) };
  const NclRange y = scene->box[scene->axes[1]];

  g_string_append_printf (out, "@ xp=%s, yp=%s\n", is_plane ? names[scene->axes[0]] : "t",
                          names[scene->axes[1]]);
  if (ncl_range_is_usable (x)) {
    write_item (out, "@ ", "xlo", x.lo);
    write_item (out, "@ ", "xhi", x.hi);
  }
  if (ncl_range_is_usable (y)) {
    write_item (out, "@ ", "ylo", y.lo);
    write_item (out, "@ ", "yhi", y.hi);
  }
}

static gboolean
check_limits (NclXppFile *file, GError **error)
{
  if (file->error != NULL) {
    g_propagate_error (error, file->error);
    return FALSE;
  }
  if (g_hash_table_size (file->bodies) > MAX_FUNCTIONS)
    return ncl_fail (error, _ ("the events’ formulas are too long for XPPAUT"));
  return file->model->n + file->model->n_aux + file->n_quantities <= MAX_VALUES
         || ncl_fail (error, _ ("XPPAUT is limited to %d variables and quantities"), MAX_VALUES);
}

char *
ncl_xpp_text (const NclScene *scene, int pane, GError **error)
{
  const NclModel *model = scene->model;
  const char *method = find_method (scene, pane, error);

  if (method == NULL)
    return NULL;

  g_autoptr (GString) out = g_string_new (HEADING);
  write_comment (out, "#: title", model->title);
  write_comment (out, "#: about", model->about);
  write_comment (out, "#: source", model->source);

  g_autofree double *values = ncl_scene_values (scene);
  g_autoptr (GHashTable) taken = ncl_xpp_names_new (), named = find_quantities (model),
                         bodies = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autofree const char **names = name_slots (model, taken, named, out);
  g_autoptr (GString) lists = g_string_new ("\n\n"), functions = g_string_new (NULL),
                      quantities = g_string_new (NULL), equations = g_string_new (NULL);
  NclXppFile file = { .model = model,
                      .values = values,
                      .slots = names,
                      .names = taken,
                      .idle_argument = ncl_xpp_name_choose (taken, "unused"),
                      .functions = functions,
                      .bodies = bodies,
                      .quantities = quantities };

  ncl_scene_typical_start (scene, values);
  values[ncl_slot_time (model)] = model->t0;
  ncl_xpp_apply_first_events (model, values);
  write_parameters (&file, lists);
  write_equations (&file, named, out, equations);
  if (!check_limits (&file, error))
    return NULL;
  g_string_append_printf (out, "%s%s%s%s", lists->str + 1, functions->str, quantities->str,
                          equations->str);
  for (guint i = 0; i < model->n; i++)
    write_item (out, "init ", names[i], values[i]);
  write_run (scene, method, out);
  write_plot (scene, names, out);
  return g_string_free (g_string_append (g_steal_pointer (&out), "done\n"), FALSE);
}

static gboolean
check_target (const NclScene *scene, const char *path, gboolean agreed, GError **error)
{
  if (!ncl_path_holds_file (path))
    return TRUE;

  g_autoptr (GBytes) bytes = ncl_read_file (path, NCL_MAX_MODEL_FILE, NULL);
  g_autofree char *shown = g_filename_display_name (path);
  g_autofree char *text = bytes != NULL ? ncl_text_decode (g_bytes_get_data (bytes, NULL),
                                                           g_bytes_get_size (bytes), NULL)
                                        : NULL;
  const gboolean is_spare = text != NULL && (text[0] == '\0' || g_str_has_prefix (text, HEADING));

  return (g_strcmp0 (text, scene->model->text) != 0 && (agreed || is_spare))
         || ncl_fail (error, _ ("“%s” names a model; %s"), shown, _ ("export under another name"));
}

gboolean
ncl_xpp_save (const NclScene *scene, int pane, const char *path, gboolean agreed, GError **error)
{
  g_autofree char *text = ncl_xpp_text (scene, pane, error);
  g_autoptr (GBytes) contents = text != NULL ? g_bytes_new (text, strlen (text)) : NULL;

  return contents != NULL && check_target (scene, path, agreed, error)
         && ncl_write_document (path, NCL_FILE_MODEL, contents, error);
}
