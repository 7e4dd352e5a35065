/* The command that reports the curves of bifurcations in a plane of two swept values. */
#include "ncl-cli-private.h"
#include "ncl-wording.h"

#include <glib/gi18n.h>

static void
add_curve (JsonBuilder *builder, const NclLocus *curve)
{
  const guint count = curve->vertices->len;

  ncl_json_begin_object (builder, NULL);
  ncl_json_string (builder, "type", ncl_bifurcation_id (curve->type));
  ncl_json_boolean (builder, "spurious", curve->spurious);
  ncl_json_begin_array (builder, "ends");
  for (guint end = 0; end < 2; end++)
    ncl_json_string (builder, NULL, ncl_locus_end_id (curve->ends[end]));
  json_builder_end_array (builder);
  ncl_json_begin_array (builder, "values");
  for (guint k = 0; k < count; k++)
    ncl_json_numbers (builder, NULL, ncl_locus_vertex (curve, k)->values, 2);
  json_builder_end_array (builder);
  ncl_json_begin_array (builder, "borders_stability");
  for (guint k = 0; k < count; k++)
    ncl_json_boolean (builder, NULL, ncl_locus_vertex (curve, k)->borders);
  json_builder_end_array (builder);
  if (ncl_locus_vertex (curve, 0)->criticality != NCL_CRITICALITY_NONE) {
    ncl_json_begin_array (builder, "criticality");
    for (guint k = 0; k < count; k++)
      ncl_json_string (builder, NULL,
                       ncl_criticality_id (ncl_locus_vertex (curve, k)->criticality));
    json_builder_end_array (builder);
  }
  json_builder_end_object (builder);
}

static void
print_json (const NclCall *call, const NclLoci *loci)
{
  g_autoptr (JsonBuilder) builder = json_builder_begin_object (json_builder_new ());

  ncl_json_begin_array (builder, "curves");
  for (guint c = 0; c < loci->curves->len; c++)
    add_curve (builder, ncl_loci_get (loci, c));
  json_builder_end_array (builder);
  ncl_json_begin_array (builder, "points");
  for (guint k = 0; k < loci->landmarks->len; k++) {
    ncl_json_begin_object (builder, NULL);
    ncl_json_string (builder, "type", ncl_landmark_id (ncl_loci_landmark (loci, k)->type));
    ncl_json_numbers (builder, "values", ncl_loci_landmark (loci, k)->values, 2);
    json_builder_end_object (builder);
  }
  json_builder_end_array (builder);
  ncl_json_boolean (builder, "partial", loci->partial);
  ncl_call_print_json (call, builder);
}

static void
print_report (const NclCall *call, const NclLoci *loci)
{
  ncl_call_print (call, _ ("Curves: %u. Special points: %u."), loci->curves->len,
                  loci->landmarks->len);
  for (guint c = 0; c < loci->curves->len; c++) {
    g_autofree char *line = ncl_word_locus (call->scene, ncl_loci_get (loci, c));
    ncl_call_print (call, "• %s", line);
  }
  for (guint k = 0; k < loci->landmarks->len; k++) {
    g_autofree char *line = ncl_word_landmark (call->scene, ncl_loci_landmark (loci, k));
    ncl_call_print (call, "• %s", line);
  }

  GString *gaps = g_string_new (NULL);
  ncl_word_add_loci_gaps (gaps, loci);

  g_autofree char *sentence = ncl_word_finish (gaps);
  if (loci->partial || ncl_loci_have_end (loci, NCL_LOCUS_END_UNFINISHED))
    ncl_call_print (call, "%s", sentence);
}

gboolean
ncl_command_curves (NclCall *call, GError **error)
{
  if (!ncl_call_require (call, NCL_VIEW_REGIMES, error) || !ncl_call_use_one_scheme (call, error))
    return FALSE;

  g_autoptr (NclResults) results = ncl_call_compute (call, (NclNeeds){ 0, NCL_NEED (LOCI) });
  if (call->options.json)
    print_json (call, results->panes[0].loci);
  else if (call->options.csv)
    ncl_call_print_csv (call, &ncl_curves_csv, &results->panes[0]);
  else
    print_report (call, results->panes[0].loci);
  return TRUE;
}
