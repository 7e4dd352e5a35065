/* The equations that are shown for a model or a scheme. */
#include "ncl-name.h"
#include "ncl-price-words.h"
#include "ncl-symbol.h"
#include "ncl-typeset.h"

#include <glib/gi18n.h>
#include <string.h>

/* Beyond these a formula is no longer read but scrolled past. */
#define MAX_EQUATIONS 24
#define MAX_NODES 400
/* So many variables would push the sliders out of sight, so only the first few are listed. */
#define MANY_VARIABLES 12
#define FIRST_FEW 4

/* Counts nodes, each weighing more the deeper it is stacked, as stacked parts are measured again.
 */
static double
weigh (const NclSyntax *node, double weight)
{
  double sum = weight;

  for (guint i = 0; i < node->n_args; i++)
    sum += weigh (node->args[i],
                  node->op == NCL_OP_DIV || node->op == NCL_OP_POW ? weight + 0.25 : weight);
  return sum;
}

static void
add_equation (GPtrArray *equations, const NclSyntax *left, const NclSyntax *right,
              const NclNaming *labels)
{
  g_autoptr (NclSyntax) ellipsis = ncl_syntax_name ("…");

  if (equations->len == MAX_EQUATIONS)
    left = right = ellipsis;
  if (equations->len <= MAX_EQUATIONS)
    g_ptr_array_add (
        equations,
        ncl_notation_equation (left, weigh (right, 1) <= MAX_NODES ? right : ellipsis, labels));
}

/* Gives a map's variables the index n, whether they were typed as x or as x(t). */
static void
add_indices (const NclModel *model, NclSyntax *node)
{
  NclOp op = NCL_OP_CALL;
  const gboolean is_name = node->op == NCL_OP_INPUT
                           || (node->op == NCL_OP_CALL && !ncl_op_find_function (node->name, &op));
  const int variable = is_name ? ncl_model_find_variable (model, node->name) : -1;

  for (guint i = 0; i < node->n_args; i++)
    if (variable < 0)
      add_indices (model, node->args[i]);
    else
      ncl_syntax_free (node->args[i]);
  if (variable < 0)
    return;
  g_free (node->name);
  node->name = ncl_name_indexed (model->variables[variable].label, "n");
  node->op = NCL_OP_INPUT;
  node->n_args = 0;
}

static void
insert_word (NclNotation *row, int place, const char *text)
{
  const NclNotation word = { .kind = NCL_NOTATION_OPERATOR,
                             .text = g_strdup (text),
                             .parts = g_ptr_array_new () };

  g_ptr_array_insert (row->parts, place, g_memdup2 (&word, sizeof word));
}

/* Returns the row, or NULL if there are too many to show it. */
static NclNotation *
add_clause (GPtrArray *equations, const char *word, const NclSyntax *left, const NclSyntax *right,
            const NclNaming *labels)
{
  add_equation (equations, left, right, labels);
  if (equations->len > MAX_EQUATIONS)
    return NULL;

  NclNotation *row = equations->pdata[equations->len - 1];
  insert_word (row->parts->pdata[0], 0, word);
  return row;
}

static void
add_event (GPtrArray *equations, const NclEvent *event, const NclNaming *labels)
{
  g_autoptr (NclSyntax) zero = ncl_syntax_number (0), ellipsis = ncl_syntax_name ("…");
  /* Translators: an event reads "when v − 1 = 0 rising", and on the next line "set v = 0" */
  NclNotation *row =
      add_clause (equations, _ ("when"),
                  weigh (event->formula, 1) <= MAX_NODES ? event->formula : ellipsis, zero, labels);

  if (row != NULL && event->direction != 0)
    insert_word (row, -1, event->direction > 0 ? _ ("rising") : _ ("falling"));
  for (guint k = 0; k < event->assignments->len; k++)
    add_clause (equations, _ ("set"), g_array_index (event->assignments, NclDefinition, k).left,
                g_array_index (event->assignments, NclDefinition, k).right, labels);
}

static gboolean
is_primed (const NclModel *model, guint variable)
{
  return variable < model->n && model->variables[variable].order > 0
         && strstr (model->variables[variable].label, "′") != NULL;
}

/* The left side of a variable's equation. Free with g_free(). */
static char *
name_left_side (const NclModel *model, guint variable)
{
  const guint order = is_primed (model, variable) ? model->variables[variable].order : 0;

  return model->is_map ? ncl_name_indexed (model->variables[variable].label, "n+1")
                       : ncl_symbol_derivative (model->variables[variable - order].name, order + 1);
}

GPtrArray *
ncl_equations_of_model (const NclModel *model)
{
  GPtrArray *equations = g_ptr_array_new_with_free_func ((GDestroyNotify)ncl_notation_free);
  const NclNaming labels = ncl_word_naming (model);
  g_autoptr (NclSyntax) ellipsis = ncl_syntax_name ("…");
  const guint listed = model->n > MANY_VARIABLES ? FIRST_FEW : model->n;

  for (guint i = 0; i < listed; i++) {
    /* It would read θ′ = θ′. */
    if (is_primed (model, i + 1))
      continue;

    g_autofree char *name = name_left_side (model, i);
    g_autoptr (NclSyntax) left = ncl_syntax_name (name),
                          right = ncl_syntax_copy (model->variables[i].formula);

    if (model->is_map)
      add_indices (model, right);
    add_equation (equations, left, right, &labels);
  }
  if (listed < model->n)
    add_equation (equations, ellipsis, ellipsis, NULL);
  for (guint k = 0; k < model->definitions->len; k++)
    add_equation (equations, g_array_index (model->definitions, NclDefinition, k).left,
                  g_array_index (model->definitions, NclDefinition, k).right, &labels);
  for (guint k = 0; k < model->events->len; k++)
    add_event (equations, &g_array_index (model->events, NclEvent, k), &labels);
  return equations;
}

void
ncl_equations_add_invariants (GPtrArray *equations, const NclInvariants *invariants)
{
  const NclNaming labels = ncl_word_naming (invariants->model);

  for (guint k = 0; k < MIN (invariants->list->len, FIRST_FEW); k++) {
    const NclInvariant *invariant = ncl_invariants_get (invariants, k);
    g_autoptr (NclSyntax) formula = ncl_invariant_formula (invariants, k, FALSE),
                          other = invariant->name != NULL ? ncl_syntax_name (invariant->name)
                                                          : ncl_syntax_number (ncl_number_round (
                                                              invariant->level, NCL_TOTAL_DIGITS));

    /* Translators: under the equations, as in "conserved S + I + R = 1000" */
    add_clause (equations, _ ("conserved"), invariant->name != NULL ? other : formula,
                invariant->name != NULL ? formula : other, &labels);
  }
}

GPtrArray *
ncl_equations_of_lines (const GArray *lines)
{
  GPtrArray *equations = g_ptr_array_new_with_free_func ((GDestroyNotify)ncl_notation_free);

  for (guint k = 0; k < lines->len; k++)
    add_equation (equations, g_array_index (lines, NclDefinition, k).left,
                  g_array_index (lines, NclDefinition, k).right, NULL);
  return equations;
}

char *
ncl_formula_of_pane (const NclResults *results, guint pane)
{
  const NclSide *side = &results->panes[pane];
  g_autoptr (GArray) lines = ncl_map_describe (side->map, side->values, results->scopes[0].box);
  g_autoptr (GPtrArray) equations = ncl_equations_of_lines (lines);

  return ncl_notation_to_text (equations);
}
