#include "ncl-cycle-words.h"

#include "ncl-kinks.h"

#include <glib/gi18n.h>

/* Collocation gives six digits even on a canard, and a sentence has room for five. */
#define KNOWN_DIGITS 6
#define BRIEF_DIGITS 5
/* A corner of a rate lies within some interval, whose slopes are then a blend of both sides'. */
#define DIGITS_WITH_CORNERS 3
/* A mesh that lacks the model's symmetry rounds off a crossing. */
#define DIGITS_OF_CROSSING 4

static NclNumberText
word_value (const NclModel *model, const NclCycleBifurcation *found, int digits)
{
  if (!model->is_map && ncl_model_has_kinks (model))
    digits = DIGITS_WITH_CORNERS;
  else if (found->type == NCL_CYCLE_CROSSING)
    digits = DIGITS_OF_CROSSING;
  return ncl_number_pretty (found->value, digits);
}

char *
ncl_word_cycle_bifurcation (const NclScene *scene, const NclCycleBifurcation *found)
{
  g_autofree char *name = ncl_word_slider (scene->model, scene->sweeps[0].parameter);
  const NclNumberText value = word_value (scene->model, found, KNOWN_DIGITS);

  if (ncl_cycle_bifurcation_is_endless (found))
    /* Translators: for example "homoclinic: I = 35.00673, where the period has no limit" */
    return g_strdup_printf (_ ("%s: %s = %s, where the period has no limit"),
                            ncl_cycle_bifurcation_name (found->type), name, value.text);
  /* Translators: for example "fold of cycles: I = 88.29325, period 135.39" */
  return g_strdup_printf (_ ("%s: %s = %s, period %s"), ncl_cycle_bifurcation_name (found->type),
                          name, value.text,
                          ncl_number_pretty (found->point->period, BRIEF_DIGITS).text);
}

/* Those of stable cycles are what a class would see, so the others only fill the room that is left.
 */
void
ncl_word_add_cycle_bifurcations (GString *sentence, const NclScene *scene,
                                 const NclCycleBranches *cycles)
{
  g_autofree char *name = ncl_word_slider (scene->model, scene->sweeps[0].parameter);
  g_autoptr (GString) list = g_string_new (NULL);
  guint count = 0;

  for (gboolean stable = TRUE; stable >= FALSE; stable--)
    for (guint k = 0; k < cycles->bifurcations->len; k++) {
      const NclCycleBifurcation *found = ncl_cycle_bifurcation (cycles, k);

      if (!found->repeats && found->point->stable == stable)
        ncl_word_list_at (list, &count, NCL_MAX_NAMED, ncl_cycle_bifurcation_name (found->type),
                          name, word_value (scene->model, found, BRIEF_DIGITS));
    }
  if (count > 0)
    ncl_word_add_clause (sentence, "%s", list->str);
}

void
ncl_word_add_cycle_gaps (GString *sentence, const NclCycleBranches *cycles)
{
  if (ncl_cycle_branches_fall_short (cycles))
    ncl_word_add_clause (sentence, cycles->has_unfollowed
                                       ? _ ("not every cycle could be followed")
                                       : _ ("a branch of cycles could not be finished"));
}
