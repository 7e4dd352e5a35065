#include "ncl-nullclines.h"

#include "ncl-contour.h"
#include "ncl-split.h"

#include <math.h>
#include <string.h>

#define MAX_FACTORS 12
/* As shares of the region. Where a rate tends to zero it is, at NEAR, below the share FALLS of what
 * it is at FAR. */
#define NEAR 1e-9
#define FAR 1e-3
#define FALLS 0.3

/* Cells on a side; fewer will do for the straight line of a factor that is a variable. */
static const NclAllowance CELLS = { 191, 511 }, STRAIGHT_CELLS = { 127, 508 };
#define SAVING 3

typedef struct {
  NclField field;
  NclProgram *program;
} FormulaField;

typedef struct {
  NclField field;
  NclStepper *stepper;
  guint variable;
} StepField;

/* Another field, in coordinates that are the logarithms of the variables on logarithmic spans. */
typedef struct {
  NclField field;
  NclField *plain;
  const NclSpacing *spans;
} WarpedField;

static guint
count_cells (const NclProblem *problem, NclAllowance cells)
{
  return (guint)ceil (ncl_afford (problem, cells) * ncl_spare (problem, SAVING));
}

static void
evaluate_warped (NclField *field, const double *x, const double *y, double *out, guint count)
{
  const WarpedField *self = (WarpedField *)field;
  const double *given[] = { x, y };
  g_autofree double *values = g_new (double, 2 * (gsize)count + 1);

  for (gsize axis = 0; axis < 2; axis++) {
    if (!self->spans[axis].log)
      continue;
    for (gsize k = 0; k < count; k++)
      values[axis * count + k] = exp (given[axis][k]);
    given[axis] = values + axis * count;
  }
  self->plain->evaluate (self->plain, given[0], given[1], out, count);
}

static void
evaluate_formula (NclField *field, const double *x, const double *y, double *out, guint count)
{
  NclProgram *program = ((FormulaField *)field)->program;

  for (guint first = 0; first < count; first += NCL_LANES) {
    const guint lanes = MIN (NCL_LANES, count - first);

    memcpy (ncl_program_input (program, 0), x + first, lanes * sizeof *x);
    memcpy (ncl_program_input (program, 1), y + first, lanes * sizeof *y);
    ncl_program_run (program, lanes);
    memcpy (out + first, ncl_program_output (program, 0), lanes * sizeof *out);
  }
}

static void
evaluate_step (NclField *field, const double *x, const double *y, double *out, guint count)
{
  const StepField *self = (StepField *)field;
  const double *after = ncl_stepper_states (self->stepper) + (gsize)self->variable * NCL_LANES;

  for (guint first = 0; first < count; first += NCL_LANES) {
    const guint lanes = MIN (NCL_LANES, count - first);

    for (guint k = 0; k < lanes; k++)
      ncl_stepper_load (self->stepper, k, (double[]){ x[first + k], y[first + k] });
    ncl_stepper_advance (self->stepper, lanes, 1);
    for (guint k = 0; k < lanes; k++)
      out[first + k] = after[k] - (self->variable == 0 ? x : y)[first + k];
  }
}

static FormulaField
compile (const NclGraph *graph, NclExpr expr, const double *values)
{
  return (FormulaField){ { evaluate_formula },
                         ncl_program_new (&(NclProgramSpec){ .graph = graph,
                                                             .outputs = &expr,
                                                             .n_outputs = 1,
                                                             .values = values,
                                                             .n_inputs = 2,
                                                             .block = TRUE }) };
}

/* Contouring each factor by itself keeps branches that cross apart, and turns a squared factor
 * into a plain change of sign. */
static void
factorize (NclGraph *graph, NclExpr expr, GArray *factors, guint *room)
{
  const NclNode node = ncl_graph_node (graph, expr);
  const gboolean can_split = *room > 0;

  if (!ncl_graph_uses (graph, expr, 0, 2))
    return;
  *room -= can_split;
  if (can_split
      && (node.op == NCL_OP_MUL || node.op == NCL_OP_DIV || node.op == NCL_OP_NEG
          || node.op == NCL_OP_ABS || node.op == NCL_OP_SQRT || node.op == NCL_OP_POW)) {
    factorize (graph, node.args[0], factors, room);
    if (node.op == NCL_OP_MUL)
      factorize (graph, node.args[1], factors, room);
    return;
  }
  for (guint i = 0; i < 2 && can_split && node.op != NCL_OP_INPUT; i++) {
    const NclExpr rest = ncl_split_per_capita (graph, expr, i);
    if (rest != NCL_NO_EXPR) {
      factorize (graph, ncl_input (graph, i), factors, room);
      factorize (graph, rest, factors, room);
      return;
    }
  }
  for (guint k = 0; k < factors->len; k++)
    if (g_array_index (factors, NclExpr, k) == expr)
      return;
  g_array_append_val (factors, expr);
}

/* Keeps the parts of a factor's curves where the whole rate tends to zero: another factor may be
 * undefined there, or have a pole that cancels. */
static void
keep_zeros (NclField *whole, const NclRange *region, const NclCurves *candidates, NclCurves *curves)
{
  static const double offsets[][2] = { { 0, 0 },
                                       { NEAR, G_SQRT2 * NEAR },
                                       { -NEAR, -G_SQRT2 * NEAR },
                                       { FAR, 0 },
                                       { -FAR, 0 },
                                       { 0, FAR },
                                       { 0, -FAR } };
  const guint n_near = 3;

  for (guint c = 0; c < ncl_curves_count (candidates); c++) {
    guint count = 0;
    const double *points = ncl_curves_get (candidates, c, &count);
    g_autofree double *memory = g_new0 (double, 5 * (gsize)count);
    double *x = memory, *y = x + count, *values = y + count, *near = values + count,
           *far = near + count;

    for (guint j = 0; j < G_N_ELEMENTS (offsets); j++) {
      for (gsize k = 0; k < count; k++) {
        x[k] = points[2 * k] + offsets[j][0] * ncl_range_width (region[0]);
        y[k] = points[2 * k + 1] + offsets[j][1] * ncl_range_width (region[1]);
      }
      whole->evaluate (whole, x, y, values, count);
      for (guint k = 0; k < count; k++)
        if (j < n_near)
          near[k] = j == 0 ? fabs (values[k]) : fmin (near[k], fabs (values[k]));
        else
          far[k] = fmax (far[k], fabs (values[k]));
    }
    for (gsize k = 0; k < count; k++)
      if (near[k] < FALLS * far[k])
        ncl_curves_add (curves, &points[2 * k]);
      else
        ncl_curves_break (curves);
    ncl_curves_break (curves);
  }
}

/* `region` and the curves are in warped coordinates. */
static NclCurves *
find_warped (const NclProblem *problem, guint variable, const NclSpacing *spans,
             const NclRange *region)
{
  const NclMap *map = problem->map;
  const guint cells = count_cells (problem, CELLS);
  NclCurves *curves = ncl_curves_new (2);

  if (map->kind == NCL_MAP_IMPLICIT) {
    g_autoptr (NclStepper) stepper = ncl_stepper_new (map, problem->values, NULL, 0, TRUE);
    StepField step = { { evaluate_step }, stepper, variable };

    ncl_contour (&(WarpedField){ { evaluate_warped }, &step.field, spans }.field, region, cells / 2,
                 curves);
    return curves;
  }

  g_autoptr (NclGraph) graph = ncl_graph_copy (map->graph);
  g_autoptr (GArray) factors = g_array_new (FALSE, FALSE, sizeof (NclExpr));
  const NclExpr rate = map->kind == NCL_MAP_FLOW
                           ? map->balance[variable]
                           : ncl_sub (graph, map->next[variable], ncl_input (graph, variable));
  FormulaField whole = compile (graph, rate, problem->values);
  guint room = 2 * MAX_FACTORS;

  factorize (graph, rate, factors, &room);
  for (guint k = 0; k < factors->len && !ncl_problem_is_cancelled (problem); k++) {
    const NclExpr factor = g_array_index (factors, NclExpr, k);
    g_autoptr (NclCurves) candidates = ncl_curves_new (2);
    FormulaField part = compile (graph, factor, problem->values);

    ncl_contour (&(WarpedField){ { evaluate_warped }, &part.field, spans }.field, region,
                 ncl_graph_node (graph, factor).op == NCL_OP_INPUT
                     ? count_cells (problem, STRAIGHT_CELLS)
                     : cells,
                 candidates);
    keep_zeros (&(WarpedField){ { evaluate_warped }, &whole.field, spans }.field, region,
                candidates, curves);
    ncl_program_free (part.program);
  }
  ncl_program_free (whole.program);
  return curves;
}

NclCurves *
ncl_nullclines_find_along (const NclProblem *problem, guint variable, const NclSpacing *spans)
{
  NclRange region[2];

  for (guint k = 0; k < 2; k++)
    region[k] = spans[k].log ? (NclRange){ log (spans[k].range.lo), log (spans[k].range.hi) }
                             : spans[k].range;

  NclCurves *curves = find_warped (problem, variable, spans, region);
  for (guint k = 0; k < curves->points->len; k++)
    if (spans[k % 2].log)
      g_array_index (curves->points, double, k) = exp (g_array_index (curves->points, double, k));
  return curves;
}

NclCurves *
ncl_nullclines_find (const NclProblem *problem, guint variable, const NclRange *region)
{
  return ncl_nullclines_find_along (
      problem, variable, (const NclSpacing[]){ { region[0], FALSE }, { region[1], FALSE } });
}
