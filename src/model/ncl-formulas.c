/* Parses formulas once every name is known, and spells each name in them as it was defined. */
#include "ncl-isolate.h"
#include "ncl-name.h"
#include "ncl-reader-private.h"
#include "ncl-symbol.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

/* Whether a name has no subscript, accent or prime. Most pieces that splitting tries are such. */
static gboolean
is_all_letters (const char *name)
{
  while (g_ascii_isalpha (*name))
    name++;
  return *name == '\0';
}

NclStatement *
ncl_reader_find_alike (const NclReader *self, const char *name, gboolean exactly)
{
  NclStatement *found =
      exactly ? g_hash_table_lookup (self->names, name) : ncl_reader_find (self, name);

  if (found != NULL
      || (strlen (name) > 1 && is_all_letters (name) && ncl_name_to_greek (name) == NULL))
    return found;

  g_autofree char *look = ncl_name_look (name);
  return g_hash_table_lookup (self->looks, look);
}

static gboolean
has_argument (const NclWords *self, const char *name, gboolean exactly)
{
  for (guint i = 0; self->arguments != NULL && i < self->arguments->len; i++)
    if ((exactly ? strcmp : g_ascii_strcasecmp) (name, self->arguments->pdata[i]) == 0)
      return TRUE;
  return FALSE;
}

/* Whether an equation counts its steps with this letter. */
static gboolean
is_index (const NclReader *reader, char letter)
{
  return letter != '\0' && strchr (reader->indices, letter) != NULL;
}

static gboolean
counts_steps (const NclWords *self, char letter)
{
  const NclReader *reader = self->reader;

  return reader->model->is_map && !has_argument (self, (const char[]){ letter, '\0' }, FALSE)
         && (is_index (reader, letter) || letter == 't'
             || (letter == 'n' && !g_hash_table_contains (reader->names, "n")));
}

static NclStatement *
find_variable (const NclWords *self, const char *name, gboolean exactly)
{
  NclStatement *found = ncl_reader_find_alike (self->reader, name, exactly);

  return found != NULL && found->kin != NULL && !has_argument (self, name, exactly) ? found : NULL;
}

/* The variable of which a symbol is a derivative or a step, or NULL. */
static NclStatement *
find_marked (const NclWords *self, const char *symbol, gboolean exactly, int *order)
{
  g_autofree char *stem = NULL;
  char letter = '\0';

  if (is_all_letters (symbol))
    return NULL;
  *order = (int)ncl_symbol_order (symbol, &stem);
  if (*order > 0) {
    NclStatement *variable = find_variable (self, stem, exactly);
    return variable != NULL && variable->index == '\0' ? variable : NULL;
  }

  g_autofree char *stepped = ncl_symbol_step (symbol, &letter, order);
  *order += self->reader->shift;
  return stepped != NULL && counts_steps (self, letter) ? find_variable (self, stepped, exactly)
                                                        : NULL;
}

static gboolean
is_step_count (const NclWords *self, const char *name)
{
  return name[0] != '\0' && name[1] == '\0' && is_index (self->reader, name[0])
         && !g_hash_table_contains (self->reader->names, name) && !has_argument (self, name, FALSE)
         && !(self->reader->is_plain && ncl_reader_find (self->reader, name) != NULL);
}

static gboolean
is_independent (const NclWords *self, const char *name)
{
  const char *letter = self->reader->model->independent;

  return letter != NULL && ncl_names_look_alike (name, letter) && !has_argument (self, name, TRUE);
}

/* Word processors paste the built-in letters in italics of their own. */
static const char *
upright (const char *name)
{
  static const char *const letters[][2] = { { "𝑡", "t" }, { "𝑒", "e" }, { "𝜋", "π" } };

  for (guint i = 0; i < G_N_ELEMENTS (letters); i++)
    if (g_str_equal (name, letters[i][0]))
      return letters[i][1];
  return name;
}

static NclWordKind
classify (const NclVocabulary *vocabulary, const char *symbol, gboolean exactly)
{
  const NclWords *self = (const NclWords *)vocabulary;
  const NclStatement *found = ncl_reader_find_alike (self->reader, symbol, exactly);
  int order = 0;

  if (is_independent (self, symbol))
    return NCL_WORD_VALUE;
  if (found != NULL && found->kind == NCL_STATEMENT_FUNCTION
      && !(exactly && has_argument (self, symbol, TRUE)))
    return NCL_WORD_FUNCTION;
  if (has_argument (self, symbol, exactly))
    return found != NULL && found->kin != NULL ? NCL_WORD_VARIABLE : NCL_WORD_VALUE;
  if (found != NULL)
    return found->kind == NCL_STATEMENT_VARIABLE || found->base != NULL ? NCL_WORD_VARIABLE
                                                                        : NCL_WORD_VALUE;
  if (find_marked (self, symbol, exactly, &order) != NULL)
    return NCL_WORD_VARIABLE;
  return ncl_is_builtin_value (upright (symbol), self->context, exactly)
                 || is_step_count (self, symbol)
             ? NCL_WORD_VALUE
             : NCL_WORD_UNKNOWN;
}

NclWords
ncl_reader_words (NclReader *self, const GPtrArray *arguments, NclContext context)
{
  return (
      NclWords){ { .classify = classify, .is_plain = self->is_plain }, self, arguments, context };
}

static void
rename_node (NclSyntax *node, const char *name)
{
  char *copy = g_strdup (name);

  for (guint i = 0; node->op == NCL_OP_INPUT && i < node->n_args; i++)
    ncl_syntax_free (node->args[i]);
  if (node->op == NCL_OP_INPUT)
    node->n_args = node->depth = 0;
  g_free (node->name);
  node->name = copy;
}

/* The variable of a call such as x(n−1) in a map, or NULL. */
static NclStatement *
find_stepped (const NclWords *self, const NclSyntax *call, int *order)
{
  const NclSyntax *time = call->args[0];
  const gboolean is_moved = time->op == NCL_OP_ADD || time->op == NCL_OP_SUB;
  const NclSyntax *letter = is_moved ? time->args[0] : time;
  const double steps = is_moved ? time->args[1]->value : 0;
  NclOp op = NCL_OP_CONST;

  if (call->n_args > 1 || letter->op != NCL_OP_INPUT || strlen (letter->name) != 1
      || !counts_steps (self, letter->name[0]) || ncl_op_find_function (call->name, &op)
      || (is_moved && (time->args[1]->op != NCL_OP_CONST || steps != floor (steps))))
    return NULL;
  *order = (time->op == NCL_OP_SUB ? -1 : 1) * (int)CLAMP (steps, 0, NCL_MAX_VARIABLES + 1)
           + self->reader->shift;
  return find_variable (self, call->name, FALSE);
}

/* Where the equations give step n from step n−1, that n is ahead of the model's time. */
static void
respell_time (const NclWords *self, NclSyntax *node)
{
  rename_node (node, "t");
  if (self->reader->shift == 0)
    return;

  NclSyntax *time = ncl_syntax_copy (node), *steps = ncl_syntax_number (self->reader->shift);
  steps->span = node->span;
  g_clear_pointer (&node->name, g_free);
  node->op = NCL_OP_ADD;
  ncl_syntax_append (node, time);
  ncl_syntax_append (node, steps);
}

/* Whether a t was typed beside another independent variable, and not put there for it. */
static gboolean
is_stray_time (const NclWords *self, const NclSyntax *node)
{
  const NclReader *reader = self->reader;

  return reader->model->independent != NULL && node->op == NCL_OP_INPUT
         && g_strcmp0 (node->name, "t") == 0
         && reader->code[node->span.start] == reader->source->text->str[node->span.start];
}

static gboolean
respell (NclWords *self, NclSyntax *node)
{
  NclReader *reader = self->reader;
  const char *name = node->name;
  const NclStatement *defined = name != NULL ? ncl_reader_find (reader, name) : NULL;
  const gboolean is_open = name != NULL && (defined == NULL || defined->base != NULL)
                           && !has_argument (self, name, FALSE)
                           && !ncl_is_builtin_value (name, self->context, FALSE);
  NclStatement *variable = NULL;
  int order = 0;

  if (is_stray_time (self, node)) {
    ncl_fail_at (reader->error, node->span, _ ("the independent variable is “%s” here, not “t”"),
                 reader->model->independent);
    return FALSE;
  }
  if (node->op == NCL_OP_INPUT && name != NULL
      && (is_step_count (self, name) || is_independent (self, name))) {
    respell_time (self, node);
    return TRUE;
  }
  if (is_open && defined == NULL && node->op == NCL_OP_INPUT && upright (name) != name) {
    rename_node (node, upright (name));
    return TRUE;
  }
  if (node->op == NCL_OP_CALL)
    variable = find_stepped (self, node, &order);
  /* ẋ(t) is ẋ. */
  if (variable == NULL && is_open
      && (node->op == NCL_OP_INPUT
          || (node->n_args == 1 && g_strcmp0 (node->args[0]->name, "t") == 0
              && node->args[0]->op == NCL_OP_INPUT)))
    variable = find_marked (self, name, FALSE, &order);
  if (variable != NULL) {
    const char *spelled = ncl_reader_name_order (reader, variable, order, node->span);

    node->op = NCL_OP_INPUT;
    rename_node (node, spelled != NULL ? spelled : name);
    return spelled != NULL;
  }

  const NclStatement *alike = is_open ? ncl_reader_find_alike (reader, name, TRUE) : NULL;
  if (alike != NULL && !(node->op == NCL_OP_CALL && ncl_is_builtin_function (name)))
    rename_node (node, alike->name);
  for (guint i = 0; i < node->n_args; i++)
    if (!respell (self, node->args[i]))
      return FALSE;
  return TRUE;
}

static NclSyntax *
parse (NclReader *self, NclSpan span, const GPtrArray *arguments, NclContext context)
{
  NclWords words = ncl_reader_words (self, arguments, context);
  NclLexer lexer = ncl_lexer_start (self->code, span);
  g_autoptr (NclSyntax) formula = ncl_parse_printed (&lexer, &words.base, self->error);

  self->met_print |= words.base.met_print;
  self->modulus = words.base.modulus;
  if (words.base.doubtful_bar.end > 0)
    ncl_reader_warn (self, ncl_source_map_line (self->source, words.base.doubtful_bar.start),
                     _ ("“|” is read as “or” here; for an absolute value write abs(…)"));
  return formula != NULL && respell (&words, formula) ? g_steal_pointer (&formula) : NULL;
}

NclSyntax *
ncl_reader_parse (NclReader *self, NclSpan span, NclContext context)
{
  return parse (self, span, NULL, context);
}

char *
ncl_reader_take_name (NclReader *self, NclLexer *lexer)
{
  NclWords words = ncl_reader_words (self, NULL, NCL_CONTEXT_EQUATION);
  char *symbol = ncl_symbol_take (lexer);
  int order = 0;
  NclStatement *variable = symbol != NULL ? find_marked (&words, symbol, FALSE, &order) : NULL;
  const NclStatement *found = symbol != NULL ? ncl_reader_find_alike (self, symbol, FALSE) : NULL;

  if (found == NULL && variable != NULL)
    found = ncl_statement_kin (variable, order);
  if (found == NULL)
    return symbol;
  g_free (symbol);
  return g_strdup (found->name);
}

static const char *
find_spelling (const NclSyntax *node, const char *name, int (*compare) (const char *, const char *))
{
  const char *found =
      node->op == NCL_OP_INPUT && compare (node->name, name) == 0 ? node->name : NULL;

  for (guint i = 0; i < node->n_args && found == NULL; i++)
    found = find_spelling (node->args[i], name, compare);
  return found;
}

/* In f(V)=v^2 the v is the argument, as in XPPAUT, even if the model has a variable v. Only a body
 * that also has the argument's own spelling can mean two things by the two. */
static void
respell_arguments (const NclStatement *function)
{
  GPtrArray *arguments = function->arguments;

  for (guint i = 0; i < arguments->len; i++) {
    const char *used = find_spelling (function->formula, arguments->pdata[i], g_ascii_strcasecmp);

    if (used != NULL && find_spelling (function->formula, arguments->pdata[i], strcmp) == NULL
        && !g_ptr_array_find_with_equal_func (arguments, used, g_str_equal, NULL)) {
      g_free (arguments->pdata[i]);
      arguments->pdata[i] = g_strdup (used);
    }
  }
}

static gboolean
has_unknown_name (const NclWords *words, const NclSyntax *node)
{
  for (guint i = 0; i < node->n_args; i++)
    if (has_unknown_name (words, node->args[i]))
      return TRUE;
  return node->op == NCL_OP_INPUT && !g_str_equal (node->name, "e")
         && classify (&words->base, node->name, FALSE) == NCL_WORD_UNKNOWN;
}

/* After θ' = ω, a book's “mod 2π” is about θ, and must not be taken of the rate. */
static gboolean
check_modulus (NclReader *self, const NclStatement *variable)
{
  if (self->modulus.end == 0 || (self->model->is_map && variable->left.end == 0))
    return TRUE;
  return ncl_fail_at (self->error, self->modulus,
                      _ ("a closing “mod” is for the next value of a map; here leave it out, or "
                         "write mod(a,b)"));
}

static gboolean
read_equation (NclReader *self, NclStatement *variable)
{
  const char *highest = ncl_statement_kin (variable, variable->order)->name;

  if (!check_modulus (self, variable))
    return FALSE;
  if (variable->left.end == 0 && find_spelling (variable->formula, highest, strcmp) == NULL)
    return TRUE;

  NclSyntax *left = variable->left.end > 0
                        ? parse (self, variable->left, NULL, NCL_CONTEXT_EQUATION)
                        : ncl_syntax_name (highest);
  if (left == NULL)
    return FALSE;
  if (variable->left.end == 0)
    left->span = variable->span;

  /* Until m is defined, mx'' hides the derivative. Resolving the sides will ask for it. */
  const NclWords words = ncl_reader_words (self, NULL, NCL_CONTEXT_EQUATION);
  if (find_spelling (left, highest, strcmp) == NULL
      && find_spelling (variable->formula, highest, strcmp) == NULL
      && (has_unknown_name (&words, left) || has_unknown_name (&words, variable->formula))) {
    variable->formula = ncl_syntax_new (NCL_OP_SUB, left, variable->formula);
    return TRUE;
  }
  variable->formula =
      ncl_isolate (left, g_steal_pointer (&variable->formula), highest, self->error);
  return variable->formula != NULL;
}

gboolean
ncl_reader_read_formulas (NclReader *self)
{
  for (guint i = 0; i < self->statements->len; i++) {
    NclStatement *statement = self->statements->pdata[i];
    const gboolean had_print = self->met_print;

    if (statement->kind > NCL_STATEMENT_AUX || statement->formula != NULL)
      continue;
    statement->formula = parse (self, statement->right, statement->arguments, NCL_CONTEXT_EQUATION);
    if (statement->formula == NULL
        || (statement->kind == NCL_STATEMENT_VARIABLE && !read_equation (self, statement)))
      return FALSE;
    if (statement->kind == NCL_STATEMENT_FUNCTION)
      respell_arguments (statement);
    /* Saving writes over a parameter's formula, which must not change how the rest is read. */
    if (ncl_statement_is_parameter (statement))
      self->met_print = had_print;
  }
  return TRUE;
}
