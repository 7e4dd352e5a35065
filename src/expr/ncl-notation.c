#include "ncl-notation.h"

#include "ncl-functions.h"
#include "ncl-name.h"
#include "ncl-number.h"

#include <string.h>

#define SHOWN_DIGITS 7

static void write_into (NclNotation *row, const NclSyntax *node, NclBinding least,
                        const NclNaming *labels);

NclNotation *
ncl_notation_add (NclNotation *parent, NclNotationKind kind, const char *text)
{
  NclNotation *self = g_new (NclNotation, 1);

  *self = (NclNotation){
    .kind = kind,
    .text = g_strdup (text),
    .parts = g_ptr_array_new_with_free_func ((GDestroyNotify)ncl_notation_free),
    .role = NCL_ROLE_PLAIN,
  };
  if (parent != NULL)
    g_ptr_array_add (parent->parts, self);
  return self;
}

void
ncl_notation_free (NclNotation *self)
{
  g_free (self->text);
  g_free (self->subscript);
  g_free (self->name);
  g_ptr_array_unref (self->parts);
  g_free (self);
}

static void
add_row (NclNotation *parent, const NclSyntax *node, NclBinding least, const NclNaming *labels)
{
  write_into (ncl_notation_add (parent, NCL_NOTATION_ROW, NULL), node, least, labels);
}

static void
add_name (NclNotation *row, const char *name, const NclNaming *labels)
{
  gsize length = strlen (name);

  while (length > 1 && name[length - 1] == '\'')
    length--;

  g_autofree char *bare = g_strndup (name, length);
  const char *label = labels != NULL ? labels->find (labels->data, bare) : bare;
  NclNotation *leaf = ncl_notation_add (row, NCL_NOTATION_NAME, NULL);

  leaf->name = g_strdup (label);
  leaf->is_exact = labels == NULL || label != bare;
  ncl_name_split (label, &leaf->text, &leaf->subscript);
  for (; name[length] != '\0'; length++)
    ncl_notation_add (row, NCL_NOTATION_WORD, "′");
}

static void
add_number (NclNotation *row, double value)
{
  NclNumberText number = ncl_number_plain (value, SHOWN_DIGITS);
  char *exponent = strchr (number.text, 'e');

  if (exponent == NULL) {
    ncl_notation_add (row, NCL_NOTATION_WORD, number.text);
    return;
  }
  *exponent = '\0';
  if (!g_str_equal (number.text, "1")) {
    ncl_notation_add (row, NCL_NOTATION_WORD, number.text);
    ncl_notation_add (row, NCL_NOTATION_WORD, "·");
  }

  NclNotation *power = ncl_notation_add (row, NCL_NOTATION_POWER, NULL);
  ncl_notation_add (power, NCL_NOTATION_WORD, "10");
  ncl_notation_add (power, NCL_NOTATION_WORD,
                    ncl_number_pretty (g_ascii_strtod (exponent + 1, NULL), 4).text);
}

static gboolean
is_small (const NclSyntax *node)
{
  for (guint i = 0; i < node->n_args; i++)
    if (!is_small (node->args[i]))
      return FALSE;
  return node->depth <= 3 && node->op != NCL_OP_DIV && node->op != NCL_OP_CALL
         && node->op != NCL_OP_POW;
}

/* Bars inside bars could be paired in another way, as in |a|b|c|. */
static gboolean
has_bars (const NclSyntax *node)
{
  for (guint i = 0; i < node->n_args; i++)
    if (has_bars (node->args[i]))
      return TRUE;
  return node->op == NCL_OP_CALL && g_ascii_strcasecmp (node->name, "abs") == 0;
}

static void
add_call (NclNotation *row, const NclSyntax *call, const NclNaming *labels)
{
  NclOp op = NCL_OP_CALL;
  const gboolean builtin =
      ncl_op_find_function (call->name, &op) && call->n_args == ncl_op_arity (op);

  if (builtin && (op == NCL_OP_SQRT || (op == NCL_OP_ABS && !has_bars (call->args[0])))) {
    add_row (
        ncl_notation_add (row, op == NCL_OP_SQRT ? NCL_NOTATION_ROOT : NCL_NOTATION_BARS, NULL),
        call->args[0], NCL_BINDS_LOGIC, labels);
    return;
  }
  if (builtin && op == NCL_OP_EXP && is_small (call->args[0])) {
    NclNotation *power = ncl_notation_add (row, NCL_NOTATION_POWER, NULL);
    ncl_notation_add (power, NCL_NOTATION_WORD, "e");
    add_row (power, call->args[0], NCL_BINDS_LOGIC, labels);
    return;
  }
  if (builtin)
    ncl_notation_add (row, NCL_NOTATION_WORD, op == NCL_OP_POW ? "pow" : ncl_op_name (op));
  else if (ncl_function_is_composed (call->name) && strchr (call->name, '_') == NULL)
    ncl_notation_add (row, NCL_NOTATION_WORD, call->name);
  else
    add_name (row, call->name, labels);

  NclNotation *inside = ncl_notation_add (ncl_notation_add (row, NCL_NOTATION_BRACKETS, NULL),
                                          NCL_NOTATION_ROW, NULL);
  for (guint i = 0; i < call->n_args; i++) {
    if (i > 0)
      ncl_notation_add (inside, NCL_NOTATION_WORD, ", ");
    write_into (inside, call->args[i], NCL_BINDS_LOGIC, labels);
  }
}

static const NclSyntax *
edge_of (const NclSyntax *node, guint side)
{
  while (node->op == NCL_OP_MUL || (node->op == NCL_OP_POW && side == 0))
    node = node->args[side];
  return node;
}

/* The right operand of a sum or product is bracketed if it begins with a minus sign. */
static NclBinding
right_binding (const NclSyntax *node)
{
  return edge_of (node->args[1], 0)->op == NCL_OP_NEG ? NCL_BINDS_ATOM : NCL_BINDS_PRODUCT;
}

static void
add_product (NclNotation *row, const NclSyntax *node, const NclNaming *labels)
{
  const NclSyntax *before = edge_of (node->args[0], 1), *after = edge_of (node->args[1], 0);
  /* Without a sign, 2·3 would read as 23, and 2·½ as a mixed number. */
  const gboolean needs_sign =
      after->op == NCL_OP_CONST || (before->op == NCL_OP_CONST && after->op == NCL_OP_DIV);

  write_into (row, node->args[0], NCL_BINDS_SIGN, labels);
  ncl_notation_add (row, NCL_NOTATION_WORD, needs_sign ? "·" : "");
  write_into (row, node->args[1], right_binding (node), labels);
}

static const char *
sign_of (NclOp op)
{
  static const char *const signs[NCL_N_OPS] = {
    [NCL_OP_NEG] = "−", [NCL_OP_SUB] = "−", [NCL_OP_LE] = "≤",
    [NCL_OP_GE] = "≥",  [NCL_OP_EQ] = "=",  [NCL_OP_NE] = "≠",
    [NCL_OP_AND] = "∧", [NCL_OP_OR] = "∨",  [NCL_OP_NOT] = "¬",
  };

  return signs[op] != NULL ? signs[op] : ncl_op_name (op);
}

/* Whether an atom may be shown with an exponent of its own, as eˣ and 10⁻⁷ are. */
static gboolean
may_be_raised (const NclSyntax *node)
{
  return node->op == NCL_OP_CALL
         || (node->op == NCL_OP_CONST
             && strchr (ncl_number_plain (node->value, SHOWN_DIGITS).text, 'e') != NULL);
}

static void
add_operation (NclNotation *row, const NclSyntax *node, const NclNaming *labels)
{
  static const char *const words[] = { "if", "then", "else" };
  const NclBinding binding = ncl_syntax_binding (node);
  NclNotation *stack = NULL;

  switch (node->op) {
  case NCL_OP_MUL:
    add_product (row, node, labels);
    break;
  case NCL_OP_DIV:
  case NCL_OP_POW:
    stack = ncl_notation_add (
        row, node->op == NCL_OP_DIV ? NCL_NOTATION_FRACTION : NCL_NOTATION_POWER, NULL);
    if (node->op == NCL_OP_POW && may_be_raised (node->args[0]))
      add_row (ncl_notation_add (stack, NCL_NOTATION_BRACKETS, NULL), node->args[0],
               NCL_BINDS_LOGIC, labels);
    else
      add_row (stack, node->args[0], node->op == NCL_OP_DIV ? NCL_BINDS_LOGIC : NCL_BINDS_ATOM,
               labels);
    add_row (stack, node->args[1], NCL_BINDS_LOGIC, labels);
    break;
  case NCL_OP_NEG:
  case NCL_OP_NOT:
    ncl_notation_add (row, NCL_NOTATION_WORD, sign_of (node->op));
    write_into (row, node->args[0], NCL_BINDS_PRODUCT, labels);
    break;
  case NCL_OP_SELECT:
    for (guint i = 0; i < G_N_ELEMENTS (words); i++) {
      ncl_notation_add (row, NCL_NOTATION_OPERATOR, words[i]);
      write_into (row, node->args[i], i == 1 ? NCL_BINDS_COMPARISON : NCL_BINDS_LOGIC, labels);
    }
    break;
  default:
    write_into (row, node->args[0], binding == NCL_BINDS_SUM ? binding : binding + 1, labels);
    ncl_notation_add (row, NCL_NOTATION_OPERATOR, sign_of (node->op));
    write_into (row, node->args[1], binding == NCL_BINDS_SUM ? right_binding (node) : binding + 1,
                labels);
  }
}

static void
write_into (NclNotation *row, const NclSyntax *node, NclBinding least, const NclNaming *labels)
{
  const guint first = row->parts->len;

  if ((node->op == NCL_OP_SELECT ? NCL_BINDS_LOGIC : ncl_syntax_binding (node)) < least)
    add_row (ncl_notation_add (row, NCL_NOTATION_BRACKETS, NULL), node, NCL_BINDS_LOGIC, labels);
  else if (node->op == NCL_OP_CONST)
    add_number (row, node->value);
  else if (node->op == NCL_OP_INPUT)
    add_name (row, node->name, labels);
  else if (node->op == NCL_OP_CALL)
    add_call (row, node, labels);
  else
    add_operation (row, node, labels);
  for (guint i = first; i < row->parts->len && node->role != NCL_ROLE_PLAIN; i++)
    ((NclNotation *)row->parts->pdata[i])->role = node->role;
}

NclNotation *
ncl_notation_equation (const NclSyntax *left, const NclSyntax *right, const NclNaming *labels)
{
  NclNotation *row = ncl_notation_add (NULL, NCL_NOTATION_ROW, NULL);

  add_row (row, left, NCL_BINDS_LOGIC, labels);
  ncl_notation_add (row, NCL_NOTATION_OPERATOR, "=");
  write_into (row, right, NCL_BINDS_LOGIC, labels);
  return row;
}
