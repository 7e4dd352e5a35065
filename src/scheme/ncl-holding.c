#include "ncl-holding.h"

#include "ncl-derive.h"

#include <string.h>

/* Each switch adds two versions of the rates, so only the first so many can hold. */
#define MAX_SWITCHES 16
/* A bounce takes at least all the speed across the surface, but for rounding. */
#define WHOLE_SPEED (1 - 1e-9)
/* In sizes for each time scale: what rounding leaves of rates that cancel. */
#define RESIDUE 1e-12

NclHolding
ncl_holding_new (NclGraph *graph, const NclModel *model, const double *values, double layer)
{
  return (NclHolding){ graph, model, values + ncl_slot_size (model, 0),
                       values[ncl_slot_time_scale (model)], layer };
}

static NclExpr
less (NclGraph *g, NclExpr a, NclExpr b)
{
  return ncl_binary (g, NCL_OP_LT, a, b);
}

static NclExpr
magnitude (NclGraph *g, NclExpr a)
{
  return ncl_unary (g, NCL_OP_ABS, a);
}

static NclExpr
dot (NclGraph *g, const NclExpr *a, const NclExpr *b, guint n)
{
  NclExpr sum = NCL_ZERO;

  for (guint i = 0; i < n; i++)
    sum = ncl_add (g, sum, ncl_mul (g, a[i], b[i]));
  return sum;
}

/* By the variables and then the time. */
static void
find_gradient (const NclHolding *self, NclExpr expr, NclExpr *gradient)
{
  ncl_derive_jacobian (self->graph, &expr, 1, 0, self->model->n + 1, gradient);
}

static NclExpr
speed_along (const NclHolding *self, const NclExpr *gradient, const NclExpr *rates)
{
  return ncl_add (self->graph, dot (self->graph, gradient, rates, self->model->n),
                  gradient[self->model->n]);
}

NclExpr
ncl_holding_speed (const NclHolding *self, NclExpr expr, const NclExpr *rates)
{
  NclExpr gradient[NCL_MAX_VARIABLES + 1];

  find_gradient (self, expr, gradient);
  return speed_along (self, gradient, rates);
}

static NclExpr
layer_width (const NclHolding *self, const NclExpr *gradient)
{
  NclGraph *g = self->graph;
  NclExpr width = NCL_ZERO;

  for (guint i = 0; i < self->model->n; i++)
    width = ncl_add (
        g, width,
        ncl_mul (g, magnitude (g, gradient[i]), ncl_const (g, self->layer * self->sizes[i])));
  return width;
}

/* The function whose sign a node switches on, or NCL_NO_EXPR. Those of x − 1 and 1 − x are the
 * same. `values` receives the node's values below the switch and above. */
static NclExpr
switch_of (NclGraph *g, NclNode node, double *values)
{
  const gboolean is_order = node.op >= NCL_OP_LT && node.op <= NCL_OP_GE;
  gboolean flipped = node.op == NCL_OP_LT || node.op == NCL_OP_LE;

  if (!is_order && node.op != NCL_OP_HEAV && node.op != NCL_OP_SIGN)
    return NCL_NO_EXPR;

  NclExpr sides[] = { node.args[0], is_order ? node.args[1] : NCL_ZERO };
  const NclNode inner = ncl_graph_node (g, sides[0]);
  if (sides[1] == NCL_ZERO && (inner.op == NCL_OP_SUB || inner.op == NCL_OP_NEG)) {
    sides[0] = inner.op == NCL_OP_SUB ? inner.args[0] : NCL_ZERO;
    sides[1] = inner.args[inner.op == NCL_OP_SUB ? 1 : 0];
  }
  flipped ^= sides[0] < sides[1];
  values[flipped ? 1 : 0] = node.op == NCL_OP_SIGN ? -1 : 0;
  values[flipped ? 0 : 1] = 1;
  return ncl_sub (g, MAX (sides[0], sides[1]), MIN (sides[0], sides[1]));
}

/* The rates as they are on one side of a switch: 0 for below, 1 for above. */
static void
rates_beside (const NclHolding *self, const GArray *order, NclExpr surface, guint side,
              NclExpr *rates)
{
  NclGraph *g = self->graph;
  g_autofree NclExpr *images = g_new0 (NclExpr, ncl_graph_size (self->model->graph));

  for (guint k = 0; k < order->len; k++) {
    const NclExpr expr = g_array_index (order, NclExpr, k);
    const NclNode node = ncl_graph_node (g, expr);
    const NclExpr args[] = { images[node.args[0]], images[node.args[1]], images[node.args[2]] };
    double values[2] = { 0, 0 };

    if (switch_of (g, node, values) == surface)
      images[expr] = ncl_const (g, values[side]);
    else
      images[expr] = memcmp (args, node.args, sizeof args) == 0
                         ? expr
                         : ncl_apply (g, node.op, args[0], args[1], args[2]);
  }
  for (guint i = 0; i < self->model->n; i++)
    rates[i] = images[self->model->rates[i]];
}

/* Whether a switch changes the rate of some variable that it depends on. */
static gboolean
acts_on_itself (const NclHolding *self, const GArray *order, NclExpr surface)
{
  NclExpr gradient[NCL_MAX_VARIABLES + 1], above[NCL_MAX_VARIABLES];

  find_gradient (self, surface, gradient);
  rates_beside (self, order, surface, 1, above);
  for (guint i = 0; i < self->model->n; i++)
    if (gradient[i] != NCL_ZERO && above[i] != self->model->rates[i])
      return TRUE;
  return FALSE;
}

GArray *
ncl_holding_find_switches (const NclHolding *self)
{
  g_autoptr (GArray) order = ncl_graph_reach (self->graph, self->model->rates, self->model->n);
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  GArray *surfaces = g_array_new (FALSE, FALSE, sizeof (NclExpr));

  for (guint k = 0; k < order->len && surfaces->len < MAX_SWITCHES
                    && g_hash_table_size (seen) < 4 * MAX_SWITCHES;
       k++) {
    double values[2];
    const NclExpr surface = switch_of (
        self->graph, ncl_graph_node (self->graph, g_array_index (order, NclExpr, k)), values);

    if (surface != NCL_NO_EXPR && ncl_graph_uses (self->graph, surface, 0, self->model->n)
        && g_hash_table_add (seen, GUINT_TO_POINTER (surface))
        && acts_on_itself (self, order, surface))
      g_array_append_val (surfaces, surface);
  }
  return surfaces;
}

/* The mixture of the two sides' rates that keeps to the surface. Returns where it holds. */
static NclExpr
slide (const NclHolding *self, const GArray *order, NclExpr surface, NclExpr *forces)
{
  NclGraph *g = self->graph;
  NclExpr gradient[NCL_MAX_VARIABLES + 1], below[NCL_MAX_VARIABLES], above[NCL_MAX_VARIABLES];

  find_gradient (self, surface, gradient);
  rates_beside (self, order, surface, 0, below);
  rates_beside (self, order, surface, 1, above);

  const NclExpr rising = speed_along (self, gradient, below),
                falling = speed_along (self, gradient, above);
  const NclExpr wanted =
      ncl_div (g, ncl_add (g, rising, ncl_div (g, surface, ncl_const (g, self->time))),
               ncl_sub (g, rising, falling));
  const NclExpr share =
      ncl_binary (g, NCL_OP_MIN, ncl_binary (g, NCL_OP_MAX, wanted, NCL_ZERO), NCL_ONE);
  for (guint i = 0; i < self->model->n; i++)
    forces[i] = above[i] == below[i]
                    ? NCL_ZERO
                    : ncl_add (g, ncl_sub (g, below[i], self->model->rates[i]),
                               ncl_mul (g, share, ncl_sub (g, above[i], below[i])));
  return ncl_mul (g, less (g, magnitude (g, surface), layer_width (self, gradient)),
                  ncl_mul (g, less (g, NCL_ZERO, rising), less (g, falling, NCL_ZERO)));
}

/* The way that the event moves the state for each unit of speed across the surface, which only the
 * variables that it sets and its condition leaves out can carry. Returns how much of that speed it
 * takes away, or NCL_NO_EXPR. */
static NclExpr
find_kick (const NclHolding *self, const NclEvent *event, const NclExpr *gradient,
           const NclExpr *of_speed, NclExpr *kick)
{
  NclGraph *g = self->graph;
  const guint n = self->model->n;
  NclExpr carriers[NCL_MAX_VARIABLES], row[NCL_MAX_VARIABLES + 1];

  for (guint i = 0; i < n; i++)
    carriers[i] = gradient[i] == NCL_ZERO && event->after[i] != ncl_input (g, i)
                      ? ncl_mul (g, of_speed[i], ncl_const (g, self->sizes[i] * self->sizes[i]))
                      : NCL_ZERO;

  const NclExpr carried = dot (g, of_speed, carriers, n);
  if (carried == NCL_ZERO)
    return NCL_NO_EXPR;
  for (guint i = 0; i < n; i++) {
    find_gradient (self, event->after[i], row);
    kick[i] = event->after[i] == ncl_input (g, i)
                  ? NCL_ZERO
                  : ncl_div (g, ncl_sub (g, carriers[i], dot (g, row, carriers, n)), carried);
  }
  return dot (g, of_speed, kick, n);
}

gboolean
ncl_holding_find_bounce (const NclHolding *self, const NclEvent *event, NclBounce *bounce)
{
  NclGraph *g = self->graph;
  const NclModel *model = self->model;
  const guint n = model->n;
  const NclExpr height = event->direction > 0 ? ncl_neg (g, event->condition) : event->condition;
  NclExpr gradient[NCL_MAX_VARIABLES + 1], of_speed[NCL_MAX_VARIABLES + 1], kick[NCL_MAX_VARIABLES],
      normal[NCL_MAX_VARIABLES], height_after = NCL_ZERO;

  if (event->direction == 0 || model->is_map)
    return FALSE;
  find_gradient (self, height, gradient);

  const NclExpr speed = speed_along (self, gradient, model->rates);
  find_gradient (self, speed, of_speed);
  ncl_graph_substitute (g, &height, 1, 0, n, event->after, &height_after);

  const NclExpr taken = find_kick (self, event, gradient, of_speed, kick);
  if (taken == NCL_NO_EXPR
      || (height_after != NCL_ZERO && ncl_graph_node (g, height_after).op == NCL_OP_CONST))
    return FALSE;

  const NclExpr pull = speed_along (self, of_speed, model->rates), time = ncl_const (g, self->time);
  /* Critical damping toward the surface. */
  const NclExpr wanted = ncl_neg (
      g, ncl_div (g, ncl_add (g, ncl_add (g, speed, speed), ncl_div (g, height, time)), time));
  bounce->width = layer_width (self, gradient);
  bounce->is_bounce = ncl_mul (
      g, less (g, ncl_const (g, WHOLE_SPEED), taken),
      less (g, magnitude (g, height_after), ncl_add (g, magnitude (g, height), bounce->width)));
  bounce->presses = less (g, pull, NCL_ZERO);
  bounce->is_spent = less (g, ncl_mul (g, speed, speed),
                           ncl_mul (g, ncl_const (g, -2), ncl_mul (g, pull, bounce->width)));
  bounce->lies = ncl_mul (g, ncl_mul (g, bounce->is_bounce, bounce->presses),
                          less (g,
                                ncl_binary (g, NCL_OP_MAX, magnitude (g, height),
                                            magnitude (g, ncl_mul (g, speed, time))),
                                bounce->width));
  for (guint i = 0; i < n; i++)
    normal[i] = ncl_mul (g, gradient[i], ncl_const (g, self->sizes[i] * self->sizes[i]));
  for (guint i = 0; i < n; i++) {
    const NclExpr per_speed = ncl_div (g, kick[i], taken);

    bounce->onto[i] =
        ncl_sub (g, ncl_input (g, i),
                 ncl_mul (g, height, ncl_div (g, normal[i], dot (g, gradient, normal, n))));
    bounce->lying[i] = ncl_sub (g, bounce->onto[i], ncl_mul (g, speed, per_speed));
    bounce->forces[i] = ncl_mul (g, ncl_sub (g, wanted, pull), per_speed);
  }
  return TRUE;
}

static NclExpr
add_where (const NclHolding *self, NclExpr holds, const NclExpr *own, NclExpr held, NclExpr *forces)
{
  for (guint i = 0; i < self->model->n; i++)
    if (own[i] != NCL_ZERO)
      forces[i] =
          ncl_add (self->graph, forces[i], ncl_select (self->graph, holds, own[i], NCL_ZERO));
  return ncl_add (self->graph, held, holds);
}

NclExpr
ncl_holding_forces (const NclHolding *self, NclExpr *forces)
{
  NclGraph *g = self->graph;
  const NclModel *model = self->model;
  g_autoptr (GArray) surfaces = ncl_holding_find_switches (self);
  g_autoptr (GArray) order = surfaces->len > 0 ? ncl_graph_reach (g, model->rates, model->n) : NULL;
  NclExpr own[NCL_MAX_VARIABLES], held = NCL_ZERO;
  NclBounce bounce;

  for (guint i = 0; i < model->n; i++)
    forces[i] = NCL_ZERO;
  for (guint k = 0; k < surfaces->len; k++)
    held = add_where (self, slide (self, order, g_array_index (surfaces, NclExpr, k), own), own,
                      held, forces);
  for (guint k = 0; k < model->events->len; k++) {
    const NclEvent *event = &g_array_index (model->events, NclEvent, k);

    if (ncl_holding_find_bounce (self, event, &bounce))
      held = add_where (self, bounce.lies, bounce.forces, held, forces);
  }
  return held;
}

NclExpr
ncl_holding_rates (const NclHolding *self, NclExpr *rates)
{
  const NclExpr held = ncl_holding_forces (self, rates);

  for (guint i = 0; i < self->model->n; i++)
    rates[i] = ncl_add (self->graph, self->model->rates[i], rates[i]);
  return held;
}

NclExpr
ncl_holding_is_at_rest (const NclHolding *self)
{
  NclGraph *g = self->graph;
  NclExpr rates[NCL_MAX_VARIABLES], rests = ncl_holding_rates (self, rates);

  for (guint i = 0; i < self->model->n && rests != NCL_ZERO; i++)
    rests = ncl_mul (
        g, rests,
        less (g, magnitude (g, rates[i]), ncl_const (g, RESIDUE * self->sizes[i] / self->time)));
  return rests;
}

gboolean
ncl_model_has_switch (const NclModel *model)
{
  g_autoptr (GArray) order = ncl_graph_reach (model->graph, model->rates, model->n);

  for (guint k = 0; k < order->len; k++) {
    const NclOp op = ncl_graph_node (model->graph, g_array_index (order, NclExpr, k)).op;
    if (ncl_op_can_jump (op))
      return TRUE;
  }
  return FALSE;
}
