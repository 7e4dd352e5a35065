#include "ncl-rests.h"

#include "ncl-contour.h"
#include "ncl-derive.h"
#include "ncl-holding.h"

/* As a share of the sizes: wider than any solver's layer. */
#define LAYER 1e-3
/* In sizes for each time scale: slower than this is no motion, and no pull back either. */
#define STILL 1e-6

static const NclAllowance CELLS = { 95, 383 };

NclRest
ncl_rest_classify (const NclProblem *problem, const double *state)
{
  const NclModel *model = problem->map->model;
  const guint n = model->n;
  g_autoptr (NclGraph) graph = ncl_graph_copy (model->graph);
  const NclHolding holding = ncl_holding_new (graph, model, problem->values, LAYER);
  g_autofree NclExpr *outputs = g_new (NclExpr, (gsize)n * n + 1);
  g_autofree double *found = g_new (double, (gsize)n *n + 1);
  NclExpr rates[NCL_MAX_VARIABLES];
  NclComplex spectrum[NCL_MAX_VARIABLES];

  outputs[0] = ncl_holding_rates (&holding, rates);
  if (outputs[0] == NCL_ZERO || model->is_map)
    return NCL_REST_NONE;
  ncl_derive_jacobian (graph, rates, n, 0, n, outputs + 1);

  g_autoptr (NclProgram) program = ncl_program_new (&(NclProgramSpec){ .graph = graph,
                                                                       .outputs = outputs,
                                                                       .n_outputs = n * n + 1,
                                                                       .values = problem->values,
                                                                       .n_inputs = n });
  ncl_program_evaluate (program, state, n, found);
  if (found[0] == 0)
    return NCL_REST_NONE;
  ncl_eigenvalues (n, found + 1, spectrum);
  for (guint i = 0; i < n; i++)
    if (ncl_modulus (spectrum[i]) * holding.time < STILL)
      return NCL_REST_IN_STRETCH;
  return NCL_REST_ALONE;
}

typedef struct {
  NclField field;
  NclProgram *program;
} Switch;

static void
evaluate_cb (NclField *field, const double *x, const double *y, double *out, guint count)
{
  for (guint k = 0; k < count; k++)
    ncl_program_evaluate (((Switch *)field)->program, (double[]){ x[k], y[k] }, 2, out + k);
}

/* The program gives the switch, whether a surface holds, and the two rates. */
static void
keep_still (const NclHolding *holding, NclProgram *program, const NclCurves *surface,
            NclCurves *curves)
{
  for (guint c = 0; c < ncl_curves_count (surface); c++) {
    guint count = 0;
    const double *point = ncl_curves_get (surface, c, &count);

    for (guint k = 0; k < count; k++, point += 2) {
      double found[4];

      ncl_program_evaluate (program, point, 2, found);
      if (found[1] != 0
          && fmax (fabs (found[2]) / holding->sizes[0], fabs (found[3]) / holding->sizes[1])
                     * holding->time
                 < STILL)
        ncl_curves_add (curves, point);
      else
        ncl_curves_break (curves);
    }
    ncl_curves_break (curves);
  }
}

void
ncl_rests_find_stretches (const NclProblem *truth, NclCurves *curves)
{
  const NclModel *model = truth->map->model;

  if (model->n != 2 || model->is_map)
    return;

  g_autoptr (NclGraph) graph = ncl_graph_copy (model->graph);
  const NclHolding holding = ncl_holding_new (graph, model, truth->values, LAYER);
  g_autoptr (GArray) switches = ncl_holding_find_switches (&holding);
  for (guint k = 0; k < switches->len; k++) {
    NclExpr outputs[4] = { g_array_index (switches, NclExpr, k) };
    NclProgramSpec spec = {
      .graph = graph, .outputs = outputs, .n_outputs = 1, .values = truth->values, .n_inputs = 2
    };
    g_autoptr (NclCurves) surface = ncl_curves_new (2);
    g_autoptr (NclProgram) height = ncl_program_new (&spec);

    ncl_contour (&(Switch){ { evaluate_cb }, height }.field, truth->box,
                 ncl_afford_count (truth, CELLS), surface);
    outputs[1] = ncl_holding_rates (&holding, outputs + 2);
    spec.n_outputs = G_N_ELEMENTS (outputs);

    g_autoptr (NclProgram) rates = ncl_program_new (&spec);
    keep_still (&holding, rates, surface, curves);
  }
}
