/* The "#:" comment lines, which say what XPPAUT's format cannot. */
#include "ncl-reader-private.h"
#include "ncl-spec.h"

#include <glib/gi18n.h>
#include <string.h>

#define MAX_OWN_SCHEMES 16

/* An annotation after its keyword: as tokens, and as text without a trailing comment. */
typedef struct {
  NclLexer lexer;
  char *text;
} Rest;

static gboolean
read_text (const Rest *rest, char **field)
{
  g_free (*field);
  *field = g_strstrip (
      ncl_span_text (rest->lexer.text, (NclSpan){ rest->lexer.consumed, rest->lexer.end }));
  return TRUE;
}

static gboolean
read_title (NclReader *self, Rest *rest)
{
  return read_text (rest, &self->model->title);
}

static gboolean
read_about (NclReader *self, Rest *rest)
{
  return read_text (rest, &self->model->about);
}

static gboolean
read_source (NclReader *self, Rest *rest)
{
  return read_text (rest, &self->model->source);
}

static gboolean
read_label (NclReader *self, Rest *rest)
{
  NclModel *model = self->model;
  g_auto (GStrv) items = g_strsplit (rest->text, ",", -1);

  for (guint i = 0; items[i] != NULL; i++) {
    g_auto (GStrv) sides = g_strsplit (items[i], "=", 2);
    if (g_strv_length (sides) != 2 || *g_strstrip (sides[1]) == '\0')
      return ncl_fail (self->error, _ ("expected NAME=VALUE but found “%s”"), items[i]);

    const NclStatement *named = ncl_reader_find (self, g_strstrip (sides[0]));
    if (named == NULL || named->kind > NCL_STATEMENT_CONSTANT)
      return ncl_fail (self->error, _ ("unknown name “%s”"), sides[0]);

    const guint slot = ncl_graph_node (model->graph, named->value).slot;
    char **label = slot < model->n ? &model->variables[slot].label
                                   : &model->parameters[slot - ncl_slot_parameter (model, 0)].label;
    g_free (*label);
    *label = g_strdup (sides[1]);
  }
  return TRUE;
}

static gboolean
read_range (NclReader *self, Rest *rest)
{
  NclModel *model = self->model;
  g_auto (GStrv) items = g_strsplit (rest->text, ",", -1);

  for (guint i = 0; items[i] != NULL; i++) {
    NclSweep sweep;
    if (!ncl_spec_sweep (model, items[i], &sweep, self->error))
      return FALSE;
    if (sweep.parameter == NCL_SWEEP_DT)
      model->dt_range = sweep.range;
    else
      model->parameters[sweep.parameter].range = sweep.range;
  }
  return TRUE;
}

static gboolean
read_vary (NclReader *self, Rest *rest)
{
  NclModel *model = self->model;
  g_auto (GStrv) items = g_strsplit (rest->text, ",", G_N_ELEMENTS (model->sweeps));

  for (model->n_sweeps = 0; items[model->n_sweeps] != NULL; model->n_sweeps++)
    if (!ncl_spec_sweep (model, items[model->n_sweeps], &model->sweeps[model->n_sweeps],
                         self->error))
      return FALSE;
  return TRUE;
}

static gboolean
read_box (NclReader *self, Rest *rest)
{
  const NclModel *model = self->model;
  NclRange box[NCL_MAX_VARIABLES];

  for (guint i = 0; i < model->n; i++)
    box[i] = model->variables[i].box;
  if (!ncl_spec_box (model, rest->text, box, self->error))
    return FALSE;
  for (guint i = 0; i < model->n; i++)
    model->variables[i].box = box[i];
  return TRUE;
}

static gboolean
read_start (NclReader *self, Rest *rest)
{
  const NclModel *model = self->model;
  double state[NCL_MAX_VARIABLES];

  if (model->starts->len / model->n + 1 >= NCL_MAX_STARTS)
    return ncl_fail (self->error, _ ("the limit is %d starts"), NCL_MAX_STARTS);
  for (guint i = 0; i < model->n; i++)
    state[i] = model->variables[i].initial;
  if (!ncl_spec_state (model, rest->text, state, self->error))
    return FALSE;
  g_array_append_vals (model->starts, state, model->n);
  return TRUE;
}

static gboolean
read_phi (NclReader *self, Rest *rest)
{
  return ncl_spec_phi (self->model, rest->text, &self->model->phi, self->error);
}

static gboolean
read_panes (NclReader *self, Rest *rest)
{
  self->model->panes_line = self->line;
  g_strfreev (self->model->panes);
  self->model->panes = g_strsplit (rest->text, ",", -1);
  for (guint i = 0; self->model->panes[i] != NULL; i++)
    g_strstrip (self->model->panes[i]);
  return TRUE;
}

/* Reads "x = formula" into the entry of `exprs` for x, and returns the variable, or −1. */
static int
read_equation (NclReader *self, NclLexer *lexer, NclContext context, NclExpr *exprs,
               NclSyntax **formula)
{
  g_autofree char *written = ncl_span_text (lexer->text, lexer->token.span);

  lexer->end = lexer->token.span.end + (guint)strcspn (lexer->text + lexer->token.span.end, "#\n");

  g_autofree char *name = ncl_reader_take_name (self, lexer);
  const int variable = ncl_spec_variable (self->model, name != NULL ? name : written, self->error);
  if (variable < 0)
    return -1;
  if (!ncl_lexer_take (lexer, '=')) {
    ncl_fail_at (self->error, lexer->token.span, _ ("expected “=” here"));
    return -1;
  }
  *formula = ncl_reader_parse (self, (NclSpan){ lexer->consumed, lexer->end }, context);
  exprs[variable] = *formula != NULL ? ncl_reader_resolve (self, *formula, context) : NCL_NO_EXPR;
  return exprs[variable] != NCL_NO_EXPR ? variable : -1;
}

static gboolean
read_exact (NclReader *self, Rest *rest)
{
  NclModel *model = self->model;
  g_autoptr (NclSyntax) formula = NULL;

  if (model->exact == NULL) {
    model->exact = g_new (NclExpr, model->n);
    memset (model->exact, 0xff, model->n * sizeof (NclExpr));
  }

  const int variable =
      read_equation (self, &rest->lexer, NCL_CONTEXT_EXACT, model->exact, &formula);
  if (variable >= 0 && ncl_graph_uses (model->graph, model->exact[variable], 0, model->n))
    return ncl_fail_at (
        self->error, formula->span,
        _ ("an exact solution is a formula of t, parameters and start values such as x(0)"));
  return variable >= 0;
}

static NclOwnScheme *
find_scheme (NclModel *model, const char *name)
{
  for (guint i = 0; i < model->schemes->len; i++)
    if (g_str_equal (g_array_index (model->schemes, NclOwnScheme, i).name, name))
      return &g_array_index (model->schemes, NclOwnScheme, i);

  const NclOwnScheme scheme = { g_strdup (name), g_array_new (FALSE, TRUE, sizeof (NclExpr)),
                                g_ptr_array_new_with_free_func ((GDestroyNotify)ncl_syntax_free) };
  g_array_set_size (scheme.next, model->n);
  g_ptr_array_set_size (scheme.formulas, (int)model->n);
  g_array_append_val (model->schemes, scheme);
  return &g_array_index (model->schemes, NclOwnScheme, model->schemes->len - 1);
}

/* Turns x(t) into x, so that the only calls of a variable in a kept formula are its new values. */
static void
drop_present_time (const NclReader *self, NclSyntax *node)
{
  const NclStatement *named = node->op == NCL_OP_CALL ? ncl_reader_find (self, node->name) : NULL;
  NclOp function = NCL_OP_CONST;

  if (named != NULL && named->kind == NCL_STATEMENT_VARIABLE && node->args[0]->op == NCL_OP_INPUT
      && !ncl_op_find_function (node->name, &function)) {
    ncl_syntax_free (node->args[0]);
    node->op = NCL_OP_INPUT;
    node->n_args = node->depth = 0;
  }
  for (guint i = 0; i < node->n_args; i++)
    drop_present_time (self, node->args[i]);
}

static gboolean
read_scheme (NclReader *self, Rest *rest)
{
  const guint length = (guint)strcspn (rest->text, ":=, \t");
  g_autofree char *name = g_strndup (rest->text, length);
  g_autoptr (NclSyntax) formula = NULL;
  const guint start = rest->lexer.token.span.start;

  if (self->model->is_map)
    return ncl_fail (self->error,
                     _ ("a map takes no scheme: its equations already give the next state"));
  if (length == 0 || length > 40 || rest->text[length] != ':'
      || rest->lexer.token.kind != NCL_TOKEN_NAME
      || strncmp (self->code + start, rest->text, length + 1) != 0
      || g_str_equal (name, "reference"))
    return ncl_fail (
        self->error,
        _ ("write a scheme as “#: scheme NAME: x = …”, with a short name other than “reference”"));

  NclOwnScheme *scheme = find_scheme (self->model, name);
  if (self->model->schemes->len > MAX_OWN_SCHEMES)
    return ncl_fail (self->error, _ ("the limit is %d schemes in a model"), MAX_OWN_SCHEMES);

  NclLexer lexer = ncl_lexer_start (self->code, (NclSpan){ start + length + 1, rest->lexer.end });
  const int variable = read_equation (self, &lexer, NCL_CONTEXT_SCHEME,
                                      &g_array_index (scheme->next, NclExpr, 0), &formula);
  if (variable < 0)
    return FALSE;
  drop_present_time (self, formula);
  ncl_syntax_free (scheme->formulas->pdata[variable]);
  scheme->formulas->pdata[variable] = g_steal_pointer (&formula);
  return TRUE;
}

static const struct {
  const char *keyword;
  gboolean (*read) (NclReader *self, Rest *rest);
} annotations[] = {
  { "title", read_title }, { "about", read_about }, { "source", read_source },
  { "label", read_label }, { "range", read_range }, { "vary", read_vary },
  { "box", read_box },     { "start", read_start }, { "phi", read_phi },
  { "panes", read_panes }, { "exact", read_exact }, { "scheme", read_scheme },
};

static gboolean
apply (NclReader *self, const NclStatement *statement)
{
  Rest rest = { .lexer = ncl_lexer_start (self->code, statement->span) };

  for (guint i = 0; i < G_N_ELEMENTS (annotations); i++) {
    if (!ncl_lexer_at_word (&rest.lexer, annotations[i].keyword))
      continue;
    ncl_lexer_next (&rest.lexer);

    const NclSpan span = { rest.lexer.token.span.start, statement->span.end };
    g_autofree char *text =
        g_strndup (self->code + span.start, strcspn (self->code + span.start, "#\n"));
    rest.text = g_strstrip (text);
    if (annotations[i].read (self, &rest))
      return TRUE;
    if (!ncl_error_place (*self->error)->known)
      *ncl_error_place (*self->error) = (NclErrorPlace){ .known = TRUE, .span = span };
    return FALSE;
  }

  g_autofree char *word = ncl_span_quote (self->code, rest.lexer.token.span);
  ncl_reader_warn (self, statement->line, _ ("skipped the unknown annotation “%s”"), word);
  return TRUE;
}

/* A scheme or an exact solution must cover every variable. */
static gboolean
check_complete (NclReader *self)
{
  const NclModel *model = self->model;

  for (guint i = 0; i < model->n; i++) {
    const char *name = model->variables[i].name;
    const NclSpan span = ncl_reader_find (self, name)->span;

    if (model->exact != NULL && model->exact[i] == NCL_NO_EXPR)
      return ncl_fail_at (
          self->error, span,
          _ ("the exact solution has no line for “%s”; add one, or remove the “#: exact” lines"),
          name);
    for (guint k = 0; k < model->schemes->len; k++) {
      const NclOwnScheme *scheme = &g_array_index (model->schemes, NclOwnScheme, k);
      if (scheme->formulas->pdata[i] == NULL)
        return ncl_fail_at (self->error, span, _ ("the scheme “%s” has no line for “%s”"),
                            scheme->name, name);
    }
  }
  return TRUE;
}

gboolean
ncl_reader_apply_annotations (NclReader *self)
{
  for (guint i = 0; i < self->statements->len; i++) {
    const NclStatement *statement = g_ptr_array_index (self->statements, i);

    self->line = statement->line;
    if (statement->kind == NCL_STATEMENT_ANNOTATION && !apply (self, statement))
      return FALSE;
  }
  return check_complete (self);
}
