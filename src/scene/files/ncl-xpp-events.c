#include "ncl-xpp-events.h"

#include "ncl-xpp-names.h"

#include <glib/gi18n.h>
#include <string.h>

#define MAX_ASSIGNMENTS 20
/* What the formulas of one event's assignments may take of a line of 1000 characters. */
#define ROOM_FOR_FORMULAS 600
/* XPPAUT misses a zero that falls exactly on a step, as that of a clock does. Moving the zero by
 * the least change of a condition that XPPAUT heeds puts it just before the step. */
#define CLOCK_LEAD "1e-10"
/* XPPAUT looks for a zero on a straight line across the step. Where that falls short, an event that
 * leaves its condition as it is fires again. A condition that is a little flatter beyond its zero
 * has the same zero, and makes the line reach past it. */
#define BENT "(u,0.99*u)"
/* It leaves room for both of these. */
#define LONGEST_CONDITION (NCL_XPP_LONGEST_FUNCTION - 20)

/* An event's new values are all of the old state, while XPPAUT assigns them in turn. */
typedef struct {
  NclXppFile *file;
  const NclEvent *event;
  guint64 pending;  /* the variables that still wait for their new values */
  GHashTable *held; /* from expressions to the variables that now have their values */
} Turns;

static gboolean
is_pending (const Turns *self, guint variable)
{
  return (self->pending >> variable & 1) != 0;
}

static gboolean
needs_old_value (const Turns *self, NclExpr expr, guint variable, GHashTable *seen)
{
  const NclNode node = ncl_graph_node (self->file->model->graph, expr);

  if (g_hash_table_contains (self->held, GUINT_TO_POINTER (expr))
      || !g_hash_table_add (seen, GUINT_TO_POINTER (expr)))
    return FALSE;
  for (guint i = 0; i < ncl_op_arity (node.op); i++)
    if (needs_old_value (self, node.args[i], variable, seen))
      return TRUE;
  return node.op == NCL_OP_INPUT && node.slot == variable;
}

/* Whether the others can do with the variable's new value in place of its old one. */
static gboolean
can_go_next (const Turns *self, guint variable)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);

  g_hash_table_add (seen, GUINT_TO_POINTER (self->event->after[variable]));
  for (guint i = 0; i < self->file->model->n; i++)
    if (is_pending (self, i) && needs_old_value (self, self->event->after[i], variable, seen))
      return FALSE;
  return TRUE;
}

static void
assign (Turns *self, const char *name, NclExpr value, gsize longest, GPtrArray *assignments)
{
  const NclModel *model = self->file->model;
  g_autofree char *formula = ncl_xpp_event_formula (self->file, value, self->held, longest);

  g_ptr_array_add (assignments, g_strconcat (name, "=", formula, NULL));
  if (ncl_graph_uses (model->graph, value, 0, model->n))
    g_hash_table_insert (self->held, GUINT_TO_POINTER (value), (gpointer)name);
}

/* Where no order will do, a variable's old value goes to a spare one, whose equation is added to
 * `out`. `inputs` has each variable's expression. */
static char *
write_assignments (NclXppFile *file, const NclEvent *event, const NclExpr *inputs, GString *out)
{
  const guint n = file->model->n;
  g_autoptr (GHashTable) held = g_hash_table_new (NULL, NULL);
  g_autoptr (GPtrArray) assignments = g_ptr_array_new_with_free_func (g_free);
  Turns turns = { file, event, 0, held };
  const gsize longest = ROOM_FOR_FORMULAS / MIN (event->assignments->len + 1, MAX_ASSIGNMENTS);

  for (guint i = 0; i < n; i++)
    turns.pending |= (guint64)(event->after[i] != inputs[i]) << i;
  while (turns.pending != 0) {
    guint next = 0;

    while (next < n && !(is_pending (&turns, next) && can_go_next (&turns, next)))
      next++;
    if (next == n) {
      for (next = 0; !is_pending (&turns, next);)
        next++;

      g_autofree char *wanted = g_strconcat ("old_", file->slots[next], NULL);
      const char *spare = ncl_xpp_name_choose (file->names, wanted);
      g_string_append_printf (out, "%s'=0\n", spare);
      assign (&turns, spare, inputs[next], longest, assignments);
    }
    assign (&turns, file->slots[next], event->after[next], longest, assignments);
    turns.pending &= ~((guint64)1 << next);
  }
  if (assignments->len > MAX_ASSIGNMENTS && file->error == NULL)
    ncl_fail (&file->error, _ ("XPPAUT is limited to %d assignments in an event"), MAX_ASSIGNMENTS);
  g_ptr_array_add (assignments, NULL);
  return g_strjoinv (";", (GStrv)assignments->pdata);
}

/* Whether it depends only on the time, and on variables that change at fixed rates. */
static gboolean
is_clock (const NclModel *model, NclExpr condition)
{
  for (guint i = 0; i < model->n; i++)
    if (ncl_graph_uses (model->graph, condition, i, 1)
        && ncl_graph_uses (model->graph, model->rates[i], 0, model->n + 1))
      return FALSE;
  return TRUE;
}

static gboolean
resets_condition (const NclModel *model, const NclEvent *event, const NclExpr *inputs)
{
  for (guint i = 0; i < model->n; i++)
    if (event->after[i] != inputs[i] && ncl_graph_uses (model->graph, event->condition, i, 1))
      return TRUE;
  return FALSE;
}

/* XPPAUT's sign 0 waits for an exact zero, so an event for either way takes two lines. */
static void
write_event (NclXppFile *file, const NclEvent *event, gboolean resets, const char *assignments,
             GString *out)
{
  g_autoptr (GHashTable) held = g_hash_table_new (NULL, NULL);
  g_autofree char *plain = ncl_xpp_event_formula (file, event->condition, held, LONGEST_CONDITION);

  for (int sign = 1; sign >= -1; sign -= 2) {
    if (event->direction == -sign)
      continue;

    g_autofree char *condition =
        is_clock (file->model, event->condition)
            ? g_strdup_printf ("(%s)%c" CLOCK_LEAD, plain, sign > 0 ? '+' : '-')
            : g_strdup (plain);
    if (resets)
      g_string_append_printf (out, "global %d {%s} {%s}\n", sign, condition, assignments);
    else
      g_string_append_printf (out, "global %d {%s(%s)} {%s}\n", sign,
                              sign > 0 ? ncl_xpp_function (file, "rising", "u", "min" BENT)
                                       : ncl_xpp_function (file, "falling", "u", "max" BENT),
                              condition, assignments);
  }
}

void
ncl_xpp_write_events (NclXppFile *file, GString *out)
{
  const NclModel *model = file->model;
  g_autoptr (NclGraph) graph = ncl_graph_copy (model->graph);
  g_autoptr (GString) lines = g_string_new (NULL);
  NclExpr inputs[NCL_MAX_VARIABLES] = { NCL_ZERO };

  for (guint i = 0; i < model->n; i++)
    inputs[i] = ncl_input (graph, i);
  for (guint k = 0; k < model->events->len; k++) {
    const NclEvent *event = &g_array_index (model->events, NclEvent, k);
    g_autofree char *assignments = write_assignments (file, event, inputs, out);

    if (assignments[0] != '\0')
      write_event (file, event, resets_condition (model, event, inputs), assignments, lines);
  }
  g_string_append (out, lines->str);
}

void
ncl_xpp_apply_first_events (const NclModel *model, double *values)
{
  for (guint k = 0; k < model->events->len; k++) {
    const NclEvent *event = &g_array_index (model->events, NclEvent, k);
    double after[NCL_MAX_VARIABLES];

    if (!event->at_start || ncl_graph_evaluate (model->graph, event->condition, values) != 0)
      continue;
    for (guint i = 0; i < model->n; i++)
      after[i] = ncl_graph_evaluate (model->graph, event->after[i], values);
    memcpy (values, after, model->n * sizeof (double));
  }
}
