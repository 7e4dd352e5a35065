#include "ncl-scheme-private.h"
#include "ncl-stability-function.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

/* An automatic q exceeds Q by this factor, but is at most the second times the largest |λ|. */
#define AUTO_MARGIN 1.05
#define AUTO_CAP 20
/* Entries of the Jacobian. The slopes of an elimination grow as their square. */
#define MAX_COUPLINGS 400

static const NclOwnScheme *
find_own (const NclModel *model, const char *name)
{
  for (guint i = 0; i < model->schemes->len; i++)
    if (g_str_equal (g_array_index (model->schemes, NclOwnScheme, i).name, name))
      return &g_array_index (model->schemes, NclOwnScheme, i);
  return NULL;
}

static void
build_truth (NclMap *map)
{
  const NclModel *model = map->model;

  if (model->is_map) {
    memcpy (map->next, model->rates, model->n * sizeof (NclExpr));
    return;
  }
  map->kind = NCL_MAP_FLOW;
  memcpy (map->balance, model->rates, model->n * sizeof (NclExpr));
}

static void
describe_truth (NclUpdateFormula *formula)
{
  const NclModel *model = formula->map->model;

  for (guint i = 0; i < model->n; i++)
    if (model->is_map) {
      ncl_update_formula_add_step (formula, i, "B",
                                   ncl_update_formula_expression (formula, model->rates[i]), NULL);
    } else {
      NclSyntax *sample = ncl_syntax_name (model->variables[i].label);
      sample->op = NCL_OP_CALL;
      ncl_syntax_append (
          sample, ncl_syntax_new (NCL_OP_MUL, ncl_syntax_name ("n"), ncl_syntax_name ("Δt")));
      ncl_update_formula_define (formula, ncl_update_formula_variable (formula, i, "n"), sample);
    }
}

static void
build_own (NclMap *map)
{
  const NclModel *model = map->model;

  memcpy (map->next, find_own (model, map->name)->next->data, model->n * sizeof (NclExpr));
  for (guint i = 0; i < model->n; i++) {
    map->uses_phi |= ncl_graph_uses (map->graph, map->next[i], ncl_slot_rate (model), 1);
    if (ncl_graph_uses (map->graph, map->next[i], ncl_slot_other (model, 0), model->n))
      map->kind = NCL_MAP_IMPLICIT;
  }
  for (guint i = 0; i < model->n && map->kind == NCL_MAP_IMPLICIT; i++)
    map->next[i] =
        ncl_sub (map->graph, ncl_input (map->graph, ncl_slot_other (model, i)), map->next[i]);
}

/* Rewrites a file's formula with the labels that the other lines use. */
static void
relabel (const NclUpdateFormula *formula, NclSyntax *node)
{
  const NclModel *model = formula->map->model;

  for (guint i = 0; i < node->n_args; i++)
    relabel (formula, node->args[i]);
  if (node->name == NULL)
    return;

  const int variable = ncl_model_find_variable (model, node->name);
  const int parameter =
      node->op == NCL_OP_INPUT ? ncl_model_find_parameter (model, node->name) : -1;

  if (variable >= 0
      && (parameter < 0 || g_str_equal (node->name, model->variables[variable].name))) {
    g_autoptr (NclSyntax) indexed = ncl_update_formula_variable (
        formula, (guint)variable, node->op == NCL_OP_CALL ? "n+1" : "n");
    const NclSyntax old = *node;
    *node = *indexed;
    *indexed = old;
  } else if (node->op == NCL_OP_INPUT) {
    const char *plain = g_str_equal (node->name, "dt") ? "Δt" : node->name;
    char *label = g_strdup (parameter >= 0 ? model->parameters[parameter].label : plain);
    g_free (node->name);
    node->name = label;
  }
}

static void
describe_own (NclUpdateFormula *formula)
{
  const NclOwnScheme *own = find_own (formula->map->model, formula->map->name);

  for (guint i = 0; i < own->formulas->len; i++) {
    NclSyntax *right = ncl_syntax_copy (own->formulas->pdata[i]);
    relabel (formula, right);
    ncl_update_formula_add_step (formula, i, "B", right, NULL);
  }
}

static const NclScheme truth = { .name = NCL_REFERENCE,
                                 .title = N_ ("True solution"),
                                 .about = N_ ("The ODE itself, solved to high accuracy"),
                                 .has_region = TRUE,
                                 .build = build_truth,
                                 .describe = describe_truth };

static const NclScheme own_scheme = { .about = N_ ("A step that the model file gives"),
                                      .build = build_own,
                                      .describe = describe_own };

typedef struct {
  const NclScheme *scheme;
  const char *heading; /* of the kind that begins here */
  const char *keeps;
} Entry;

static const Entry registry[] = {
  { &ncl_scheme_euler, N_ ("Explicit"), N_ ("Order 1; keeps totals") },
  { &ncl_scheme_heun, NULL, N_ ("Order 2; keeps totals") },
  { &ncl_scheme_midpoint, NULL, N_ ("Order 2; keeps totals") },
  { &ncl_scheme_rk4, NULL, N_ ("Order 4; keeps totals") },
  { &ncl_scheme_nsfd, N_ ("Nonstandard"), N_ ("Keeps populations positive") },
  { &ncl_scheme_nsfd_sequential, NULL, N_ ("Keeps populations positive") },
  { &ncl_scheme_nsfd_stable, NULL, N_ ("Keeps them positive, and stability if q is large") },
  { &ncl_scheme_neds, NULL, N_ ("Keeps them positive; exact for logistic growth") },
  { &ncl_scheme_patankar, N_ ("For compartments"),
    N_ ("Order 1; keeps them positive, and their sum") },
  { &ncl_scheme_patankar2, NULL, N_ ("Order 2; keeps them positive, and their sum") },
  { &ncl_scheme_symplectic_euler, N_ ("For mechanics"),
    N_ ("Order 1; keeps the energy from drifting") },
  { &ncl_scheme_implicit_midpoint, NULL, N_ ("Order 2; keeps totals and quadratic energies") },
  { &ncl_scheme_backward_euler, N_ ("For stiff models"),
    N_ ("Order 1; keeps totals, and stable states stable") },
  { &ncl_scheme_kahan, NULL, N_ ("Order 2; keeps totals and Hopf points") },
  { &truth, N_ ("Others"), N_ ("The ODE itself, solved to high accuracy") },
};

static const Entry *
find_entry (const char *name)
{
  for (guint i = 0; i < G_N_ELEMENTS (registry); i++)
    if (g_str_equal (registry[i].scheme->name, name))
      return registry + i;
  return NULL;
}

static const NclScheme *
find_registered (const char *name)
{
  const Entry *entry = find_entry (name);

  return entry != NULL ? entry->scheme : NULL;
}

static gboolean
is_too_dense (const NclModel *model, const NclScheme *scheme)
{
  guint couplings = 0;

  for (guint k = 0; k < model->n * model->n && scheme->eliminates; k++)
    couplings += model->jacobian[k] != NCL_ZERO;
  return couplings > MAX_COUPLINGS;
}

static const NclScheme *
find (const NclModel *model, const char *name)
{
  return find_own (model, name) != NULL ? &own_scheme : find_registered (name);
}

GStrv
ncl_scheme_list (const NclModel *model)
{
  g_autoptr (GStrvBuilder) names = g_strv_builder_new ();

  for (guint i = 0; i < G_N_ELEMENTS (registry) && !model->is_map; i++)
    if (!is_too_dense (model, find (model, registry[i].scheme->name)))
      g_strv_builder_add (names, registry[i].scheme->name);
  for (guint i = 0; i < model->schemes->len; i++)
    if (find_registered (g_array_index (model->schemes, NclOwnScheme, i).name) == NULL)
      g_strv_builder_add (names, g_array_index (model->schemes, NclOwnScheme, i).name);
  return g_strv_builder_end (names);
}

const char *
ncl_scheme_title (const NclModel *model, const char *name)
{
  const NclScheme *scheme = find_registered (name);

  if (model->is_map)
    return _ ("Map");
  return scheme != NULL ? _ (scheme->title) : name;
}

const char *
ncl_scheme_about (const NclModel *model, const char *name)
{
  const NclScheme *scheme = find (model, name);

  return scheme != NULL && !model->is_map ? _ (scheme->about) : "";
}

const char *
ncl_scheme_heading (const char *name)
{
  const Entry *entry = find_entry (name);

  return entry != NULL && entry->heading != NULL ? _ (entry->heading) : NULL;
}

const char *
ncl_scheme_keeps (const NclModel *model, const char *name)
{
  const Entry *entry = find_own (model, name) == NULL ? find_entry (name) : NULL;

  return entry != NULL ? _ (entry->keeps) : _ (own_scheme.about);
}

gboolean
ncl_scheme_has_region (const NclModel *model, const char *name)
{
  const NclScheme *scheme = find (model, name);

  return scheme != NULL && !model->is_map && (scheme->has_region || scheme->tableau != NULL);
}

gboolean
ncl_scheme_check (const NclModel *model, const char *name, GError **error)
{
  if (model->is_map && !g_str_equal (name, NCL_REFERENCE))
    return ncl_fail (error, _ ("a map takes no scheme: its equations already give the next state"));

  const NclScheme *scheme = find (model, name);
  if (scheme != NULL)
    return !is_too_dense (model, scheme)
           || ncl_fail (
               error,
               _ ("“%s” takes models whose Jacobian has at most %d entries that are not zero"),
               name, MAX_COUPLINGS);

  g_auto (GStrv) names = ncl_scheme_list (model);
  g_autofree char *list = g_strjoinv (", ", names);
  return ncl_fail (error, _ ("unknown scheme “%s”; choose from %s"), name, list);
}

static NclMap *
begin (NclModel *model, const char *name)
{
  NclMap *self = g_atomic_rc_box_new0 (NclMap);

  self->model = ncl_model_ref (model);
  self->scheme = find (model, name);
  self->name = g_strdup (name);
  self->title = g_strdup (ncl_scheme_title (model, name));
  self->graph = ncl_graph_copy (model->graph);
  self->next[model->n] = ncl_add (self->graph, ncl_input (self->graph, ncl_slot_time (model)),
                                  ncl_map_step_size (self));
  self->balance[0] = NCL_NO_EXPR;
  return self;
}

static void
derive_balance (NclMap *self)
{
  const guint n = self->model->n;
  NclExpr state[NCL_MAX_VARIABLES];

  for (guint i = 0; i < n; i++) {
    state[i] = ncl_input (self->graph, i);
    self->balance[i] = ncl_sub (self->graph, self->next[i], state[i]);
  }
  if (self->kind == NCL_MAP_IMPLICIT)
    ncl_graph_substitute (self->graph, self->next, n, ncl_slot_other (self->model, 0), n, state,
                          self->balance);
}

NclMap *
ncl_map_new (NclModel *model, const char *scheme, GError **error)
{
  if (!ncl_scheme_check (model, scheme, error))
    return NULL;

  NclMap *self = begin (model, scheme);
  self->scheme->build (self);
  if (self->balance[0] == NCL_NO_EXPR)
    derive_balance (self);
  self->consistent = self->scheme != &own_scheme;
  self->timed = !model->autonomous;
  for (guint i = 0; i < model->n && self->scheme == &own_scheme; i++)
    self->timed |= ncl_graph_uses (self->graph, self->next[i], ncl_slot_time (model), 1);
  return self;
}

NclMap *
ncl_map_new_adaptive (NclModel *model, const NclRange *box, double time, const NclTotals *totals)
{
  g_return_val_if_fail (!model->is_map, NULL);

  NclMap *self = begin (model, NCL_REFERENCE);
  ncl_map_build_adaptive (self, box, time, totals);
  self->consistent = TRUE;
  self->timed = !model->autonomous;
  return self;
}

static void
clear_map (gpointer data)
{
  const NclMap *self = data;

  ncl_model_unref (self->model);
  ncl_graph_free (self->graph);
  g_free (self->name);
  g_free (self->title);
}

NclMap *
ncl_map_ref (NclMap *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
ncl_map_unref (NclMap *self)
{
  g_atomic_rc_box_release_full (self, clear_map);
}

/* Whole powers become products, and the square root has an instruction. */
static gboolean
is_cheap_power (const NclGraph *graph, NclExpr exponent, const double *values)
{
  const NclNode node = ncl_graph_node (graph, exponent);

  if (values == NULL)
    return TRUE;
  if (node.op != NCL_OP_CONST && node.op != NCL_OP_INPUT)
    return FALSE;

  const double value = node.op == NCL_OP_CONST ? node.value : values[node.slot];
  return value == floor (value) || value == 0.5;
}

guint
ncl_map_cost (const NclMap *self, const double *values)
{
  /* A function takes 25 to 60 times as long as a sum, and a power twice that. Newton's method
   * solves lane by lane, in about three rounds unless the equations are linear, and events are
   * watched lane by lane. */
  const guint library_call = 60, newton_factor = 40, newton_rounds = 3, event = 200;
  g_autoptr (GArray) order =
      ncl_graph_reach (self->graph, self->kind == NCL_MAP_FLOW ? self->balance : self->next,
                       self->model->n + (self->adaptive ? 2 : 0));
  g_autofree guint8 *varies = g_new0 (guint8, ncl_graph_size (self->graph));
  guint cost = 4;

  for (guint k = 0; k < order->len; k++) {
    const NclExpr expr = g_array_index (order, NclExpr, k);
    const NclNode node = ncl_graph_node (self->graph, expr);

    if (node.op != NCL_OP_INPUT)
      varies[expr] = varies[node.args[0]] || varies[node.args[1]] || varies[node.args[2]];
    else if (node.slot == ncl_slot_step (self->model))
      varies[expr] = self->adaptive != FALSE;
    else
      varies[expr] = node.slot < ncl_slot_rate (self->model);
    if (varies[expr] && node.op == NCL_OP_POW)
      cost += is_cheap_power (self->graph, node.args[1], values) ? 1 : 2 * library_call;
    else if (varies[expr])
      cost += node.op > NCL_OP_SQRT ? library_call : 1;
  }
  if (self->kind == NCL_MAP_IMPLICIT)
    cost = cost * newton_factor / (self->linear ? newton_rounds : 1);
  return cost + event * self->model->events->len;
}

gboolean
ncl_model_is_singular_at_zero (const NclModel *model)
{
  g_autofree double *values = ncl_model_values (model, NULL, model->dt);

  for (guint i = 0; i < model->n; i++)
    if (isnan (ncl_graph_evaluate (model->graph, model->rates[i], values)))
      return TRUE;
  return FALSE;
}

gboolean
ncl_map_is_truth (const NclMap *self)
{
  return self->scheme == &truth;
}

gboolean
ncl_map_keeps_equilibria (const NclMap *self)
{
  return ncl_map_is_truth (self)
         || memcmp (self->balance, self->model->rates, self->model->n * sizeof (NclExpr)) == 0;
}

NclExpr
ncl_map_step_size (const NclMap *self)
{
  return ncl_input (self->graph, ncl_slot_step (self->model));
}

NclExpr
ncl_map_phi (const NclMap *self)
{
  const NclExpr q = ncl_input (self->graph, ncl_slot_rate (self->model));

  return ncl_denominator (self->graph, ncl_neg (self->graph, q), ncl_map_step_size (self), NULL);
}

void
ncl_map_rates_at (const NclMap *self, const NclExpr *state, NclExpr *rates)
{
  ncl_graph_substitute (self->graph, self->model->rates, self->model->n, 0, self->model->n + 1,
                        state, rates);
}

gboolean
ncl_map_needs_equilibria (const NclMap *self, NclPhi phi)
{
  return self->needs_equilibria || (self->uses_phi && phi.kind == NCL_PHI_AUTO);
}

/* Q = max |λ|²/(2|Re λ|). Returns the largest |λ|. */
static double
find_least_q (guint n, const NclLinearization *equilibria, guint n_equilibria, double *q_least)
{
  double fastest = 0;

  for (guint i = 0; i < n_equilibria; i++)
    for (guint k = 0; k < n; k++) {
      const NclComplex eigenvalue = equilibria[i].eigenvalues[k];
      const double size = ncl_modulus (eigenvalue);

      fastest = fmax (fastest, size);
      if (eigenvalue.re != 0)
        *q_least = fmax (*q_least, size * (size / (2 * fabs (eigenvalue.re))));
    }
  return fastest;
}

NclTuning
ncl_map_tune (const NclMap *self, NclPhi phi, const NclLinearization *equilibria,
              guint n_equilibria, double *values)
{
  const NclModel *model = self->model;
  const double h = values[ncl_slot_step (model)];
  const double rate =
      phi.parameter >= 0 ? values[ncl_slot_parameter (model, (guint)phi.parameter)] : phi.rate;
  NclTuning tuning = { h, NAN, NAN, FALSE };

  values[ncl_slot_rate (model)] = values[ncl_slot_anchor (model)] = 0;
  if (self->scheme->tune != NULL)
    self->scheme->tune (self, equilibria, n_equilibria, values);
  if (!self->uses_phi)
    return tuning;

  const double cap = AUTO_CAP * find_least_q (model->n, equilibria, n_equilibria, &tuning.q_least);
  if (phi.kind == NCL_PHI_MICKENS) {
    tuning.q = rate;
  } else if (phi.kind == NCL_PHI_AUTO && tuning.q_least > 0) {
    tuning.q = MIN (AUTO_MARGIN * tuning.q_least, cap);
    tuning.capped = AUTO_MARGIN * tuning.q_least > cap;
  }

  const double damping = isnan (tuning.q) ? 0 : tuning.q;
  const double q = phi.kind == NCL_PHI_EXP ? -rate : damping;
  values[ncl_slot_rate (model)] = q;
  tuning.phi = h * ncl_op_apply (NCL_OP_EXPREL, -q * h, 0, 0);
  return tuning;
}
