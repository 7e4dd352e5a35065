#include "ncl-corners.h"

#include <string.h>

/* In boxes: steps that dwindle before a corner end well within this of it. */
#define ON_CORNER 1e-5
/* In boxes: clear of the corrector's error, but too near for the slopes to change. */
#define ASIDE 1e-8

struct NclCorners {
  const NclFamily *family;
  NclGraph *graph;
  GArray *tests; /* of NclExpr */
  double *values;
};

NclCorners *
ncl_corners_new (const NclFamily *family)
{
  const NclModel *model = family->truth->model;
  g_autoptr (GArray) order = ncl_graph_reach (model->graph, model->rates, model->n);
  NclCorners *self = g_new (NclCorners, 1);

  *self = (NclCorners){ family, ncl_graph_copy (model->graph),
                        g_array_new (FALSE, FALSE, sizeof (NclExpr)),
                        g_new (double, ncl_slot_count (model)) };
  for (guint k = 0; k < order->len; k++) {
    const NclNode node = ncl_graph_node (model->graph, g_array_index (order, NclExpr, k));

    /* The second argument of the first three is zero. */
    if (node.op == NCL_OP_ABS || node.op == NCL_OP_SIGN || node.op == NCL_OP_HEAV
        || node.op == NCL_OP_MIN || node.op == NCL_OP_MAX || ncl_op_is_comparison (node.op)) {
      const NclExpr test = ncl_sub (self->graph, node.args[0], node.args[1]);
      g_array_append_val (self->tests, test);
    }
  }
  return self;
}

void
ncl_corners_free (NclCorners *self)
{
  ncl_graph_free (self->graph);
  g_array_unref (self->tests);
  g_free (self->values);
  g_free (self);
}

double
ncl_corners_test (NclCorners *self, int corner, const double *state)
{
  const NclModel *model = self->family->truth->model;

  memcpy (self->values, self->family->values, ncl_slot_count (model) * sizeof (double));
  memcpy (self->values, state, model->n * sizeof *state);
  return ncl_graph_evaluate (self->graph, g_array_index (self->tests, NclExpr, corner),
                             self->values);
}

/* The test's gradient in boxes. Returns its length. */
static double
find_normal (NclCorners *self, int corner, const double *state, double *normal)
{
  const guint n = self->family->own.n;
  const double here = ncl_corners_test (self, corner, state);
  double moved[NCL_MAX_VARIABLES], length = 0;

  for (guint i = 0; i < n; i++) {
    memcpy (moved, state, n * sizeof *state);
    moved[i] += ASIDE * ncl_range_width (self->family->problem->box[i]);
    normal[i] = (ncl_corners_test (self, corner, moved) - here) / ASIDE;
    length = hypot (length, normal[i]);
  }
  return length;
}

int
ncl_corners_find (NclCorners *self, const double *state)
{
  double normal[NCL_MAX_VARIABLES];

  for (int corner = 0; corner < (int)self->tests->len; corner++)
    if (fabs (ncl_corners_test (self, corner, state))
        < ON_CORNER * find_normal (self, corner, state, normal))
      return corner;
  return -1;
}

void
ncl_corners_step_aside (NclCorners *self, int corner, const double *state, int sign, double *beside)
{
  const double length = find_normal (self, corner, state, beside);

  for (guint i = 0; i < self->family->own.n; i++)
    beside[i] =
        state[i]
        + sign * ASIDE * beside[i] / length * ncl_range_width (self->family->problem->box[i]);
}
