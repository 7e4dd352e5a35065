#include "ncl-price-words.h"

#include "ncl-name.h"
#include "ncl-notation.h"

#include <glib/gi18n.h>
#include <string.h>

#define MAX_TERMS 6
#define MAX_NODES 400
#define MAX_LISTED 6
#define LEAST_DIGITS 4
#define MOST_DIGITS 12
/* A pace is told if it is off by this factor, and puts a step this share of the way from where it
 * should be. A stiff decay that is over within a step is late by any factor, and none sees it. */
#define FAR_PACE 2
#define VISIBLE_LAG 0.05

static NclSyntax *
add_term (NclSyntax *sum, double weight, const char *name)
{
  const double size = ncl_number_round (fabs (weight), NCL_TOTAL_DIGITS);
  NclSyntax *term = ncl_syntax_name (name);

  if (size != 1)
    term = ncl_syntax_new (NCL_OP_MUL, ncl_syntax_number (size), term);
  return sum == NULL ? term : ncl_syntax_new (weight > 0 ? NCL_OP_ADD : NCL_OP_SUB, sum, term);
}

static NclSyntax *
write_sum (const NclInvariants *invariants, guint index, gboolean whole)
{
  const NclModel *model = invariants->model;
  double weights[NCL_MAX_VARIABLES];
  guint count = 0, place = 0;
  NclSyntax *sum = NULL;

  for (guint i = 0; i < model->n; i++) {
    weights[i] = ncl_invariants_weight (invariants, index, i);
    count += weights[i] != 0 ? 1 : 0;
  }
  for (guint i = 0; i < model->n; i++) {
    if (weights[i] == 0)
      continue;
    place++;
    if (whole || count <= MAX_TERMS || place <= 2 || place == count)
      sum = add_term (sum, weights[i], model->variables[i].name);
    else if (place == 3)
      sum = add_term (sum, 1, "…");
  }
  return sum;
}

NclSyntax *
ncl_invariant_formula (const NclInvariants *invariants, guint index, gboolean whole)
{
  const NclModel *model = invariants->model;
  const NclInvariant *invariant = ncl_invariants_get (invariants, index);

  if (invariant->name == NULL)
    return write_sum (invariants, index, whole);

  g_autofree const char **names = g_new0 (const char *, ncl_slot_count (model));
  for (guint i = 0; i < model->n; i++)
    names[i] = model->variables[i].name;
  names[ncl_slot_time (model)] = "t";
  for (guint i = 0; i < model->n_parameters; i++)
    names[ncl_slot_parameter (model, i)] = model->parameters[i].name;
  return ncl_syntax_from_graph (invariants->graph, invariant->value, names, MAX_NODES);
}

static const char *
find_label (gconstpointer model, const char *name)
{
  return ncl_model_label (model, name);
}

NclNaming
ncl_word_naming (const NclModel *model)
{
  return (NclNaming){ find_label, model };
}

static char *
word_formula (const NclInvariants *invariants, guint index, gboolean whole)
{
  const char *name = ncl_invariants_get (invariants, index)->name;
  g_autoptr (NclSyntax) formula = ncl_invariant_formula (invariants, index, whole),
                        left = name != NULL ? ncl_syntax_name (name) : NULL;
  g_autoptr (GPtrArray) rows = g_ptr_array_new_with_free_func ((GDestroyNotify)ncl_notation_free);
  NclNotation *row = ncl_notation_equation (left != NULL ? left : formula, formula,
                                            &(NclNaming){ find_label, invariants->model });

  if (left == NULL)
    g_ptr_array_set_size (row->parts, 1);
  g_ptr_array_add (rows, row);
  return ncl_notation_to_text (rows);
}

char *
ncl_word_invariant (const NclInvariants *invariants, guint index)
{
  return word_formula (invariants, index, TRUE);
}

char *
ncl_word_invariant_name (const NclInvariants *invariants, guint index)
{
  const char *name = ncl_invariants_get (invariants, index)->name;

  return name != NULL ? ncl_name_plain (name) : word_formula (invariants, index, FALSE);
}

static char *
word_subject (const NclInvariants *invariants, guint index)
{
  gboolean is_total = ncl_invariants_get (invariants, index)->name == NULL;
  g_autofree char *name = ncl_word_invariant_name (invariants, index);

  for (guint i = 0; i < invariants->model->n && is_total; i++)
    is_total =
        ncl_number_round (ncl_invariants_weight (invariants, index, i), NCL_TOTAL_DIGITS) == 1;
  return is_total ? g_strdup (_ ("the total")) : g_strdup_printf (_ ("the invariant %s"), name);
}

static void
add_drift (GString *sentence, const NclInvariants *invariants, guint index, NclDrift drift)
{
  g_autofree char *subject = word_subject (invariants, index);
  const gboolean wobbles = drift.kind == NCL_DRIFT_WOBBLE;
  const double a = wobbles ? drift.range.lo : ncl_invariants_get (invariants, index)->level,
               b = wobbles ? drift.range.hi : drift.reached;
  /* Enough to tell the two apart. */
  const int digits =
      (int)fmin (fmax (ceil (log10 (fabs (a / (b - a)))) + 1, LEAST_DIGITS), MOST_DIGITS);
  const NclNumberText from = ncl_number_pretty (a, digits), to = ncl_number_pretty (b, digits);

  if (drift.kind == NCL_DRIFT_NONE)
    /* Translators: the first %s is "the total" or "the invariant E", here and below */
    ncl_word_add_clause (sentence, _ ("%s is kept to rounding"), subject);
  else if (wobbles)
    ncl_word_add_clause (sentence, _ ("%s wobbles between %s and %s, but does not drift"), subject,
                         from.text, to.text);
  else
    ncl_word_add_clause (sentence,
                         b > a ? _ ("%s grows from %s to %s") : _ ("%s falls from %s to %s"),
                         subject, from.text, to.text);
}

void
ncl_word_add_drift (GString *sentence, const NclResults *results, const NclSide *side,
                    NclDriftKind kind)
{
  const NclPrice *price = side->price;

  if (price != NULL && price->worst == kind)
    add_drift (sentence, results->truth.baseline->invariants, price->culprit,
               price->drifts[price->culprit]);
}

gboolean
ncl_word_add_pace (GString *sentence, const NclSide *side, gboolean arrives)
{
  const NclPace pace = side->price != NULL ? side->price->pace : (NclPace){ NAN, 0 };
  const gboolean is_slow = pace.factor < 1;
  const double ratio = is_slow ? 1 / pace.factor : pace.factor;

  if (!(ratio >= FAR_PACE && pace.lag >= VISIBLE_LAG))
    return FALSE;

  const NclNumberText times = ncl_number_pretty (ncl_number_round (ratio, 2), LEAST_DIGITS);
  if (arrives)
    /* Translators: this follows "ends at (3, 2), as the ODE does" */
    g_string_append_printf (
        sentence, is_slow ? _ (", but %s times later") : _ (", but %s times sooner"), times.text);
  else
    ncl_word_add_clause (
        sentence, is_slow ? _ ("it runs %s times too slowly") : _ ("it runs %s times too fast"),
        times.text);
  return TRUE;
}

void
ncl_word_add_price_evidence (GString *text, const NclResults *results, const NclSide *side)
{
  if (side->price == NULL || ncl_map_is_truth (side->map))
    return;

  const NclInvariants *invariants = results->truth.baseline->invariants;
  for (guint k = 0; k < MIN (invariants->list->len, MAX_LISTED); k++) {
    GString *clause = g_string_new (NULL);

    add_drift (clause, invariants, k, side->price->drifts[k]);
    g_autofree char *line = ncl_word_finish (clause);
    ncl_word_add_line (text, "%s.", line);
  }
  if (isfinite (side->price->pace.factor))
    ncl_word_add_line (text,
                       _ ("Its pace is %s: step n is nearest the true solution at that "
                          "multiple of n Δt."),
                       ncl_number_pretty (side->price->pace.factor, 3).text);
}
