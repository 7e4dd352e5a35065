/* What a scheme does to the bifurcations of the ODE's cycles, in words. */
#include "ncl-wording.h"

#include <glib/gi18n.h>

#define MAX_LISTED 2
/* A value is rounded to its unit first, so these only hide the error of that. */
#define ALL_DIGITS 12

static const NclCycleShift *
shift_at (const NclSide *side, guint index)
{
  return &g_array_index (side->cycle_shifts, NclCycleShift, index);
}

static guint
count_kind (const NclSide *side, NclShiftKind kind)
{
  guint count = 0;

  for (guint k = 0; k < side->cycle_shifts->len; k++)
    count += shift_at (side, k)->kind == kind;
  return count;
}

/* Whether it is known that the scheme has every bifurcation of a cycle in its place. */
static gboolean
agrees_on_cycles (const NclResults *results, const NclSide *side)
{
  const NclScene *scene = results->scene;
  const NclCycleBranches *truth = results->truth.cycle_branches;

  if (scene->sweeps[0].parameter == NCL_SWEEP_DT)
    return TRUE;
  if (ncl_model_has_events (scene->model))
    return FALSE;
  return count_kind (side, NCL_SHIFT_NONE) == side->cycle_shifts->len
         && (truth->is_draft ? truth->branches->len == 0 : !ncl_cycle_branches_fall_short (truth));
}

const char *
ncl_word_same_bifurcations (const NclResults *results, const NclSide *side)
{
  return agrees_on_cycles (results, side) ? _ ("the same bifurcations as the ODE, and no others")
                                          : _ ("steady states bifurcate as in the ODE");
}

static NclNumberText
word_own_value (const NclCycleShift *shift)
{
  return ncl_number_pretty (round (shift->own / shift->unit) * shift->unit + 0.0, ALL_DIGITS);
}

static void
add_move (GString *sentence, const char *slider, const NclCycleShift *shift)
{
  const gboolean is_noun = shift->type == NCL_CYCLE_FOLD || shift->type == NCL_CYCLE_DOUBLING;

  ncl_word_add_clause (sentence,
                       is_noun ? _ ("moves the %s from %s = %s to %s")
                               /* Translators: the first is "homoclinic", "SNIC" or "torus" */
                               : _ ("moves the %s bifurcation from %s = %s to %s"),
                       ncl_cycle_bifurcation_name (shift->type), slider,
                       ncl_number_pretty (shift->value, 5).text, word_own_value (shift).text);
}

static void
add_moves (GString *sentence, const char *slider, const NclSide *side)
{
  const NclCycleShift *before = NULL;
  guint count = 0;

  for (guint k = 0; k < side->cycle_shifts->len; k++) {
    const NclCycleShift *shift = shift_at (side, k);

    if (shift->kind != NCL_SHIFT_MOVED || count++ >= NCL_MAX_NAMED)
      continue;
    if (before != NULL && before->type == shift->type)
      /* Translators: this follows "moves the fold of cycles from I = 88.293 to 87.8" */
      g_string_append_printf (sentence, _ (", and from %s to %s"),
                              ncl_number_pretty (shift->value, 5).text,
                              word_own_value (shift).text);
    else
      add_move (sentence, slider, shift);
    before = shift;
  }
  if (count > NCL_MAX_NAMED)
    ncl_word_add_clause (sentence, "…");
}

/* Such as "fold of cycles at I = 88.293", or NULL if there is none of the kind. */
static char *
word_kind (const char *slider, const NclSide *side, NclShiftKind kind)
{
  GString *text = g_string_new (NULL);
  guint count = 0;

  for (guint k = 0; k < side->cycle_shifts->len; k++) {
    const NclCycleShift *shift = shift_at (side, k);

    if (shift->kind == kind)
      ncl_word_list_at (text, &count, MAX_LISTED, ncl_cycle_bifurcation_name (shift->type), slider,
                        ncl_number_pretty (shift->value, 5));
  }
  return g_string_free (text, count == 0);
}

static void
add_findings (GString *sentence, const char *slider, const NclSide *side)
{
  g_autofree char *absent = word_kind (slider, side, NCL_SHIFT_ABSENT),
                  *lost = word_kind (slider, side, NCL_SHIFT_NO_CYCLE),
                  *undecided = word_kind (slider, side, NCL_SHIFT_UNDECIDED);

  add_moves (sentence, slider, side);
  if (absent != NULL)
    ncl_word_add_clause (sentence, _ ("misses a bifurcation of the ODE in this range: %s"), absent);
  if (lost != NULL)
    ncl_word_add_clause (sentence, _ ("loses the cycle that leads to a bifurcation: %s"), lost);
  if (undecided != NULL)
    ncl_word_add_clause (sentence, _ ("undecided for this scheme: %s"), undecided);
}

static gboolean
has_fault (const NclScene *scene, const NclSide *side)
{
  for (guint k = 0; k < side->cycle_shifts->len; k++) {
    const NclCycleShift *shift = shift_at (side, k);

    if (shift->kind == NCL_SHIFT_MOVED && ncl_is_visible_move (scene, shift->value, shift->own))
      return TRUE;
  }
  return count_kind (side, NCL_SHIFT_ABSENT) + count_kind (side, NCL_SHIFT_NO_CYCLE) > 0;
}

gboolean
ncl_word_add_cycle_faults (GString *sentence, const NclScene *scene, const NclSide *side)
{
  g_autofree char *slider = ncl_word_slider (scene->model, scene->sweeps[0].parameter);

  if (!has_fault (scene, side))
    return FALSE;
  add_findings (sentence, slider, side);
  return TRUE;
}

NclTone
ncl_word_add_cycle_shifts (GString *sentence, const NclResults *results, const NclSide *side,
                           NclTone tone)
{
  const NclScene *scene = results->scene;

  if (agrees_on_cycles (results, side) || has_fault (scene, side))
    return tone;
  if (results->truth.cycle_branches->is_draft)
    return MAX (tone, NCL_TONE_NEUTRAL);

  g_autofree char *slider = ncl_word_slider (scene->model, scene->sweeps[0].parameter),
                  *untried = word_kind (slider, side, NCL_SHIFT_UNTRIED);
  add_findings (sentence, slider, side);
  /* Beside a fault, what was not even tried is not worth the room. */
  if (untried != NULL && tone != NCL_TONE_BAD)
    ncl_word_add_clause (sentence, _ ("not compared: %s"), untried);
  return MAX (tone, NCL_TONE_NEUTRAL);
}
