/* The command that reports the branches along a sweep, and their bifurcations. */
#include "ncl-cli-private.h"

#include "ncl-cycle-words.h"

#include <glib/gi18n.h>

static void
add_branches (JsonBuilder *builder, const NclBranches *branches, guint n)
{
  ncl_json_begin_array (builder, "branches");
  for (guint c = 0; c < ncl_curves_count (branches->curves); c++) {
    guint count = 0;
    const double *point = ncl_curves_get (branches->curves, c, &count);

    ncl_json_begin_array (builder, NULL);
    for (guint k = 0; k < count; k++, point += branches->curves->width) {
      ncl_json_begin_object (builder, NULL);
      ncl_json_number (builder, "value", point[n + NCL_BRANCH_VALUE]);
      ncl_json_numbers (builder, "state", point, n);
      ncl_json_boolean (builder, "stable", point[n + NCL_BRANCH_STABLE] != 0);
      json_builder_end_object (builder);
    }
    json_builder_end_array (builder);
  }
  json_builder_end_array (builder);
  ncl_json_begin_array (builder, "bifurcations");
  for (guint k = 0; k < branches->bifurcations->len; k++) {
    const NclBifurcation *found = &g_array_index (branches->bifurcations, NclBifurcation, k);

    ncl_json_begin_object (builder, NULL);
    ncl_json_string (builder, "type", ncl_bifurcation_id (found->type));
    if (found->criticality != NCL_CRITICALITY_NONE)
      ncl_json_string (builder, "criticality", ncl_criticality_id (found->criticality));
    ncl_json_number (builder, "value", found->value);
    ncl_json_numbers (builder, "state", found->state, n);
    ncl_json_boolean (builder, "artifact", found->artifact);
    json_builder_end_object (builder);
  }
  json_builder_end_array (builder);
}

static void
add_cycle (JsonBuilder *builder, const NclCyclePoint *point, guint n)
{
  double least[NCL_MAX_VARIABLES], most[NCL_MAX_VARIABLES];

  for (guint i = 0; i < n; i++) {
    least[i] = point->extent[i].lo;
    most[i] = point->extent[i].hi;
  }
  ncl_json_begin_object (builder, NULL);
  ncl_json_number (builder, "value", point->value);
  ncl_json_number (builder, "period", point->period);
  ncl_json_boolean (builder, "stable", point->stable);
  ncl_json_numbers (builder, "min", least, n);
  ncl_json_numbers (builder, "max", most, n);
  json_builder_end_object (builder);
}

static void
add_cycle_branches (JsonBuilder *builder, const NclCycleBranches *cycles, guint n)
{
  ncl_json_begin_array (builder, "cycle_branches");
  for (guint c = 0; c < cycles->branches->len; c++) {
    const NclCycleBranch *branch = ncl_cycle_branch (cycles, c);

    ncl_json_begin_array (builder, NULL);
    for (guint k = 0; k < branch->points->len; k++)
      add_cycle (builder, ncl_cycle_point (branch, k), n);
    json_builder_end_array (builder);
  }
  json_builder_end_array (builder);
  ncl_json_begin_array (builder, "cycle_ends");
  for (guint c = 0; c < cycles->branches->len; c++) {
    ncl_json_begin_array (builder, NULL);
    for (guint end = 0; end < 2; end++)
      ncl_json_string (builder, NULL, ncl_cycle_end_id (ncl_cycle_branch (cycles, c)->ends[end]));
    json_builder_end_array (builder);
  }
  json_builder_end_array (builder);
  ncl_json_boolean (builder, "cycles_partial", ncl_cycle_branches_fall_short (cycles));
}

static void
add_cycle_bifurcations (JsonBuilder *builder, const NclCycleBranches *cycles)
{
  ncl_json_begin_array (builder, "cycle_bifurcations");
  for (guint k = 0; k < cycles->bifurcations->len; k++) {
    const NclCycleBifurcation *found = ncl_cycle_bifurcation (cycles, k);

    if (found->repeats)
      continue;
    ncl_json_begin_object (builder, NULL);
    ncl_json_string (builder, "type", ncl_cycle_bifurcation_id (found->type));
    ncl_json_number (builder, "value", found->value);
    ncl_json_number (builder, "period",
                     ncl_cycle_bifurcation_is_endless (found) ? NAN : found->point->period);
    json_builder_end_object (builder);
  }
  json_builder_end_array (builder);
}

static void
print_json (const NclCall *call, const NclSide *side)
{
  g_autoptr (JsonBuilder) builder = json_builder_begin_object (json_builder_new ());

  add_branches (builder, side->branches, call->scene->model->n);
  if (side->cycle_branches != NULL) {
    add_cycle_branches (builder, side->cycle_branches, call->scene->model->n);
    add_cycle_bifurcations (builder, side->cycle_branches);
  }
  ncl_call_print_json (call, builder);
}

static void
print_branches (const NclCall *call, const NclBranches *branches)
{
  const NclSweep sweep = ncl_scene_view_sweep (call->scene, 0);
  g_autofree char *name = ncl_word_slider (call->scene->model, sweep.parameter);

  ncl_call_print (call, _ ("%s from %s to %s. Branches: %u. Bifurcations: %u."), name,
                  ncl_number_pretty (sweep.range.lo, 9).text,
                  ncl_number_pretty (sweep.range.hi, 9).text, ncl_curves_count (branches->curves),
                  branches->bifurcations->len);
  for (guint k = 0; k < branches->bifurcations->len; k++) {
    g_autofree char *line = ncl_word_bifurcation (
        call->scene, &g_array_index (branches->bifurcations, NclBifurcation, k));
    ncl_call_print (call, "• %s", line);
  }
}

static void
print_cycles (const NclCall *call, const NclCycleBranches *cycles)
{
  ncl_call_print (call, _ ("Branches of cycles: %u."), cycles->branches->len);
  for (guint k = 0; k < cycles->bifurcations->len; k++) {
    const NclCycleBifurcation *found = ncl_cycle_bifurcation (cycles, k);
    g_autofree char *line = ncl_word_cycle_bifurcation (call->scene, found);

    if (!found->repeats)
      ncl_call_print (call, "• %s", line);
  }
  if (ncl_cycle_branches_fall_short (cycles)) {
    GString *gaps = g_string_new (NULL);

    ncl_word_add_cycle_gaps (gaps, cycles);

    g_autofree char *sentence = ncl_word_finish (gaps);
    ncl_call_print (call, "%s", sentence);
  }
}

gboolean
ncl_command_bifurcate (NclCall *call, GError **error)
{
  if (call->options.cycles && ncl_model_has_events (call->scene->model))
    return ncl_fail (error, _ ("--cycles: cycles that pass through events are not followed"));
  if (!ncl_call_require (call, NCL_VIEW_BIFURCATION, error)
      || !ncl_call_use_one_scheme (call, error))
    return FALSE;

  g_autoptr (NclResults) results =
      ncl_call_compute (call, (NclNeeds){ 0, call->options.cycles ? NCL_NEED (CYCLE_BRANCHES)
                                                                  : NCL_NEED (BRANCHES) });
  const NclSide *side = &results->panes[0];
  if (call->options.json) {
    print_json (call, side);
  } else if (call->options.csv) {
    ncl_call_print_csv (call, &ncl_branches_csv, side);
  } else {
    print_branches (call, side->branches);
    if (side->cycle_branches != NULL)
      print_cycles (call, side->cycle_branches);
  }
  return TRUE;
}
