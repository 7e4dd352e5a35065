/* Curves of bifurcations in words. */

#include "ncl-wording.h"

#include <glib/gi18n.h>

#define END_DIGITS 5
#define LANDMARK_DIGITS 7

static char *
word_values (const NclScene *scene, const double *values, int digits)
{
  g_autofree char *first = ncl_word_slider (scene->model, scene->sweeps[0].parameter),
                  *second = ncl_word_slider (scene->model, scene->sweeps[1].parameter);

  return g_strdup_printf ("%s = %s, %s = %s", first, ncl_number_pretty (values[0], digits).text,
                          second, ncl_number_pretty (values[1], digits).text);
}

char *
ncl_word_landmark (const NclScene *scene, const NclLandmark *landmark)
{
  g_autofree char *values = word_values (scene, landmark->values, LANDMARK_DIGITS);

  return g_strdup_printf ("%s: %s", ncl_landmark_name (landmark->type), values);
}

static char *
word_end (const NclScene *scene, const NclLocus *curve, guint end)
{
  g_autofree char *values = word_values (scene, ncl_locus_tip (curve, end)->values, END_DIGITS);
  const char *remark = ncl_locus_end_name (curve->ends[end]);

  return remark != NULL ? g_strdup_printf ("%s (%s)", values, remark) : g_steal_pointer (&values);
}

static char *
word_kind (const NclLocus *curve, const char *name)
{
  /* Translators: a bifurcation, for example "flip of a false fixed point" */
  return curve->spurious ? g_strdup_printf (_ ("%s of a false fixed point"), name)
                         : g_strdup (name);
}

char *
ncl_word_locus (const NclScene *scene, const NclLocus *curve)
{
  g_autofree char *kind = word_kind (curve, ncl_bifurcation_name (curve->type)),
                  *from = word_end (scene, curve, 0), *to = word_end (scene, curve, 1);

  if (curve->vertices->len == 1)
    return g_strdup_printf ("%s: %s", kind, from);
  if (curve->ends[0] == NCL_LOCUS_END_CLOSED)
    return g_strdup_printf (_ ("%s: a closed curve through %s"), kind, from);
  /* Translators: a bifurcation, and the values at the two ends of its curve */
  return g_strdup_printf (_ ("%s: from %s to %s"), kind, from, to);
}

char *
ncl_word_stretch (const NclLocus *curve, guint index)
{
  g_autofree char *kind = word_kind (curve, ncl_locus_stretch_name (curve, index));

  return ncl_locus_stretch (curve, index).borders
             ? g_steal_pointer (&kind)
             : g_strdup_printf ("%s (%s)", kind, _ ("unstable on both sides"));
}

void
ncl_word_add_loci_gaps (GString *sentence, const NclLoci *loci)
{
  if (ncl_loci_have_end (loci, NCL_LOCUS_END_UNFINISHED))
    ncl_word_add_clause (sentence, _ ("a bifurcation curve could not be finished"));
  if (loci->partial)
    ncl_word_add_clause (sentence,
                         _ ("degenerate steady states are not examined for bifurcation curves"));
}
