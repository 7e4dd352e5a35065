#include "ncl-cli-private.h"
#include "ncl-json.h"
#include "ncl-number.h"
#include "ncl-price-words.h"

#include <glib/gi18n.h>
#include <math.h>

static void
write_equilibria (JsonBuilder *builder, const NclPoints *points)
{
  ncl_json_begin_array (builder, "equilibria");
  for (guint k = 0; k < points->points->len; k++) {
    const NclPoint *point = ncl_points_get (points, k);

    ncl_json_begin_object (builder, NULL);
    ncl_json_numbers (builder, "state", point->state, points->n);
    ncl_json_string (builder, "type", ncl_point_type_id (point->type));
    ncl_json_spectrum (builder, "eigenvalues", point->spectrum, points->n);
    json_builder_end_object (builder);
  }
  json_builder_end_array (builder);
  ncl_json_boolean (builder, "continuum", ncl_curves_count (points->continuum) > 0);
  ncl_json_boolean (builder, "complete", points->complete);
}

static void
write_fixed_points (JsonBuilder *builder, const NclPoints *points)
{
  ncl_json_begin_array (builder, "fixed_points");
  for (guint k = 0; k < points->points->len; k++) {
    const NclPoint *point = ncl_points_get (points, k);
    double jury[2];

    ncl_json_begin_object (builder, NULL);
    ncl_json_numbers (builder, "state", point->state, points->n);
    ncl_json_boolean (builder, "stable", point->stability == NCL_STABLE);
    ncl_json_boolean (builder, "spurious", point->equilibrium < 0);
    ncl_json_spectrum (builder, "multipliers", point->spectrum, points->n);
    if (points->n == 2) {
      ncl_jury (point->spectrum, jury);
      ncl_json_numbers (builder, "jury", jury, 2);
    } else {
      ncl_json_number (builder, "jury", NAN);
    }
    json_builder_end_object (builder);
  }
  json_builder_end_array (builder);
}

static void
write_invariants (JsonBuilder *builder, const NclInvariants *invariants)
{
  ncl_json_begin_array (builder, "invariants");
  for (guint k = 0; k < invariants->list->len; k++) {
    g_autofree char *formula = ncl_word_invariant (invariants, k);

    ncl_json_begin_object (builder, NULL);
    ncl_json_string (builder, "formula", formula);
    ncl_json_number (builder, "value", ncl_invariants_get (invariants, k)->level);
    json_builder_end_object (builder);
  }
  json_builder_end_array (builder);
}

static void
write_scheme (JsonBuilder *builder, const NclResults *results)
{
  const NclSide *side = &results->panes[0];
  g_auto (GStrv) findings = ncl_side_findings (side);

  ncl_json_begin_object (builder, "scheme");
  ncl_json_string (builder, "name", side->map->name);
  ncl_json_number (builder, "dt", results->scene->dt.value);
  ncl_json_number (builder, "phi", side->tuning.phi);
  ncl_json_number (builder, "q", side->tuning.q);
  ncl_json_boolean (builder, "q_capped", side->tuning.capped);
  ncl_json_number (builder, "critical_dt", *side->critical_step);
  ncl_json_number (builder, "pace", side->price->pace.factor);
  write_fixed_points (builder, side->verdict->fixed_points);
  ncl_json_begin_array (builder, "findings");
  for (guint k = 0; findings[k] != NULL; k++)
    ncl_json_string (builder, NULL, findings[k]);
  json_builder_end_array (builder);
  json_builder_end_object (builder);
}

static void
print_json (const NclCall *call, const NclResults *results)
{
  const NclModel *model = results->scene->model;
  g_autoptr (JsonBuilder) builder = json_builder_new ();

  ncl_json_begin_object (builder, NULL);
  ncl_json_begin_array (builder, "variables");
  for (guint i = 0; i < model->n; i++)
    ncl_json_string (builder, NULL, model->variables[i].name);
  json_builder_end_array (builder);
  ncl_json_begin_array (builder, "box");
  for (guint i = 0; i < model->n; i++)
    ncl_json_range (builder, NULL, results->scopes[0].box[i]);
  json_builder_end_array (builder);
  ncl_json_begin_array (builder, "view");
  for (guint i = 0; i < model->n; i++)
    ncl_json_range (builder, NULL, ncl_scene_view_range (results->scene, i));
  json_builder_end_array (builder);
  write_equilibria (builder, results->truth.equilibria);
  ncl_json_begin_array (builder, "cycles");
  for (guint k = 0; model->autonomous && k < results->truth.cycles->len; k++) {
    ncl_json_begin_object (builder, NULL);
    ncl_json_number (builder, "period", g_array_index (results->truth.cycles, NclCycle, k).period);
    ncl_json_boolean (builder, "stable", g_array_index (results->truth.cycles, NclCycle, k).stable);
    json_builder_end_object (builder);
  }
  json_builder_end_array (builder);
  write_invariants (builder, results->truth.baseline->invariants);
  if (call->options.scheme != NULL)
    write_scheme (builder, results);
  ncl_call_print_json (call, builder);
}

static void
print_equilibria (const NclCall *call, const NclResults *results)
{
  const NclModel *model = results->scene->model;
  const NclPoints *points = results->truth.equilibria;
  g_autoptr (GString) box = g_string_new (NULL);
  guint n_inside = 0;

  if (!model->autonomous) {
    ncl_call_print (call, _ ("%s\nThe equations depend on t, so there are no steady states."),
                    ncl_scene_title (results->scene));
    return;
  }
  for (guint k = 0; k < points->points->len; k++)
    n_inside += ncl_box_has (results->scopes[0].box, model->n, ncl_points_get (points, k)->state,
                             NCL_SAME_MULTIPLE_ROOT)
                    ? 1
                    : 0;
  for (guint i = 0; i < model->n; i++)
    g_string_append_printf (box, "%s%s=%s:%s", i > 0 ? "," : "", model->variables[i].name,
                            ncl_number_plain (results->scopes[0].box[i].lo, 12).text,
                            ncl_number_plain (results->scopes[0].box[i].hi, 12).text);
  ncl_call_print (call, _ ("%s\nSteady states in the box %s: %u"), ncl_scene_title (results->scene),
                  box->str, n_inside);
  if (n_inside < points->points->len)
    ncl_call_print (call, _ ("Steady states beyond the box: %u"), points->points->len - n_inside);
  for (guint k = 0; k < points->points->len; k++) {
    const NclPoint *point = ncl_points_get (points, k);
    g_autofree char *words = ncl_word_point (results, NCL_PANE_TRUTH, point);
    g_autoptr (GString) line = g_string_new (words);

    g_string_replace (line, "\n", ". ", 0);
    ncl_call_print (call, "• %s", line->str);
  }
  if (ncl_curves_count (points->continuum) > 0)
    ncl_call_print (call, _ ("There is also a whole curve of steady states."));
  if (!points->complete)
    ncl_call_print (call, _ ("The search could not rule out further steady states."));
  for (guint k = 0; k < results->truth.cycles->len; k++) {
    const NclCycle *cycle = &g_array_index (results->truth.cycles, NclCycle, k);
    if (model->is_map)
      ncl_call_print (call, _ ("A stable periodic orbit has period %u."), (guint)cycle->period);
    else
      ncl_call_print (call,
                      cycle->stable ? _ ("A stable limit cycle has period %s.")
                                    : _ ("An unstable limit cycle has period %s."),
                      ncl_number_pretty (cycle->period, 7).text);
  }
}

static void
print_invariants (const NclCall *call, const NclInvariants *invariants)
{
  for (guint k = 0; k < invariants->list->len; k++) {
    g_autofree char *formula = ncl_word_invariant (invariants, k);

    ncl_call_print (call, "%s: %s = %s", _ ("Conserved"), formula,
                    ncl_number_pretty (ncl_invariants_get (invariants, k)->level, 7).text);
  }
}

gboolean
ncl_command_analyze (NclCall *call, GError **error)
{
  const gboolean judged = call->options.scheme != NULL;
  NclTone tone = NCL_TONE_NEUTRAL;

  if (!ncl_call_use_one_scheme (call, error))
    return FALSE;
  if (call->options.json)
    ncl_scene_settle (call->scene);

  g_autoptr (NclResults) results = ncl_call_compute (
      call, (NclNeeds){ NCL_NEED (EQUILIBRIA) | NCL_NEED (BASELINE)
                            | (call->scene->model->autonomous ? NCL_NEED (CYCLES) : 0),
                        judged ? NCL_NEED (VERDICT) | NCL_NEED (PRICE) | NCL_NEED (CRITICAL) : 0 });
  if (call->options.json) {
    print_json (call, results);
    return TRUE;
  }
  print_equilibria (call, results);
  print_invariants (call, results->truth.baseline->invariants);
  if (judged) {
    g_autofree char *verdict = ncl_word_verdict (results, 0, &tone),
                    *evidence = ncl_word_evidence (results, 0);
    ncl_call_print (call, "\n%s, Δt = %s: %s\n%s", results->panes[0].map->title,
                    ncl_number_pretty (call->scene->dt.value, 12).text, verdict, evidence);
  }
  return TRUE;
}
