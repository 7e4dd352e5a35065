/* Bifurcations in words, and how a scheme's differ from the ODE's. */
#include "ncl-wording.h"

#include "ncl-name.h"

#include <glib/gi18n.h>
#include <math.h>

/* As a share of a sweep: about a pixel, so that two diagrams look the same. */
#define SLIGHT_MOVE 0.003

/* Relative: values this close are one bifurcation, met on two symmetric branches. */
#define SAME_VALUE 1e-6

static const NclBifurcation *
get (const GPtrArray *list, guint index)
{
  return list->pdata[index];
}

static GPtrArray *
list_all (const NclBranches *branches)
{
  GPtrArray *list = g_ptr_array_new ();

  for (guint k = 0; k < branches->bifurcations->len; k++)
    g_ptr_array_add (list, &g_array_index (branches->bifurcations, NclBifurcation, k));
  return list;
}

static gboolean
repeats (const GPtrArray *list, guint index)
{
  return index > 0 && get (list, index - 1)->type == get (list, index)->type
         && get (list, index - 1)->criticality == get (list, index)->criticality
         && fabs (get (list, index - 1)->value - get (list, index)->value)
                <= SAME_VALUE * fabs (get (list, index)->value);
}

void
ncl_word_list_at (GString *list, guint *count, guint most, const char *type, const char *slider,
                  NclNumberText value)
{
  if (++*count == most + 1)
    g_string_append (list, ", …");
  if (*count > most)
    return;
  g_string_append (list, *count > 1 ? ", " : "");
  /* Translators: for example "fold at r = 0.59" */
  g_string_append_printf (list, _ ("%s at %s = %s"), type, slider, value.text);
}

gboolean
ncl_is_visible_move (const NclScene *scene, double from, double to)
{
  const NclSpacing span = ncl_spacing_of_sweep (ncl_scene_view_sweep (scene, 0));

  return fabs (from - to) >= SLIGHT_MOVE * ncl_spacing_width_at (span, from);
}

static char *
word_list (const NclScene *scene, const GPtrArray *list)
{
  g_autofree char *name = ncl_word_slider (scene->model, scene->sweeps[0].parameter);
  GString *text = g_string_new (NULL);
  guint count = 0;

  for (guint k = 0; k < list->len; k++)
    if (!repeats (list, k))
      ncl_word_list_at (text, &count, NCL_MAX_NAMED, ncl_bifurcation_full_name (get (list, k)),
                        name, ncl_number_pretty (get (list, k)->value, 5));
  return g_string_free (text, FALSE);
}

char *
ncl_word_bifurcations (const NclScene *scene, const NclBranches *branches)
{
  g_autoptr (GPtrArray) all = list_all (branches);

  return word_list (scene, all);
}

/* A scheme has a Neimark–Sacker point in place of a Hopf point. */
static gboolean
are_of_a_kind (const NclBifurcation *real, const NclBifurcation *own)
{
  return real->type == own->type
         || (real->type == NCL_BIFURCATION_HOPF && own->type == NCL_BIFURCATION_NEIMARK_SACKER)
         || (!own->artifact && real->type != NCL_BIFURCATION_HOPF
             && ncl_bifurcation_is_singular (own->type));
}

/* A bifurcation of another steady state is no moved one. A crossing lies on two branches, of which
 * it names either. */
static gboolean
share_branch (const NclBifurcation *real, const NclBifurcation *own)
{
  const gboolean is_crossing =
      real->type == NCL_BIFURCATION_TRANSCRITICAL || real->type == NCL_BIFURCATION_PITCHFORK;

  return !own->artifact || own->branch == real->branch || (is_crossing && own->branch >= 0);
}

/* Takes the two of a kind that are nearest to each other out of the lists. */
static gboolean
take_pair (GPtrArray *real, GPtrArray *own, const NclBifurcation **pair)
{
  double least = INFINITY;

  pair[0] = pair[1] = NULL;
  for (guint j = 0; j < real->len; j++)
    for (guint k = 0; k < own->len; k++)
      if (are_of_a_kind (get (real, j), get (own, k)) && share_branch (get (real, j), get (own, k))
          && fabs (get (real, j)->value - get (own, k)->value) < least) {
        least = fabs (get (real, j)->value - get (own, k)->value);
        pair[0] = get (real, j);
        pair[1] = get (own, k);
      }
  return pair[0] != NULL && pair[1] != NULL && g_ptr_array_remove (real, (gpointer)pair[0])
         && g_ptr_array_remove (own, (gpointer)pair[1]);
}

static void
add_move (GString *sentence, const NclScene *scene, const NclBifurcation *const *pair, guint *count)
{
  g_autofree char *name = ncl_word_slider (scene->model, scene->sweeps[0].parameter);
  const NclNumberText from = ncl_number_pretty (pair[0]->value, 5),
                      to = ncl_number_pretty (pair[1]->value, 5);
  g_autofree char *clause =
      pair[0]->type == NCL_BIFURCATION_HOPF
          ? g_strdup_printf (_ ("moves the Hopf point from %s = %s to %s"), name, from.text,
                             to.text)
          /* Translators: for example "moves the fold from r = 0.59 to 0.62" */
          : g_strdup_printf (_ ("moves the %s from %s = %s to %s"),
                             ncl_bifurcation_name (pair[0]->type), name, from.text, to.text);

  if (g_strrstr (sentence->str, clause) == NULL && (*count)++ < NCL_MAX_NAMED)
    ncl_word_add_clause (sentence, "%s", clause);
}

/* A false Neimark–Sacker point may be a Hopf point from beyond the sweep. */
static void
add_artifacts (GString *sentence, const NclScene *scene, GPtrArray *own)
{
  gboolean may_be_moved = FALSE;

  for (guint k = own->len; k-- > 0;)
    if (!get (own, k)->artifact)
      g_ptr_array_remove_index (own, k);
    else
      may_be_moved |= get (own, k)->type == NCL_BIFURCATION_NEIMARK_SACKER
                      && scene->sweeps[0].parameter != NCL_SWEEP_DT;

  g_autofree char *list = word_list (scene, own);
  if (own->len > 0)
    ncl_word_add_clause (sentence,
                         may_be_moved ? _ ("has what the ODE lacks in this range: %s")
                                      : _ ("not in the ODE: %s"),
                         list);
}

NclTone
ncl_word_add_differences (GString *sentence, const NclResults *results, const NclSide *side)
{
  const NclScene *scene = results->scene;
  g_autoptr (GPtrArray) real = list_all (results->truth.branches), own = list_all (side->branches);
  const NclBifurcation *pair[2] = { NULL, NULL };
  NclTone tone = NCL_TONE_GOOD;
  guint n_moved = 0;

  while (take_pair (real, own, pair)) {
    const gboolean is_far = ncl_is_visible_move (scene, pair[0]->value, pair[1]->value);

    if (!pair[1]->artifact && !is_far)
      continue;
    tone = MAX (tone, is_far ? NCL_TONE_BAD : NCL_TONE_NEUTRAL);
    add_move (sentence, scene, pair, &n_moved);
  }
  if (n_moved > NCL_MAX_NAMED)
    ncl_word_add_clause (sentence, "…");
  add_artifacts (sentence, scene, own);

  g_autofree char *missed = word_list (scene, real);
  if (real->len > 0)
    ncl_word_add_clause (sentence, _ ("misses a bifurcation of the ODE in this range: %s"), missed);
  if (ncl_word_add_cycle_faults (sentence, scene, side))
    return NCL_TONE_BAD;
  return own->len + real->len > 0 ? NCL_TONE_BAD : tone;
}

static void
append_total (GString *text, const NclModel *model, const NclTotals *totals, gsize row)
{
  for (guint i = totals->pivots[row]; i < model->n; i++) {
    const double weight = totals->weights[row * model->n + i];
    g_autofree char *name = ncl_name_plain (model->variables[i].label);

    if (weight == 0)
      continue;
    if (i > totals->pivots[row])
      g_string_append (text, weight > 0 ? " + " : " − ");
    if (ncl_number_round (fabs (weight), NCL_TOTAL_DIGITS) != 1)
      g_string_append_printf (text, "%s ",
                              ncl_number_pretty (fabs (weight), NCL_TOTAL_DIGITS).text);
    g_string_append (text, name);
  }
  g_string_append_printf (text, " = %s",
                          ncl_number_pretty (totals->levels[row], NCL_TOTAL_DIGITS).text);
}

void
ncl_word_add_levels (GString *sentence, const NclResults *results, guint n_sweeps)
{
  const NclTotals *totals = results->totals[n_sweeps];
  g_autoptr (GString) list = g_string_new (NULL);

  if (totals == NULL)
    return;
  for (guint k = 0; k < MIN (totals->count, NCL_MAX_NAMED); k++)
    append_total (g_string_append (list, k > 0 ? ", " : ""), results->scene->model, totals, k);
  g_string_append (list, totals->count > NCL_MAX_NAMED ? ", …" : "");
  /* Translators: for example "with S + I = 1, as at the start" */
  ncl_word_add_clause (sentence, _ ("with %s, as at the start"), list->str);
}
