/* Explicit Runge–Kutta methods, which differ only in their coefficients (Hairer, Nørsett and
 * Wanner, Solving Ordinary Differential Equations I, §II.1). */
#include "ncl-scheme-private.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define MAX_STAGES 6

/* The adaptive map's error in a step is relative to each variable, and to this part of its box. */
#define ADAPTIVE_FLOOR 1e-2
/* The share of the box within which a variable that can reach zero has done so. */
#define ADAPTIVE_LANDING 1e-20
/* In time scales. */
#define ADAPTIVE_SHORTEST 1e-40
#define ADAPTIVE_LONGEST 1e30
/* No step is longer than the first number of time scales plus the second times the elapsed time. */
#define ADAPTIVE_FREE_STEP 10
#define ADAPTIVE_SHARE_OF_TIME 0.08
/* The next step is this share of the ideal one, so that few are refused, and within these factors
 * of the last, since one estimate of the error may mislead. */
#define ADAPTIVE_SAFETY 0.85
#define ADAPTIVE_LEAST_FACTOR 0.2
#define ADAPTIVE_MOST_FACTOR 3
/* The error that crossing an axis counts for. Its fourth root cuts the step to under a half. */
#define TRESPASS_ERROR 16

typedef struct {
  double top[MAX_STAGES];
  double bottom;
} Weights;

struct NclTableau {
  guint n_stages;
  Weights stages[MAX_STAGES]; /* each stage's time is the sum of its weights */
  Weights result;
};

typedef NclExpr Slopes[MAX_STAGES][NCL_MAX_VARIABLES];

static NclExpr
weigh (NclGraph *g, const Weights *weights, Slopes slopes, guint variable)
{
  NclExpr sum = NCL_ZERO;

  for (guint s = 0; s < MAX_STAGES; s++)
    if (weights->top[s] != 0)
      sum = ncl_add (g, sum, ncl_mul (g, ncl_const (g, weights->top[s]), slopes[s][variable]));
  return sum;
}

static NclExpr
advance (const NclMap *map, const Weights *weights, NclExpr from, NclExpr slope)
{
  NclGraph *g = map->graph;

  return ncl_add (
      g, from,
      ncl_mul (g, ncl_div (g, ncl_map_step_size (map), ncl_const (g, weights->bottom)), slope));
}

static void
take_stages (const NclMap *map, const NclTableau *tableau, const NclExpr *rates, Slopes slopes)
{
  NclGraph *g = map->graph;
  const guint n = map->model->n;

  memcpy (slopes[0], rates, n * sizeof (NclExpr));
  for (guint s = 1; s < tableau->n_stages; s++) {
    const Weights *weights = &tableau->stages[s];
    NclExpr state[NCL_MAX_ORDER];
    double time = 0;

    for (guint k = 0; k < s; k++)
      time += weights->top[k];
    for (guint i = 0; i <= n; i++)
      state[i] = advance (map, weights, ncl_input (g, i),
                          i < n ? weigh (g, weights, slopes, i) : ncl_const (g, time));
    ncl_graph_substitute (g, rates, n, 0, n + 1, state, slopes[s]);
  }
}

static void
build (NclMap *map)
{
  const NclTableau *tableau = map->scheme->tableau;
  Slopes slopes = { { NCL_ZERO } };

  take_stages (map, tableau, map->model->rates, slopes);
  for (guint i = 0; i < map->model->n; i++) {
    map->balance[i] = weigh (map->graph, &tableau->result, slopes, i);
    map->next[i] = advance (map, &tableau->result, ncl_input (map->graph, i), map->balance[i]);
  }
}

static char *
write_increment (const Weights *weights)
{
  GString *text = g_string_new (NULL);

  for (guint s = 0; s < MAX_STAGES; s++)
    if (weights->top[s] != 0) {
      g_string_append (text, text->len > 0 ? "+" : "");
      if (weights->top[s] != 1)
        g_string_append_printf (text, "%d*", (int)weights->top[s]);
      g_string_append_printf (text, "k_%u", s + 1);
    }
  g_string_prepend (text, weights->bottom != 1 ? "A+(Δt/B)*(" : "A+Δt*(");
  return g_string_free (g_string_append_c (text, ')'), FALSE);
}

static void
describe (NclUpdateFormula *formula)
{
  const NclModel *model = formula->map->model;
  const NclTableau *tableau = formula->map->scheme->tableau;

  if (tableau->n_stages == 1) {
    for (guint i = 0; i < model->n; i++)
      ncl_update_formula_add_step (formula, i, "A+Δt*B",
                                   ncl_update_formula_expression (formula, model->rates[i]), NULL);
    return;
  }
  for (guint s = 0; s <= tableau->n_stages; s++) {
    const gboolean last = s == tableau->n_stages;
    const Weights *weights = last ? &tableau->result : &tableau->stages[s];
    g_autofree char *point = s > 0 ? write_increment (weights) : g_strdup ("A");
    g_autofree char *pattern = last ? g_strdup (point) : g_strdup_printf ("f(%s)", point);
    g_autofree char *slope = g_strdup_printf ("k_%u", s + 1);

    ncl_update_formula_add (
        formula, last ? ncl_update_formula_state (formula, "n+1") : ncl_syntax_name (slope),
        pattern, ncl_update_formula_state (formula, "n"), ncl_syntax_number (weights->bottom),
        NULL);
  }
  ncl_update_formula_add_rates (formula);
}

const NclScheme ncl_scheme_euler = {
  .name = "euler",
  .title = N_ ("Euler"),
  .about = N_ ("One straight step along the slope"),
  .order = 1,
  .tableau = &(const NclTableau){ .n_stages = 1, .result = { { 1 }, 1 } },
  .build = build,
  .describe = describe,
};

const NclScheme ncl_scheme_heun = {
  .name = "heun",
  .title = N_ ("Heun"),
  .about = N_ ("Averages the slopes at both ends of the step"),
  .order = 2,
  .tableau = &(const NclTableau){ 2, { [1] = { { 1 }, 1 } }, { { 1, 1 }, 2 } },
  .build = build,
  .describe = describe,
};

const NclScheme ncl_scheme_midpoint = {
  .name = "midpoint",
  .title = N_ ("Midpoint"),
  .about = N_ ("Takes the slope halfway through the step"),
  .order = 2,
  .tableau = &(const NclTableau){ 2, { [1] = { { 1 }, 2 } }, { { 0, 1 }, 1 } },
  .build = build,
  .describe = describe,
};

const NclScheme ncl_scheme_rk4 = {
  .name = "rk4",
  .title = N_ ("Runge–Kutta 4"),
  .about = N_ ("The classical method of fourth order"),
  .order = 4,
  .tableau = &(const NclTableau){ 4,
                                  { [1] = { { 1 }, 2 }, { { 0, 1 }, 2 }, { { 0, 0, 1 }, 1 } },
                                  { { 1, 2, 2, 1 }, 6 } },
  .build = build,
  .describe = describe,
};

/* The 5(4) pair of Cash and Karp (ACM Trans. Math. Softw. 16, 1990), and the difference between its
 * two results. */
static const NclTableau cash_karp = {
  6,
  { [1] = { { 1 }, 5 },
    { { 3, 9 }, 40 },
    { { 3, -9, 12 }, 10 },
    { { -11, 135, -140, 70 }, 54 },
    { { 1631. / 55296, 175. / 512, 575. / 13824, 44275. / 110592, 253. / 4096 }, 1 } },
  { { 37. / 378, 0, 250. / 621, 125. / 594, 0, 512. / 1771 }, 1 },
};
static const Weights cash_karp_error = { { 37. / 378 - 2825. / 27648, 0,
                                           250. / 621 - 18575. / 48384, 125. / 594 - 13525. / 55296,
                                           -277. / 14336, 512. / 1771 - 1. / 4 },
                                         1 };

static NclExpr
rate_on_axis (const NclMap *self, guint i)
{
  const NclExpr zero = NCL_ZERO;
  NclExpr on_axis = NCL_NO_EXPR;

  ncl_graph_substitute (self->graph, &self->model->rates[i], 1, i, 1, &zero, &on_axis);
  return on_axis;
}

/* Whether the rate is zero on the variable's axis without having it as a factor, like √x or |x|. */
static gboolean
can_reach_axis (const NclMap *self, guint i)
{
  return rate_on_axis (self, i) == NCL_ZERO
         && ncl_split_per_capita (self->graph, self->model->rates[i], i) == NCL_NO_EXPR;
}

/* Ends such a variable's approach, which would otherwise take ever shorter steps. */
static NclExpr
land_on_axis (const NclMap *self, guint i, NclRange range)
{
  NclGraph *g = self->graph;
  const NclExpr near = ncl_binary (g, NCL_OP_MIN, ncl_unary (g, NCL_OP_ABS, ncl_input (g, i)),
                                   ncl_const (g, ADAPTIVE_LANDING * ncl_range_width (range)));

  return ncl_select (g, ncl_binary (g, NCL_OP_LT, ncl_unary (g, NCL_OP_ABS, self->next[i]), near),
                     NCL_ZERO, self->next[i]);
}

/* Where the rates are 0/0 at the origin, the ratios of the variables decide what happens however
 * small they all get, so the floor sinks with them. */
static NclExpr
error_floor (const NclMap *self, const NclRange *box)
{
  NclGraph *g = self->graph;
  NclExpr largest = ncl_const (g, sqrt (G_MINDOUBLE));

  if (!ncl_model_is_singular_at_zero (self->model))
    return ncl_const (g, ADAPTIVE_FLOOR);
  for (guint i = 0; i < self->model->n; i++)
    largest = ncl_binary (g, NCL_OP_MAX, largest,
                          ncl_mul (g, ncl_unary (g, NCL_OP_ABS, ncl_input (g, i)),
                                   ncl_const (g, ADAPTIVE_FLOOR / ncl_range_width (box[i]))));
  return largest;
}

/* A variable's error as a multiple of what is allowed. Crossing an axis that the ODE cannot cross
 * is too much whatever the size. */
static NclExpr
adaptive_error (NclMap *self, Slopes slopes, guint i, NclRange range, NclExpr floor)
{
  NclGraph *g = self->graph;
  const NclExpr x = ncl_input (g, i);
  const NclExpr allowed =
      ncl_mul (g, ncl_const (g, NCL_ADAPTIVE_TOLERANCE),
               ncl_add (g, ncl_unary (g, NCL_OP_ABS, x),
                        ncl_mul (g, floor, ncl_const (g, ncl_range_width (range)))));
  const NclExpr error = ncl_div (g,
                                 ncl_unary (g, NCL_OP_ABS,
                                            advance (self, &cash_karp_error, NCL_ZERO,
                                                     weigh (g, &cash_karp_error, slopes, i))),
                                 allowed);
  NclExpr trespass = NCL_ZERO;

  if (ncl_split_per_capita (g, self->model->rates[i], i) != NCL_NO_EXPR || can_reach_axis (self, i))
    trespass = ncl_binary (g, NCL_OP_LT, ncl_mul (g, x, self->next[i]), NCL_ZERO);
  else if (range.lo == 0) {
    const NclExpr inflow = ncl_binary (g, NCL_OP_MIN, x, rate_on_axis (self, i));

    trespass = ncl_mul (g, ncl_binary (g, NCL_OP_LT, NCL_ZERO, inflow),
                        ncl_binary (g, NCL_OP_LT, self->next[i], NCL_ZERO));
  }
  return ncl_select (g, trespass, ncl_const (g, TRESPASS_ERROR), error);
}

/* A solution creeps to a semistable point like 1/t. Once it is within the tolerance, only a step
 * that is short beside the elapsed time does not leap over. */
static NclExpr
longest_step (const NclMap *self, double time)
{
  NclGraph *g = self->graph;
  const NclExpr elapsed =
      ncl_sub (g, ncl_input (g, ncl_slot_time (self->model)), ncl_const (g, self->model->t0));

  return ncl_binary (g, NCL_OP_MIN,
                     ncl_add (g, ncl_const (g, ADAPTIVE_FREE_STEP * time),
                              ncl_mul (g, ncl_const (g, ADAPTIVE_SHARE_OF_TIME), elapsed)),
                     ncl_const (g, ADAPTIVE_LONGEST * time));
}

/* Where a sum is kept only on one level, rounding error can grow away from it. */
static void
keep_levels (NclMap *self, const NclTotals *totals)
{
  NclGraph *g = self->graph;
  const gsize n = self->model->n;

  for (gsize k = 0; totals != NULL && k < totals->count; k++) {
    const double *weights = totals->weights + k * n;
    NclExpr sum = NCL_ZERO;

    for (guint i = 0; i < n && !totals->everywhere[k]; i++)
      sum = ncl_add (g, sum, ncl_mul (g, ncl_const (g, weights[i]), self->next[i]));
    for (guint i = 0; i < n && !totals->everywhere[k]; i++)
      if (weights[i] != 0)
        self->next[i] =
            ncl_mul (g, self->next[i], ncl_div (g, ncl_const (g, totals->levels[k]), sum));
  }
}

void
ncl_map_build_adaptive (NclMap *self, const NclRange *box, double time, const NclTotals *totals)
{
  NclGraph *g = self->graph;
  const guint n = self->model->n;
  Slopes slopes = { { NCL_ZERO } };
  const NclExpr floor = error_floor (self, box);
  NclExpr error = NCL_ZERO, rates[NCL_MAX_VARIABLES];
  double sizes[NCL_MAX_VARIABLES];

  for (guint i = 0; i < n; i++)
    sizes[i] = fmax (-box[i].lo, box[i].hi);
  ncl_holding_rates (&(NclHolding){ g, self->model, sizes, time, NCL_ADAPTIVE_LAYER }, rates);
  take_stages (self, &cash_karp, rates, slopes);
  for (guint i = 0; i < n; i++) {
    self->balance[i] = self->model->rates[i];
    self->next[i] = advance (self, &cash_karp.result, ncl_input (g, i),
                             weigh (g, &cash_karp.result, slopes, i));
    error = ncl_binary (g, NCL_OP_MAX, error, adaptive_error (self, slopes, i, box[i], floor));
    if (can_reach_axis (self, i))
      self->next[i] = land_on_axis (self, i, box[i]);
  }

  keep_levels (self, totals);

  /* A refused step leaves the state as it was. Once the step has all but vanished it is taken
   * anyway, so that a blow-up or an undefined rate shows. */
  const NclExpr h = ncl_map_step_size (self);
  const NclExpr vanished = ncl_binary (g, NCL_OP_LT, h, ncl_const (g, ADAPTIVE_SHORTEST * time));
  const NclExpr accepted =
      ncl_binary (g, NCL_OP_MAX, ncl_binary (g, NCL_OP_LE, error, NCL_ONE), vanished);
  for (guint i = 0; i <= n; i++)
    self->next[i] = ncl_select (g, accepted, self->next[i], ncl_input (g, i));

  const NclExpr ideal = ncl_div (g, ncl_const (g, ADAPTIVE_SAFETY),
                                 ncl_unary (g, NCL_OP_SQRT, ncl_unary (g, NCL_OP_SQRT, error)));
  const NclExpr least = ncl_const (g, ADAPTIVE_LEAST_FACTOR);
  const NclExpr factor =
      ncl_select (g, ncl_binary (g, NCL_OP_LT, least, ideal),
                  ncl_binary (g, NCL_OP_MIN, ideal, ncl_const (g, ADAPTIVE_MOST_FACTOR)), least);
  self->next[n + 1] = ncl_binary (g, NCL_OP_MIN, ncl_mul (g, h, factor), longest_step (self, time));
  self->adaptive = TRUE;
}
