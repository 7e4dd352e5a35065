/* Builds a model from its collected statements. */
#include "ncl-derive.h"
#include "ncl-name.h"
#include "ncl-reader-private.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define MAX_AUX 256

static NclStatement *
statement_at (const NclReader *self, guint i)
{
  return g_ptr_array_index (self->statements, i);
}

static gboolean
is_parameter (const NclStatement *statement)
{
  return statement->kind == NCL_STATEMENT_PARAMETER || statement->kind == NCL_STATEMENT_CONSTANT;
}

static gboolean
declare (NclReader *self, NclStatement *statement)
{
  static const char *const reserved[] = { "if", "then", "else", "not" };
  const NclStatement *earlier = g_hash_table_lookup (self->names, statement->name);
  char *folded = ncl_name_fold (statement->name);
  gboolean is_reserved = g_str_equal (statement->name, "t");

  for (guint i = 0; i < G_N_ELEMENTS (reserved); i++)
    is_reserved |= g_str_equal (folded, reserved[i]);
  g_hash_table_insert (self->folded_names, folded,
                       g_hash_table_contains (self->folded_names, folded) ? NULL : statement);
  if (is_reserved)
    return ncl_fail_at (self->error, statement->span,
                        _ ("“%s” has a built-in meaning; choose another name"), statement->name);
  if (earlier != NULL && MIN (earlier->kind, statement->kind) == NCL_STATEMENT_VARIABLE
      && MAX (earlier->kind, statement->kind) == NCL_STATEMENT_QUANTITY)
    return ncl_fail_at (self->error, statement->span,
                        _ ("“%s” is already defined on line %u; give a start value as %s(0)=…"),
                        statement->name, earlier->line, statement->name);
  if (earlier != NULL)
    return ncl_fail_at (self->error, statement->span, _ ("“%s” is already defined on line %u"),
                        statement->name, earlier->line);
  g_hash_table_insert (self->names, statement->name, statement);
  return TRUE;
}

/* The first line that was skipped although it has a prime or "=" was probably meant as one. */
static NclSpan
find_failed_equation (const NclReader *self)
{
  for (guint i = 0; i < self->statements->len; i++) {
    const NclStatement *statement = statement_at (self, i);
    g_autofree char *text = ncl_span_text (self->code, statement->span);

    if (statement->kind == NCL_STATEMENT_SKIPPED && strpbrk (text, "'=") != NULL)
      return statement->span;
  }
  return (NclSpan){ 0, 0 };
}

static gboolean
declare_all (NclReader *self)
{
  guint n = 0, n_parameters = 0, n_aux = 0;

  for (guint i = 0; i < self->statements->len; i++) {
    NclStatement *statement = statement_at (self, i);

    if (statement->kind <= NCL_STATEMENT_FUNCTION && !declare (self, statement))
      return FALSE;
    if (statement->kind == NCL_STATEMENT_VARIABLE && ++n > NCL_MAX_VARIABLES)
      return ncl_fail_at (self->error, statement->span,
                          _ ("the model is past the limit of %d variables"), NCL_MAX_VARIABLES);
    if (is_parameter (statement) && ++n_parameters > NCL_MAX_PARAMETERS)
      return ncl_fail_at (self->error, statement->span,
                          _ ("the model is past the limit of %d parameters"), NCL_MAX_PARAMETERS);
    if (statement->kind == NCL_STATEMENT_AUX && ++n_aux > MAX_AUX)
      return ncl_fail_at (self->error, statement->span,
                          _ ("the model is past the limit of %d aux quantities"), MAX_AUX);
  }
  if (n == 0)
    return ncl_fail_at (self->error, find_failed_equation (self),
                        _ ("the model has no equation; write one such as x'=x*(1-x)"));
  self->model->n = n;
  self->model->variables = g_new0 (NclVariable, n);
  self->model->rates = g_new0 (NclExpr, n);
  self->model->parameters = g_new0 (NclParameter, n_parameters);
  self->model->aux = g_new0 (NclAux, n_aux);
  return TRUE;
}

static void
assign_slots (NclReader *self)
{
  NclModel *model = self->model;
  guint n = 0;

  for (guint i = 0; i < self->statements->len; i++) {
    NclStatement *statement = statement_at (self, i);

    if (statement->kind == NCL_STATEMENT_VARIABLE) {
      statement->value = ncl_input (model->graph, n);
      model->variables[n++] = (NclVariable){ .name = g_strdup (statement->name),
                                             .label = g_strdup (statement->name),
                                             .box = { NAN, NAN },
                                             .formula = ncl_syntax_copy (statement->formula) };
    } else if (is_parameter (statement)) {
      statement->value = ncl_input (model->graph, ncl_slot_parameter (model, model->n_parameters));
      model->parameters[model->n_parameters++] =
          (NclParameter){ .name = g_strdup (statement->name),
                          .label = g_strdup (statement->name),
                          .value = NAN,
                          .constant = statement->kind == NCL_STATEMENT_CONSTANT };
    }
  }
}

static void
keep_definition (NclModel *model, const NclStatement *statement)
{
  const NclDefinition definition = { ncl_syntax_name (statement->name),
                                     ncl_syntax_copy (statement->formula) };

  for (guint i = 0; statement->arguments != NULL && i < statement->arguments->len; i++) {
    definition.left->op = NCL_OP_CALL;
    ncl_syntax_append (definition.left,
                       ncl_syntax_name (g_ptr_array_index (statement->arguments, i)));
  }
  g_array_append_val (model->definitions, definition);
}

static gboolean
resolve_formulas (NclReader *self)
{
  NclModel *model = self->model;
  guint n = 0;

  for (guint i = 0; i < self->statements->len; i++) {
    NclStatement *statement = statement_at (self, i);
    NclExpr value = NCL_ZERO;

    if (statement->kind == NCL_STATEMENT_VARIABLE) {
      value = model->rates[n++] =
          ncl_reader_resolve (self, statement->formula, NCL_CONTEXT_EQUATION);
    } else if (statement->kind == NCL_STATEMENT_AUX) {
      value = ncl_reader_resolve (self, statement->formula, NCL_CONTEXT_EQUATION);
      model->aux[model->n_aux++] = (NclAux){ g_strdup (statement->name), value };
    } else if (statement->kind == NCL_STATEMENT_QUANTITY
               || statement->kind == NCL_STATEMENT_FUNCTION) {
      value = ncl_reader_resolve_definition (self, statement);
      keep_definition (model, statement);
    }
    if (value == NCL_NO_EXPR)
      return FALSE;
  }
  return TRUE;
}

static gboolean
evaluate_constant (NclReader *self, const NclStatement *statement, const double *values,
                   double *result)
{
  const NclModel *model = self->model;
  const NclExpr expr = ncl_reader_resolve (self, statement->formula, NCL_CONTEXT_EQUATION);

  if (expr == NCL_NO_EXPR)
    return FALSE;

  const NclNode node = ncl_graph_node (model->graph, expr);
  if (node.op == NCL_OP_CONST)
    *result = node.value;
  else
    *result = ncl_graph_uses (model->graph, expr, 0, model->n + 1)
                  ? NAN
                  : ncl_graph_evaluate (model->graph, expr, values);
  /* An evaluation walks the graph, so it counts toward the reader's bound on work. */
  self->work += node.op == NCL_OP_CONST ? 0 : expr / 16;
  if (isnan (*result) || (isinf (*result) && statement->kind == NCL_STATEMENT_INITIAL))
    return ncl_fail_at (
        self->error, statement->formula->span,
        _ ("the value of “%s” must be a number, or a formula of numbers and earlier parameters"),
        statement->name);
  return TRUE;
}

static gboolean
evaluate_values (NclReader *self)
{
  NclModel *model = self->model;
  g_autofree double *values = ncl_model_values (model, NULL, model->dt);
  guint index = 0;

  for (guint i = 0; i < self->statements->len; i++)
    if (is_parameter (statement_at (self, i))) {
      NclParameter *parameter = &model->parameters[index];
      if (!evaluate_constant (self, statement_at (self, i), values, &parameter->value))
        return FALSE;
      parameter->range = ncl_range_around (parameter->value);
      values[ncl_slot_parameter (model, index++)] = parameter->value;
    }
  for (guint i = 0; i < self->statements->len; i++) {
    const NclStatement *statement = statement_at (self, i);
    if (statement->kind != NCL_STATEMENT_INITIAL)
      continue;

    const int variable = ncl_model_find_variable (model, statement->name);
    if (variable < 0)
      return ncl_fail_at (self->error, statement->span,
                          _ ("“%s” has a start value but no equation"), statement->name);
    if (!evaluate_constant (self, statement, values, &model->variables[variable].initial))
      return FALSE;
  }
  return TRUE;
}

static gboolean
differentiate (NclReader *self)
{
  NclModel *model = self->model;
  const guint n = model->n;
  NclExpr column[NCL_MAX_VARIABLES];

  model->jacobian = g_new (NclExpr, (gsize)n * n);

  for (guint j = 0; j < n; j++) {
    ncl_derive_jacobian (model->graph, model->rates, n, j, 1, column);
    if (ncl_graph_size (model->graph) > NCL_MAX_OPERATIONS)
      return ncl_fail_at (self->error, model->variables[j].formula->span,
                          _ ("with its derivatives, the model is past the limit of %d operations"),
                          NCL_MAX_OPERATIONS);
    for (guint i = 0; i < n; i++)
      model->jacobian[i * n + j] = column[i];
    model->autonomous &= !ncl_graph_uses (model->graph, model->rates[j], ncl_slot_time (model), 1);
  }
  return TRUE;
}

/* Lines such as dt=0.1 and x0=2 are valid, but only name a quantity. */
static void
warn_of_idle_settings (NclReader *self)
{
  for (guint i = 0; i < self->statements->len; i++) {
    const NclStatement *statement = statement_at (self, i);
    if (statement->kind != NCL_STATEMENT_QUANTITY || statement->used)
      continue;

    g_autofree char *base = NULL, *subscript = NULL;
    ncl_name_split (statement->name, &base, &subscript);
    if (g_str_equal (statement->name, "dt") || g_str_equal (statement->name, "total"))
      ncl_reader_warn (self, statement->line, _ ("“%s” is never used; set the option as @ %s=…"),
                       statement->name, statement->name);
    else if (g_str_equal (subscript, "0") && ncl_model_find_variable (self->model, base) >= 0)
      ncl_reader_warn (self, statement->line,
                       _ ("“%s” is never used; give a start value as %s(0)=…"), statement->name,
                       base);
  }
}

static gboolean
read_model (NclReader *self)
{
  if (strlen (self->code) > NCL_MAX_TEXT)
    return ncl_fail_at (self->error, (NclSpan){ 0, 0 },
                        _ ("the model is past the size limit of 1 MB"));
  if (!ncl_reader_collect (self) || !declare_all (self))
    return FALSE;
  assign_slots (self);
  ncl_reader_note_spellings (self);
  if (!resolve_formulas (self) || !ncl_reader_apply_events (self) || !evaluate_values (self))
    return FALSE;
  ncl_reader_apply_options (self);
  if (!ncl_reader_apply_annotations (self))
    return FALSE;
  warn_of_idle_settings (self);
  return differentiate (self);
}

NclModel *
ncl_model_parse (const char *text, GError **error)
{
  g_return_val_if_fail (g_utf8_validate (text, -1, NULL), NULL);

  g_autoptr (NclSource) source = ncl_arrays_expand (text, error);
  if (source == NULL)
    return NULL;

  g_autoptr (NclModel) model = ncl_model_new_empty (text);
  g_autofree char *code = g_strdup (source->text->str);
  g_autoptr (GPtrArray) statements =
      g_ptr_array_new_with_free_func ((GDestroyNotify)ncl_statement_free);
  g_autoptr (GHashTable) names = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GHashTable) folded_names =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) spellings = g_hash_table_new (g_str_hash, g_str_equal);
  GError *fault = NULL;
  NclReader reader = { .model = model,
                       .source = source,
                       .code = code,
                       .statements = statements,
                       .names = names,
                       .folded_names = folded_names,
                       .spellings = spellings,
                       .error = &fault };

  if (read_model (&reader))
    return g_steal_pointer (&model);
  ncl_source_locate (source, fault);
  g_propagate_error (error, fault);
  return NULL;
}
