#include "ncl-spec.h"

#include "ncl-functions.h"
#include "ncl-number.h"
#include "ncl-parser.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define MAX_LISTED_NAMES 20

static const char *const phi_names[] = { "auto", "dt", "mickens", "exp" };

static gboolean
is_pi (const char *name)
{
  return g_ascii_strcasecmp (name, "pi") == 0 || g_str_equal (name, "π");
}

static NclWordKind
classify (const NclVocabulary *self G_GNUC_UNUSED, const char *symbol,
          gboolean exactly G_GNUC_UNUSED)
{
  return is_pi (symbol) ? NCL_WORD_VALUE : NCL_WORD_UNKNOWN;
}

/* The value of a function that is composed of operations, which all fold for a number. */
static double
composed_value (const char *name, double x)
{
  g_autoptr (NclGraph) graph = ncl_graph_new ();

  return ncl_graph_evaluate (graph, ncl_function_compose (graph, name, ncl_const (graph, x)), NULL);
}

static double
constant_value (const NclSyntax *node)
{
  double args[3] = { 0 }, top = 0;
  NclOp op = node->op;

  if (op == NCL_OP_CONST)
    return node->value;
  if (op == NCL_OP_INPUT)
    return is_pi (node->name) ? G_PI : g_str_equal (node->name, "e") ? G_E : NAN;
  if (op == NCL_OP_CALL && node->n_args == 1 && ncl_function_is_composed (node->name))
    return composed_value (node->name, constant_value (node->args[0]));
  if ((op == NCL_OP_CALL && !ncl_op_find_function (node->name, &op))
      || node->n_args != ncl_op_arity (op))
    return NAN;
  for (guint i = 0; i < node->n_args; i++) {
    args[i] = constant_value (node->args[i]);
    if (isnan (args[i]))
      return NAN;
  }
  if (args[0] < 0 && ncl_is_odd_root (node, &top))
    return (fmod (top, 2) == 0 ? 1 : -1) * pow (-args[0], args[1]);
  return ncl_op_apply (op, args[0], args[1], args[2]);
}

gboolean
ncl_spec_number (const char *text, double *value, GError **error)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  const NclSpan whole = { 0, (guint)strlen (valid) };
  NclLexer lexer = ncl_lexer_start (valid, whole);
  g_autoptr (GError) fault = NULL;
  g_autoptr (NclSyntax) formula =
      ncl_parse_printed (&lexer, &(NclVocabulary){ .classify = classify }, &fault);
  const double read = formula != NULL ? constant_value (formula) : NAN;

  if (!isfinite (read)) {
    g_autofree char *quoted = ncl_span_quote (valid, whole);
    if (fault != NULL && ncl_error_place (fault)->mends[1].text != NULL)
      return ncl_fail (error, "%s", fault->message);
    if (strchr (valid, ',') != NULL)
      return ncl_fail (error, _ ("“%s” is not a number; write decimals with a point"), quoted);
    return ncl_fail (error, _ ("“%s” is not a finite number"), quoted);
  }
  *value = read;
  return TRUE;
}

gboolean
ncl_spec_range (const char *text, NclRange *range, GError **error)
{
  g_auto (GStrv) ends = g_strsplit (text, ":", 3);
  NclRange read = { 0 };

  if (g_strv_length (ends) != 2)
    return ncl_fail (error, _ ("“%s” is not a range; write LOW:HIGH"), text);
  if (!ncl_spec_number (ends[0], &read.lo, error) || !ncl_spec_number (ends[1], &read.hi, error))
    return FALSE;
  if (read.lo >= read.hi)
    return ncl_fail (error, _ ("the range “%s” must run from a lower to a higher value"), text);
  if (!ncl_range_is_usable (read))
    return ncl_fail (error, _ ("the range “%s” is too narrow, or past the limit of 1e100"), text);
  *range = read;
  return TRUE;
}

static char *
list_names (const NclModel *model, guint count, const char *(*name_of) (const NclModel *, guint))
{
  GString *list = g_string_new (NULL);

  for (guint i = 0; i < MIN (count, MAX_LISTED_NAMES); i++)
    g_string_append_printf (list, i > 0 ? ", %s" : "%s", name_of (model, i));
  g_string_append (list, count > MAX_LISTED_NAMES ? ", …" : "");
  return g_string_free (list, FALSE);
}

/* Returns the index, and if that is −1 lists the first `count` series in the error. */
static int
check_series (const NclModel *model, const char *name, int index, guint count, GError **error)
{
  if (index < 0) {
    g_autofree char *names = list_names (model, count, ncl_model_series_name);
    ncl_fail (error, _ ("unknown variable “%s”; the model has %s"), name, names);
  }
  return index;
}

int
ncl_spec_variable (const NclModel *model, const char *name, GError **error)
{
  return check_series (model, name, ncl_model_find_variable (model, name), model->n, error);
}

int
ncl_spec_series (const NclModel *model, const char *name, GError **error)
{
  return check_series (model, name, ncl_model_find_series (model, name),
                       ncl_model_count_series (model), error);
}

int
ncl_spec_parameter (const NclModel *model, const char *name, GError **error)
{
  const int index = ncl_model_find_parameter (model, name);

  if (index < 0 && model->n_parameters == 0) {
    ncl_fail (error, _ ("unknown parameter “%s”; the model has none"), name);
  } else if (index < 0) {
    g_autofree char *names = list_names (model, model->n_parameters, ncl_model_parameter_name);
    ncl_fail (error, _ ("unknown parameter “%s”; the model has %s"), name, names);
  }
  return index;
}

/* Cuts NAME=VALUE in place, leaving the name in `item`, and returns the value. */
static const char *
cut_item (char *item, GError **error)
{
  char *equals = strchr (g_strstrip (item), '=');

  if (equals == NULL) {
    if (g_ascii_isdigit (item[0]))
      ncl_fail (error, _ ("expected NAME=VALUE but found “%s”; write decimals with a point"), item);
    else
      ncl_fail (error, _ ("expected NAME=VALUE but found “%s”"), item);
    return NULL;
  }
  *equals = '\0';
  g_strchomp (item);
  return g_strchug (equals + 1);
}

typedef int (*Finder) (const NclModel *model, const char *name, GError **error);

/* Reads into `numbers`, or into `ranges` when that is not NULL. */
static gboolean
read_list (const NclModel *model, const char *text, Finder find, double *numbers, NclRange *ranges,
           GError **error)
{
  g_auto (GStrv) items = g_strsplit (text, ",", -1);

  for (guint i = 0; items[i] != NULL; i++) {
    if (*g_strstrip (items[i]) == '\0')
      continue;

    const char *value = cut_item (items[i], error);
    const int index = value != NULL ? find (model, items[i], error) : -1;
    if (index < 0
        || !(ranges != NULL ? ncl_spec_range (value, &ranges[index], error)
                            : ncl_spec_number (value, &numbers[index], error)))
      return FALSE;
  }
  return TRUE;
}

gboolean
ncl_spec_parameters (const NclModel *model, const char *text, double *values, GError **error)
{
  return read_list (model, text, ncl_spec_parameter, values, NULL, error);
}

gboolean
ncl_spec_state (const NclModel *model, const char *text, double *state, GError **error)
{
  return read_list (model, text, ncl_spec_variable, state, NULL, error);
}

gboolean
ncl_spec_box (const NclModel *model, const char *text, NclRange *box, GError **error)
{
  g_return_val_if_fail (box != NULL, FALSE);

  return read_list (model, text, ncl_spec_variable, NULL, box, error);
}

gboolean
ncl_spec_sweep (const NclModel *model, const char *text, NclSweep *sweep, GError **error)
{
  g_autofree char *name = g_strdup (text);
  const char *range = cut_item (name, error);
  NclSweep read = { .parameter = NCL_SWEEP_DT };

  if (range == NULL || !ncl_spec_range (range, &read.range, error))
    return FALSE;
  if (g_str_equal (name, "Δt")
      || (g_str_equal (name, "dt") && ncl_model_find_parameter (model, name) < 0)) {
    if (model->is_map)
      return ncl_fail (error, _ ("a map has no time step dt to vary"));
    if (read.range.lo <= 0)
      return ncl_fail (error, _ ("the time step dt must be greater than 0"));
  } else {
    read.parameter = ncl_spec_parameter (model, name, error);
    if (read.parameter < 0)
      return FALSE;
  }
  *sweep = read;
  return TRUE;
}

gboolean
ncl_spec_phi (const NclModel *model, const char *text, NclPhi *phi, GError **error)
{
  g_auto (GStrv) parts = g_strsplit (text, ":", 2);

  for (NclPhiKind kind = NCL_PHI_AUTO; kind <= NCL_PHI_EXP && parts[0] != NULL; kind++) {
    if (!g_str_equal (g_strstrip (parts[0]), phi_names[kind])
        || (parts[1] != NULL) != (kind >= NCL_PHI_MICKENS))
      continue;

    NclPhi read = { kind,
                    parts[1] != NULL ? ncl_model_find_parameter (model, g_strstrip (parts[1])) : -1,
                    0 };
    if (parts[1] != NULL && read.parameter < 0 && !ncl_spec_number (parts[1], &read.rate, NULL))
      return ncl_fail (error,
                       _ ("the rate “%s” of the denominator is neither a number nor a parameter"),
                       parts[1]);
    *phi = read;
    return TRUE;
  }
  return ncl_fail (error, _ ("unknown denominator “%s”; choose auto, dt, mickens:Q or exp:R"),
                   text);
}

char *
ncl_spec_phi_text (const NclModel *model, NclPhi phi)
{
  if (phi.kind < NCL_PHI_MICKENS)
    return g_strdup (phi_names[phi.kind]);
  if (phi.parameter >= 0)
    return g_strconcat (phi_names[phi.kind], ":", model->parameters[phi.parameter].name, NULL);
  return g_strconcat (phi_names[phi.kind], ":", ncl_number_exact (phi.rate).text, NULL);
}
