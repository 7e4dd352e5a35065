#include "ncl-script-body.h"

#include "ncl-error.h"
#include "ncl-number.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

/* A longer part gets a line of its own, which also keeps brackets within the languages' limits. */
#define LONGEST_PART 60

typedef enum { BINDS_SUM, BINDS_PRODUCT, BINDS_SIGN, BINDS_POWER, BINDS_ATOM } Binding;

typedef struct {
  char *text;
  char *test; /* a comparison without its conversion to a number, or NULL */
  Binding binding;
  guint uses;
  gboolean constant;
  double value; /* if it is constant */
} Part;

typedef struct {
  const NclScriptScope *scope;
  Part *parts; /* by node */
  GString *code;
  guint n_working;
} Writer;

static char *
operand (const Writer *self, NclExpr expr, Binding least)
{
  const Part *part = &self->parts[expr];

  return g_strdup_printf (part->binding < least ? "(%s)" : "%s", part->text);
}

/* Brackets stay around a right operand of equal rank, so that rounding is as in Nullcline. */
static char *
infix (const Writer *self, const NclNode *node, const char *sign, Binding binding)
{
  g_autofree char *left = operand (self, node->args[0], binding);
  g_autofree char *right = operand (self, node->args[1], binding + 1);

  return g_strdup_printf ("%s %s %s", left, sign, right);
}

static void
write_power (const Writer *self, const NclNode *node, Part *part)
{
  const NclLanguage *language = self->scope->language;
  const NclNode exponent = ncl_graph_node (self->scope->graph, node->args[1]);
  g_autofree char *left = operand (self, node->args[0], BINDS_ATOM);
  g_autofree char *right = operand (self, node->args[1], BINDS_ATOM);
  g_autofree char *power = g_strconcat (left, language->power, right, NULL);

  if (language->to_real == NULL
      || (exponent.op == NCL_OP_CONST && exponent.value == floor (exponent.value))) {
    part->text = g_steal_pointer (&power);
    part->binding = BINDS_POWER;
  } else {
    part->text = ncl_language_fill (language->to_real, power, NULL, NULL);
  }
}

static void
write_call (const Writer *self, const NclNode *node, Part *part)
{
  const Part *first = &self->parts[node->args[0]];

  part->text = ncl_language_fill (self->scope->language->calls[node->op],
                                  node->op == NCL_OP_SELECT && first->test != NULL ? first->test
                                                                                   : first->text,
                                  self->parts[node->args[1]].text, self->parts[node->args[2]].text);
}

static void
evaluate (const Writer *self, const NclNode *node, Part *part)
{
  const Part *a = &self->parts[node->args[0]], *b = &self->parts[node->args[1]],
             *c = &self->parts[node->args[2]];

  part->constant = node->op == NCL_OP_CONST
                   || (node->op != NCL_OP_INPUT && a->constant && b->constant && c->constant);
  if (part->constant)
    part->value = node->op == NCL_OP_CONST ? node->value
                                           : ncl_op_apply (node->op, a->value, b->value, c->value);
}

/* Returns FALSE if the language has no such operation. */
static gboolean
write_part (const Writer *self, const NclNode *node, Part *part)
{
  const NclLanguage *language = self->scope->language;

  part->binding = BINDS_ATOM;
  evaluate (self, node, part);
  /* Python raises an error on 1/0 between plain numbers. */
  if (ncl_op_arity (node->op) == 0 || (part->constant && !isfinite (part->value))) {
    part->text = g_strdup (part->constant ? ncl_number_exact (part->value).text
                                          : self->scope->slots[node->slot]);
    part->binding = part->text[0] == '-' ? BINDS_SIGN : BINDS_ATOM;
  } else if (node->op == NCL_OP_NEG) {
    g_autofree char *inner = operand (self, node->args[0], BINDS_POWER);

    part->text = g_strconcat ("-", inner, NULL);
    part->binding = BINDS_SIGN;
  } else if (node->op >= NCL_OP_ADD && node->op <= NCL_OP_DIV) {
    part->binding = node->op <= NCL_OP_SUB ? BINDS_SUM : BINDS_PRODUCT;
    part->text = infix (self, node, ncl_op_name (node->op), part->binding);
  } else if (node->op == NCL_OP_POW) {
    write_power (self, node, part);
  } else if (ncl_op_is_comparison (node->op)) {
    part->test = infix (
        self, node, node->op == NCL_OP_NE ? language->unequal : ncl_op_name (node->op), BINDS_SUM);
    part->text = ncl_language_fill (language->to_number, part->test, NULL, NULL);
  } else if (language->calls[node->op] != NULL) {
    write_call (self, node, part);
  }
  return part->text != NULL;
}

static void
assign (const Writer *self, const char *target, const Part *part)
{
  const NclLanguage *language = self->scope->language;

  g_string_append_printf (self->code, "%s%s = %s%s\n", language->indent, target, part->text,
                          language->end);
}

static void
clear_part (Part *part)
{
  g_clear_pointer (&part->text, g_free);
  g_clear_pointer (&part->test, g_free);
}

static void
set_aside (Writer *self, const char *wanted, Part *part)
{
  g_autofree char *working = wanted == NULL ? g_strdup_printf ("w%u", ++self->n_working) : NULL;
  const char *name = ncl_language_claim (self->scope->taken, wanted != NULL ? wanted : working);

  assign (self, name, part);
  clear_part (part);
  part->text = g_strdup (name);
  part->binding = BINDS_ATOM;
}

static gboolean
write_parts (Writer *self, const GArray *order, GError **error)
{
  const NclScriptScope *scope = self->scope;

  for (guint k = 0; k < order->len; k++) {
    const NclNode node = ncl_graph_node (scope->graph, g_array_index (order, NclExpr, k));

    for (guint i = 0; i < ncl_op_arity (node.op); i++)
      self->parts[node.args[i]].uses++;
  }
  for (guint k = 0; k < order->len; k++) {
    const NclExpr expr = g_array_index (order, NclExpr, k);
    const NclNode node = ncl_graph_node (scope->graph, expr);
    const char *wanted = g_hash_table_lookup (scope->named, GUINT_TO_POINTER (expr));
    Part *part = &self->parts[expr];

    if (!write_part (self, &node, part))
      return ncl_fail (error, _ ("%s has no function like “%s” built in"), scope->language->title,
                       ncl_op_name (node.op));
    if (ncl_op_arity (node.op) > 0 && part->uses > 0
        && (wanted != NULL || part->uses > 1 || strlen (part->text) > LONGEST_PART))
      set_aside (self, wanted, part);
  }
  return TRUE;
}

char *
ncl_script_body (const NclScriptScope *scope, const NclExpr *roots, const char *const *targets,
                 guint count, GError **error)
{
  g_autoptr (GArray) order = ncl_graph_reach (scope->graph, roots, count);
  g_autofree Part *parts = g_new0 (Part, ncl_graph_size (scope->graph));
  Writer self = { scope, parts, g_string_new (NULL), 0 };
  const gboolean written = write_parts (&self, order, error);

  for (guint k = 0; k < count && written; k++)
    assign (&self, targets[k], &parts[roots[k]]);
  for (guint k = 0; k < order->len; k++)
    clear_part (&parts[g_array_index (order, NclExpr, k)]);
  return g_string_free (self.code, !written);
}
