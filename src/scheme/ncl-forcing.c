#include "ncl-forcing.h"

#include "ncl-enclosure.h"

/* The share of the time over which rounding leaves the place of a jump in doubt. */
#define JUMP_DOUBT (16 * DBL_EPSILON)
/* In those doubts: a shorter step has no room to be cut, and a jump is located to within the
 * second, so that the next step's own doubt covers it. */
#define SHORTEST_CUT 8
#define LOCATED 0.25
/* A step sees its forcing at no fewer places than this. */
#define SAMPLES 5
/* A pulse is looked for down to a millionth of the step. */
#define PULSE_HALVINGS 20
/* A value beyond the samples by less than this share of their size is rounding error. */
#define PULSE_NOISE 1e-9

struct NclForcing {
  NclEnclosure *enclosure;
  guint n, count;
  NclInterval *bounds; /* of each part, from the last call of enclose() */
  NclRange *expected;  /* how far each part can go without surprising the samples */
};

/* The largest subexpressions that use the time but no variable. */
static GArray *
find_parts (const NclModel *model)
{
  enum { TIME = 1, STATE = 2, LISTED = 4 };
  g_autoptr (GArray) order = ncl_graph_reach (model->graph, model->rates, model->n);
  g_autofree guint8 *uses = g_new0 (guint8, ncl_graph_size (model->graph));
  GArray *parts = g_array_new (FALSE, FALSE, sizeof (NclExpr));

  for (guint k = 0; k < order->len; k++) {
    const NclExpr expr = g_array_index (order, NclExpr, k);
    const NclNode node = ncl_graph_node (model->graph, expr);

    if (node.op == NCL_OP_INPUT && node.slot <= model->n)
      uses[expr] = node.slot == model->n ? TIME : STATE;
    for (guint a = 0; a < 3; a++)
      uses[expr] |= uses[node.args[a]] & (TIME | STATE);
    for (guint a = 0; a < 3 && (uses[expr] & STATE) != 0; a++)
      uses[node.args[a]] |= uses[node.args[a]] == TIME ? LISTED : 0;
  }
  for (guint i = 0; i < model->n; i++)
    uses[model->rates[i]] |= uses[model->rates[i]] == TIME ? LISTED : 0;
  for (NclExpr expr = 0; expr < ncl_graph_size (model->graph); expr++)
    if ((uses[expr] & LISTED) != 0)
      g_array_append_val (parts, expr);
  return parts;
}

NclForcing *
ncl_forcing_new (const NclModel *model, const double *values)
{
  if (model->autonomous)
    return NULL;

  NclForcing *self = g_new (NclForcing, 1);
  g_autoptr (GArray) parts = find_parts (model);
  const NclProgramSpec spec = { .graph = model->graph,
                                .outputs = (const NclExpr *)(gconstpointer)parts->data,
                                .n_outputs = parts->len,
                                .values = values,
                                .n_inputs = model->n + 1 };
  *self = (NclForcing){ ncl_enclosure_new (&spec), model->n, parts->len,
                        g_new0 (NclInterval, parts->len), g_new0 (NclRange, parts->len) };
  return self;
}

void
ncl_forcing_free (NclForcing *self)
{
  ncl_enclosure_free (self->enclosure);
  g_free (self->bounds);
  g_free (self->expected);
  g_free (self);
}

static void
enclose (NclForcing *self, double a, double b)
{
  NclInterval in[NCL_MAX_VARIABLES + 1];

  for (guint i = 0; i <= self->n; i++)
    in[i] = (NclInterval){ MIN (a, b), MAX (a, b), FALSE };
  ncl_enclosure_evaluate (self->enclosure, in, self->bounds);
}

/* A pole is no jump: the solver must meet it, not be carried across. */
static gboolean
may_jump (NclForcing *self, double a, double b)
{
  enclose (self, a, b);
  for (guint k = 0; k < self->count; k++)
    if (self->bounds[k].rough && ncl_interval_is_bounded (&self->bounds[k]))
      return TRUE;
  return FALSE;
}

/* How far the bounds from `a` to `b` go beyond what is expected. */
static double
excess (NclForcing *self, double a, double b)
{
  double most = 0;

  enclose (self, a, b);
  for (guint k = 0; k < self->count; k++)
    most = fmax (most, fmax (self->bounds[k].hi - self->expected[k].hi,
                             self->expected[k].lo - self->bounds[k].lo));
  return most;
}

static void
take_samples (NclForcing *self, double a, double b)
{
  for (guint k = 0; k < self->count; k++)
    self->expected[k] = NCL_EMPTY_RANGE;
  for (guint s = 0; s < SAMPLES; s++) {
    const double time = a + (b - a) * s / (SAMPLES - 1);

    enclose (self, time, time);
    for (guint k = 0; k < self->count; k++)
      self->expected[k] = (NclRange){ fmin (self->expected[k].lo, self->bounds[k].lo),
                                      fmax (self->expected[k].hi, self->bounds[k].hi) };
  }
  for (guint k = 0; k < self->count; k++) {
    const NclRange seen = self->expected[k];
    const double slack = ncl_range_width (seen) + PULSE_NOISE * fabs (seen.hi);
    self->expected[k] = (NclRange){ seen.lo - slack, seen.hi + slack };
  }
}

/* Bounds can be too wide, so they only guide the search for a time with a surprising value. */
static gboolean
hides_pulse (NclForcing *self, double a, double b)
{
  take_samples (self, a, b);
  for (guint k = 0; k < PULSE_HALVINGS && excess (self, a, b) > 0; k++) {
    const double middle = (a + b) / 2;

    if (excess (self, middle, middle) > 0)
      return TRUE;
    if (excess (self, a, middle) >= excess (self, middle, b))
      b = middle;
    else
      a = middle;
  }
  return FALSE;
}

double
ncl_forcing_limit (NclForcing *self, double time, double step, NclRange *window)
{
  const double doubt = copysign (JUMP_DOUBT * MAX (fabs (time), fabs (step)), step);
  double from = time + doubt, to = time + step;

  *window = NCL_WHOLE_LINE;
  if (fabs (step) < SHORTEST_CUT * fabs (doubt)) {
    if (may_jump (self, time - doubt, to + doubt))
      *window = (NclRange){ time, time };
    return fabs (step);
  }
  if (may_jump (self, from, from + doubt))
    from += 2 * doubt;
  if (may_jump (self, from, to) && !may_jump (self, from, from + doubt)) {
    double beyond = to;

    to = from + doubt;
    while (fabs (beyond - to) > LOCATED * fabs (doubt)) {
      const double middle = (to + beyond) / 2;
      if (may_jump (self, from, middle))
        beyond = middle;
      else
        to = middle;
    }
  }
  for (guint k = 0; k < PULSE_HALVINGS && hides_pulse (self, from, to); k++)
    to = (from + to) / 2;
  *window = (NclRange){ MIN (from, to), MAX (from, to) };
  return to == time + step ? fabs (step) : fabs (to - time);
}
