/* Builds a model from its collected statements. */
#include "ncl-derive.h"
#include "ncl-independent.h"
#include "ncl-name.h"
#include "ncl-reader-private.h"
#include "ncl-spec.h"
#include "ncl-symbol.h"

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
  char *look = ncl_name_look (statement->name);
  g_hash_table_insert (self->looks, look,
                       g_hash_table_contains (self->looks, look) ? NULL : statement);
  if (is_reserved)
    return ncl_fail_at (self->error, statement->span,
                        _ ("“%s” has a built-in meaning; choose another name"), statement->name);
  if (self->model->independent != NULL
      && ncl_names_look_alike (statement->name, self->model->independent))
    return ncl_fail_at (self->error, statement->span,
                        _ ("“%s” is the independent variable, so it cannot be defined"),
                        statement->name);
  if (earlier != NULL && MIN (earlier->kind, statement->kind) == NCL_STATEMENT_VARIABLE
      && MAX (earlier->kind, statement->kind) == NCL_STATEMENT_QUANTITY) {
    g_autofree char *start = g_strconcat (statement->name, "(0)", NULL);

    ncl_fail_at (self->error, statement->span,
                 _ ("“%s” is already defined on line %u; give a start value as %s(0)=…"),
                 statement->name, earlier->line, statement->name);
    ncl_error_offer (self->error,
                     (earlier->kind == NCL_STATEMENT_QUANTITY ? earlier : statement)->span, start);
    return FALSE;
  }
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
is_plain_number (const NclReader *self, const NclStatement *statement)
{
  double value = NAN;

  /* As parameters, these two would take the place of the options in presets and sweeps. */
  if (statement->kind != NCL_STATEMENT_QUANTITY || statement->is_derived
      || g_ascii_strcasecmp (statement->name, "dt") == 0
      || g_ascii_strcasecmp (statement->name, "total") == 0)
    return FALSE;
  for (NclLexer lexer = ncl_lexer_start (self->code, statement->right);
       lexer.token.kind != NCL_TOKEN_END; ncl_lexer_next (&lexer))
    if (lexer.token.kind == NCL_TOKEN_NAME)
      return FALSE;

  g_autofree char *text = ncl_span_text (self->code, statement->right);
  return ncl_spec_number (text, &value, NULL) && fabs (value) <= NCL_LARGEST_PARAMETER;
}

static gboolean
declare_all (NclReader *self)
{
  guint n_parameters = 0, n_aux = 0;

  for (guint i = 0; i < self->statements->len; i++) {
    NclStatement *statement = statement_at (self, i);

    if (statement->kind <= NCL_STATEMENT_FUNCTION && !declare (self, statement))
      return FALSE;
    if (ncl_statement_is_parameter (statement) && ++n_parameters > NCL_MAX_PARAMETERS)
      return ncl_fail_at (self->error, statement->span,
                          _ ("the model is past the limit of %d parameters"), NCL_MAX_PARAMETERS);
    if (statement->kind == NCL_STATEMENT_AUX && ++n_aux > MAX_AUX)
      return ncl_fail_at (self->error, statement->span,
                          _ ("the model is past the limit of %d aux quantities"), MAX_AUX);
    if (statement->index != '\0' && strchr (self->indices, statement->index) == NULL)
      self->indices[strlen (self->indices)] = statement->index;
  }
  for (guint i = 0; i < self->statements->len; i++) {
    NclStatement *statement = statement_at (self, i);

    if (statement->kind == NCL_STATEMENT_VARIABLE && !ncl_reader_declare_orders (self, statement))
      return FALSE;
    if (n_parameters < NCL_MAX_PARAMETERS && is_plain_number (self, statement)) {
      statement->kind = NCL_STATEMENT_PARAMETER;
      statement->is_bare = TRUE;
      n_parameters++;
    }
  }
  self->model->parameters = g_new0 (NclParameter, n_parameters);
  self->model->aux = g_new0 (NclAux, n_aux);
  return TRUE;
}

static void
assign_parameter_slots (NclReader *self, gboolean bare)
{
  NclModel *model = self->model;

  for (guint i = 0; i < self->statements->len; i++) {
    NclStatement *statement = statement_at (self, i);

    if (!ncl_statement_is_parameter (statement) || statement->is_bare != bare)
      continue;
    statement->value = ncl_input (model->graph, ncl_slot_parameter (model, model->n_parameters));
    model->parameters[model->n_parameters++] =
        (NclParameter){ .name = g_strdup (statement->name),
                        .label = g_strdup (statement->name),
                        .value = NAN,
                        .constant = statement->kind == NCL_STATEMENT_CONSTANT };
  }
}

static gboolean
assign_slots (NclReader *self)
{
  NclModel *model = self->model;

  if (self->variables->len == 0)
    return ncl_fail_at (self->error, find_failed_equation (self),
                        _ ("the model has no equation; write one such as x'=x*(1-x)"));
  model->n = self->variables->len;
  model->variables = g_new0 (NclVariable, model->n);
  model->rates = g_new0 (NclExpr, model->n);
  for (guint i = 0; i < model->n; i++) {
    NclStatement *statement = self->variables->pdata[i];
    const gboolean is_derivative = statement->base != NULL && !model->is_map;

    statement->value = ncl_input (model->graph, i);
    model->variables[i] = (NclVariable){ .name = g_strdup (statement->name),
                                         .label = ncl_reader_label (self, statement),
                                         .box = NCL_NO_RANGE,
                                         .formula = ncl_syntax_copy (statement->formula),
                                         .order = is_derivative ? (guint)statement->order : 0 };
  }
  /* The declared ones come first, as the first parameter is the one that is swept by default. */
  assign_parameter_slots (self, FALSE);
  assign_parameter_slots (self, TRUE);
  return TRUE;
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
  if (statement->kind == NCL_STATEMENT_QUANTITY)
    g_array_append_vals (model->quantities, &(NclAux){ definition.left->name, statement->value },
                         1);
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
      /* Its kin are its further variables, and the quantity that stands for its rate. */
      for (guint k = 0; k < statement->kin->len && value != NCL_NO_EXPR; k++, n++)
        value = model->rates[n] =
            ncl_reader_resolve (self, model->variables[n].formula, NCL_CONTEXT_EQUATION);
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
evaluate_parameters (NclReader *self, gboolean bare, double *values)
{
  NclModel *model = self->model;

  for (guint i = 0; i < self->statements->len; i++) {
    const NclStatement *statement = statement_at (self, i);
    if (!ncl_statement_is_parameter (statement) || statement->is_bare != bare)
      continue;

    const guint slot = ncl_graph_node (model->graph, statement->value).slot;
    NclParameter *parameter = &model->parameters[slot - ncl_slot_parameter (model, 0)];
    if (!evaluate_constant (self, statement, values, &parameter->value))
      return FALSE;
    parameter->range = ncl_range_around (parameter->value);
    values[slot] = parameter->value;
  }
  return TRUE;
}

static gboolean
evaluate_values (NclReader *self)
{
  NclModel *model = self->model;
  g_autofree double *values = ncl_model_values (model, NULL, model->dt);

  /* A plain number may be used before its line. */
  if (!evaluate_parameters (self, TRUE, values) || !evaluate_parameters (self, FALSE, values))
    return FALSE;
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
    model->states_start = TRUE;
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

/* In XPPAUT's format, ẏ = x only names a quantity. */
static void
warn_of_idle_dots (NclReader *self, const NclStatement *statement)
{
  g_autofree char *stem = NULL;
  const guint order = ncl_symbol_order (statement->name, &stem);
  g_autofree char *derivative = ncl_symbol_derivative (stem, order);

  if (order > 0 && *ncl_symbol_next_letter (stem) == '\0')
    ncl_reader_warn (self, statement->line, _ ("“%s” is never used; write an equation as %s=…"),
                     statement->name, derivative);
}

static void
warn_of_idle_start (NclReader *self, const NclStatement *statement, const NclStatement *variable)
{
  NclModel *model = self->model;
  const NclSpan typed = ncl_source_map_span (self->source, statement->span);
  g_autofree char *start = g_strconcat (variable->name, "(0)", NULL),
                  *value = ncl_span_quote (self->code, statement->right),
                  *written = ncl_span_text (model->text, typed);

  ncl_reader_warn (self, statement->line,
                   _ ("“%s” is never used; for a start, write %s=%s instead"), statement->name,
                   start, value);
  if (model->mend.text == NULL && statement->is_bare && g_str_equal (written, statement->name))
    model->mend = (NclMend){ typed, g_steal_pointer (&start) };
}

/* Lines such as dt=0.1 and x0=2 are valid, but only name a quantity. */
static void
warn_of_idle_settings (NclReader *self)
{
  for (guint i = 0; i < self->statements->len; i++) {
    const NclStatement *statement = statement_at (self, i);
    if ((statement->kind != NCL_STATEMENT_QUANTITY && !statement->is_bare) || statement->used)
      continue;

    g_autofree char *base = NULL, *subscript = NULL;
    ncl_name_split (statement->name, &base, &subscript);
    if (g_str_equal (statement->name, "dt") || g_str_equal (statement->name, "total"))
      ncl_reader_warn (self, statement->line, _ ("“%s” is never used; set the option as @ %s=…"),
                       statement->name, statement->name);
    else if ((g_str_equal (subscript, "0") || (self->model->is_map && g_str_equal (subscript, "1")))
             && ncl_reader_find_alike (self, base, FALSE) != NULL
             && ncl_reader_find_alike (self, base, FALSE)->kind == NCL_STATEMENT_VARIABLE)
      warn_of_idle_start (self, statement, ncl_reader_find_alike (self, base, FALSE));
    else
      warn_of_idle_dots (self, statement);
  }
}

static gboolean
read_model (NclReader *self)
{
  if (strlen (self->code) > NCL_MAX_TEXT)
    return ncl_fail_at (self->error, (NclSpan){ 0, 0 },
                        _ ("the model is past the size limit of 1 MB"));
  if (!ncl_reader_collect (self))
    return FALSE;
  self->model->is_map |= ncl_reader_asks_for_map (self);
  if (!self->is_plain)
    ncl_reader_settle_heads (self);
  if (!declare_all (self) || !ncl_reader_read_formulas (self) || !ncl_reader_reduce_orders (self)
      || !assign_slots (self))
    return FALSE;
  ncl_reader_note_spellings (self);
  if (!resolve_formulas (self) || !ncl_reader_apply_events (self) || !evaluate_values (self))
    return FALSE;
  ncl_reader_apply_options (self);
  if (!ncl_reader_apply_annotations (self))
    return FALSE;
  warn_of_idle_settings (self);
  return differentiate (self);
}

void
ncl_reader_clear (NclReader *self)
{
  if (self->model == NULL)
    return;
  ncl_model_unref (self->model);
  g_free (self->code);
  g_hash_table_unref (self->names);
  g_hash_table_unref (self->folded_names);
  g_hash_table_unref (self->looks);
  g_hash_table_unref (self->spellings);
  g_ptr_array_unref (self->variables);
  g_ptr_array_unref (self->statements);
  self->model = NULL;
}

/* A way to read a text. */
typedef struct {
  gboolean is_plain;
  const char *code, *independent;
} Reading;

static gboolean
attempt (NclReader *self, const NclSourceMap *source, Reading reading, GError **error)
{
  ncl_reader_clear (self);
  *self = (NclReader){
    .model = ncl_model_new_empty (source->typed),
    .source = source,
    .code = g_strdup (reading.code),
    .statements = g_ptr_array_new_with_free_func ((GDestroyNotify)ncl_statement_free),
    .names = g_hash_table_new (g_str_hash, g_str_equal),
    .folded_names = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL),
    .looks = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL),
    .spellings = g_hash_table_new (g_str_hash, g_str_equal),
    .variables = g_ptr_array_new (),
    .is_plain = reading.is_plain,
    .met_print = reading.independent != NULL,
    .error = error,
  };
  self->model->independent = g_strdup (reading.independent);

  const gboolean is_read = read_model (self);
  self->error = NULL;
  return is_read;
}

/* Moves mends to the typed text, and drops those for text that an array has written. */
static void
locate_mends (const NclSourceMap *source, NclErrorPlace *place)
{
  for (NclMend *mend = place->mends; mend < place->mends + NCL_MAX_MENDS; mend++) {
    if (mend->text == NULL)
      continue;

    const NclSpan typed = ncl_source_map_span (source, mend->span);
    g_autofree char *read = ncl_span_text (source->text->str, mend->span),
                    *written = ncl_span_text (source->typed, typed);

    mend->span = typed;
    if (!g_str_equal (read, written))
      g_clear_pointer (&mend->text, g_free);
  }
}

/* XPPAUT's format gives a meaning to some printed forms: “2y' = x” is skipped, ẏ is a name, and
 * x|x|−1 has two “or” signs. A text that is wholly in that format keeps those meanings. */
NclModel *
ncl_reader_read (NclReader *self, const NclSourceMap *source, GError **error)
{
  g_autoptr (GError) plain_fault = NULL, fault = NULL;
  const char *text = source->text->str;

  if ((attempt (self, source, (Reading){ TRUE, text, NULL }, &plain_fault) && !self->met_print)
      || attempt (self, source, (Reading){ FALSE, text, NULL }, &fault))
    return self->model;

  g_autofree char *letter = NULL, *recast = ncl_independent_recast (text, &letter);
  if (recast != NULL) {
    g_clear_error (&fault);
    if (attempt (self, source, (Reading){ FALSE, recast, letter }, &fault))
      return self->model;
  }
  locate_mends (source, ncl_error_place (fault));
  ncl_source_map_locate (source, fault);
  g_propagate_error (error, g_steal_pointer (&fault));
  return NULL;
}

NclModel *
ncl_model_parse (const char *text, GError **error)
{
  g_return_val_if_fail (g_utf8_validate (text, -1, NULL), NULL);

  g_autoptr (NclSourceMap) source = ncl_arrays_expand (text, error);
  g_auto (NclReader) reader = { 0 };
  NclModel *model = source != NULL ? ncl_reader_read (&reader, source, error) : NULL;

  return model != NULL ? ncl_model_ref (model) : NULL;
}
