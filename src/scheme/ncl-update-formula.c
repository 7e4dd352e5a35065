/* Writes out the update formula of a map. */
#include "ncl-enclosure.h"
#include "ncl-name.h"
#include "ncl-parser.h"
#include "ncl-scheme-private.h"

#include <string.h>

/* More operations than fit on a screen. */
#define MAX_SHOWN 200

static NclSyntax *
fill_pattern (NclSyntax *node, NclSyntax *const *parts)
{
  if (node->op == NCL_OP_INPUT && strlen (node->name) == 1
      && strchr ("ABC", node->name[0]) != NULL) {
    NclSyntax *part = ncl_syntax_copy (parts[node->name[0] - 'A']);
    ncl_syntax_free (node);
    return part;
  }
  for (guint i = 0; i < node->n_args; i++)
    node->args[i] = fill_pattern (node->args[i], parts);
  return node;
}

void
ncl_update_formula_define (NclUpdateFormula *self, NclSyntax *left, NclSyntax *right)
{
  g_array_append_vals (self->lines, &(NclDefinition){ left, right }, 1);
}

void
ncl_update_formula_add (NclUpdateFormula *self, NclSyntax *left, const char *pattern, NclSyntax *a,
                        NclSyntax *b, NclSyntax *c)
{
  NclLexer lexer = ncl_lexer_start (pattern, (NclSpan){ 0, (guint)strlen (pattern) });

  ncl_update_formula_define (
      self, left, fill_pattern (ncl_parse_formula (&lexer, NULL), (NclSyntax *[]){ a, b, c }));
  ncl_syntax_free (a);
  ncl_syntax_free (b);
  ncl_syntax_free (c);
}

NclSyntax *
ncl_update_formula_variable (const NclUpdateFormula *self, guint variable, const char *index)
{
  g_autofree char *name = ncl_name_indexed (self->map->model->variables[variable].label, index);

  return ncl_syntax_name (name);
}

void
ncl_update_formula_add_step (NclUpdateFormula *self, guint variable, const char *pattern,
                             NclSyntax *b, NclSyntax *c)
{
  ncl_update_formula_add (self, ncl_update_formula_variable (self, variable, "n+1"), pattern,
                          ncl_update_formula_variable (self, variable, "n"), b, c);
}

NclSyntax *
ncl_update_formula_state (const NclUpdateFormula *self, const char *index)
{
  const NclModel *model = self->map->model;
  g_autofree char *name = ncl_name_indexed (model->n > 1 ? "X" : model->variables[0].label, index);

  return ncl_syntax_name (name);
}

NclSyntax *
ncl_update_formula_letter (const NclUpdateFormula *self, const char *letter, guint variable,
                           NclRole role)
{
  const NclModel *model = self->map->model;
  const char *index = model->variables[variable].label;
  g_autofree char *name = model->n > 1 ? ncl_name_indexed (letter, index) : g_strdup (letter);
  NclSyntax *node = ncl_syntax_name (name);

  node->role = role;
  return node;
}

NclSyntax *
ncl_update_formula_expression (const NclUpdateFormula *self, NclExpr expr)
{
  return ncl_syntax_from_graph (self->graph, expr, (const char *const *)self->names->pdata,
                                MAX_SHOWN);
}

void
ncl_update_formula_rename (NclUpdateFormula *self, guint variable, const char *index)
{
  g_free (self->names->pdata[variable]);
  self->names->pdata[variable] =
      ncl_name_indexed (self->map->model->variables[variable].label, index);
}

/* The range of an expression over the box, at all times. */
static NclInterval
bound (const NclModel *model, const NclGraph *graph, NclExpr expr, const double *values,
       const NclRange *box)
{
  g_autoptr (NclEnclosure) enclosure =
      ncl_enclosure_new (&(NclProgramSpec){ .graph = graph,
                                            .outputs = &expr,
                                            .n_outputs = 1,
                                            .values = values,
                                            .n_inputs = model->n + 1 });
  NclInterval in[NCL_MAX_ORDER], out;

  for (guint i = 0; i < model->n; i++)
    in[i] = (NclInterval){ box[i].lo, box[i].hi, FALSE };
  in[model->n] = (NclInterval){ model->t0, G_MAXDOUBLE, FALSE };
  ncl_enclosure_evaluate (enclosure, in, &out);
  return out;
}

static gboolean
has_factor (const NclGraph *graph, NclTerm term, const double *values)
{
  return term.cofactor != NCL_NO_EXPR && ncl_graph_evaluate (graph, term.holds, values) != 0;
}

static void
add_split_line (NclUpdateFormula *self, const char *letter, guint variable, NclExpr sum,
                NclRole role)
{
  NclSyntax *right = ncl_update_formula_expression (self, sum);

  right->role = role;
  ncl_update_formula_define (self, ncl_update_formula_letter (self, letter, variable, role), right);
}

void
ncl_update_formula_add_split (NclUpdateFormula *self, guint variable, const GArray *terms)
{
  NclGraph *g = self->graph;
  NclExpr gains = NCL_ZERO, losses = NCL_ZERO;

  for (guint i = 0; i < terms->len; i++) {
    const NclTerm term = g_array_index (terms, NclTerm, i);
    const NclOp sign = term.negative ? NCL_OP_SUB : NCL_OP_ADD,
                opposite = term.negative ? NCL_OP_ADD : NCL_OP_SUB;
    const gboolean splits = has_factor (g, term, self->values);
    const NclExpr cofactor = splits ? ncl_binary (g, sign, NCL_ZERO, term.cofactor) : NCL_ONE;
    const NclInterval range = bound (self->map->model, g, cofactor, self->values, self->box);

    if (range.hi <= 0 && (range.lo < 0 || term.negative)) {
      losses = ncl_binary (g, opposite, losses, term.cofactor);
    } else if (range.lo >= 0) {
      gains = ncl_binary (g, sign, gains, term.size);
    } else {
      gains = ncl_add (
          g, gains,
          ncl_mul (g, ncl_input (g, variable), ncl_binary (g, NCL_OP_MAX, cofactor, NCL_ZERO)));
      losses = ncl_add (g, losses, ncl_binary (g, NCL_OP_MAX, ncl_neg (g, cofactor), NCL_ZERO));
    }
  }
  add_split_line (self, "P", variable, gains, NCL_ROLE_GAIN);
  add_split_line (self, "L", variable, losses, NCL_ROLE_LOSS);
}

void
ncl_update_formula_add_rates (NclUpdateFormula *self)
{
  const NclModel *model = self->map->model;

  for (guint i = 0; i < model->n; i++) {
    g_free (self->names->pdata[i]);
    self->names->pdata[i] = g_strdup (model->variables[i].label);
  }
  for (guint i = 0; i < model->n; i++)
    ncl_update_formula_define (self, ncl_update_formula_letter (self, "f", i, NCL_ROLE_PLAIN),
                               ncl_update_formula_expression (self, model->rates[i]));
}

GArray *
ncl_map_describe (const NclMap *self, const double *values, const NclRange *box)
{
  const NclModel *model = self->model;
  g_autoptr (NclGraph) graph = ncl_graph_copy (self->graph);
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);
  NclUpdateFormula formula = { self, graph, values, box, names, ncl_definitions_new () };

  g_ptr_array_set_size (names, (int)ncl_slot_count (model));
  for (guint i = 0; i < model->n; i++) {
    ncl_update_formula_rename (&formula, i, "n");
    names->pdata[ncl_slot_other (model, i)] = ncl_name_indexed (model->variables[i].label, "n+1");
  }
  names->pdata[ncl_slot_time (model)] = g_strdup (ncl_model_time_label (model));
  names->pdata[ncl_slot_step (model)] = g_strdup ("Δt");
  names->pdata[ncl_slot_rate (model)] = g_strdup ("ϱ");
  names->pdata[ncl_slot_anchor (model)] = ncl_name_indexed (model->variables[0].label, "∗");
  for (guint i = 0; i < model->n_parameters; i++)
    names->pdata[ncl_slot_parameter (model, i)] = ncl_name_twin (model->parameters[i].label);
  self->scheme->describe (&formula);
  return formula.lines;
}

NclPromise
ncl_map_promises_positivity (const NclMap *self, const double *values, const NclRange *box)
{
  const NclModel *model = self->model;
  NclRange positive[NCL_MAX_VARIABLES];

  if (!self->scheme->positive)
    return NCL_PROMISE_NONE;
  for (guint i = 0; i < model->n; i++)
    positive[i] = (NclRange){ 0, MAX (fabs (box[i].lo), fabs (box[i].hi)) };

  g_autoptr (NclGraph) graph = ncl_graph_copy (model->graph);
  for (guint i = 0; i < model->n; i++) {
    g_autoptr (GArray) terms = ncl_split_terms (graph, model->rates[i], i);

    for (guint k = 0; k < terms->len; k++) {
      const NclTerm term = g_array_index (terms, NclTerm, k);
      const NclExpr value = term.negative ? ncl_neg (graph, term.size) : term.size;

      if (!has_factor (graph, term, values) && bound (model, graph, value, values, positive).lo < 0)
        return NCL_PROMISE_BROKEN;
    }
  }
  return NCL_PROMISE_HOLDS;
}
