/* Bifurcation diagrams. Their branches and orbit diagrams are layers. */
#include "ncl-cycle-words.h"
#include "ncl-draw-cycles.h"
#include "ncl-edges.h"
#include "ncl-forced-diagram.h"

#include <glib/gi18n.h>
#include <math.h>

/* The exponent's axis is never empty, and an exponent of −∞ runs off it rather than break the line.
 */
#define LEAST_EXPONENT_RANGE 1e-9
#define LOWEST_EXPONENT (-1e3)

static void
draw_cursor (const NclDrawing *self)
{
  ncl_draw_cursor (self, self->scene->sweeps[0].parameter);
}

static char *
describe (const NclDrawing *self, NclSpot pointer)
{
  const NclBranches *branches = self->side->branches;

  for (guint k = 0; branches != NULL && k < branches->bifurcations->len; k++) {
    const NclBifurcation *found = &g_array_index (branches->bifurcations, NclBifurcation, k);
    const NclSpot at =
        ncl_project_state (&self->projection, found->state, self->scene->model->n, found->value);

    if (hypot (at.x - pointer.x, at.y - pointer.y) < NCL_HOVER_RADIUS)
      return ncl_word_bifurcation (self->scene, found);
  }
  return ncl_layer_is_drawn (self->scene, NCL_LAYER_CYCLE_BRANCHES)
             ? ncl_describe_cycle_bifurcation (self, self->side->cycle_branches,
                                               ncl_cycle_place_value, pointer)
             : NULL;
}

static const NclPanelKind diagram_panel = {
  N_ ("Bifurcation diagram"),
  NCL_SPACE_SWEEP,
  .shows = { NCL_SHOWS_FIRST_SWEEP, NCL_SHOWS_FIRST_VARIABLE },
  .needs = { NCL_NEED (BRANCHES) | NCL_NEED (CYCLE_BRANCHES),
             NCL_NEED (BRANCHES) | NCL_NEED (CYCLE_BRANCHES) | NCL_NEED (CYCLE_SHIFTS) },
  .open = ncl_open_diagram,
  .draw[NCL_AT_FRONT] = draw_cursor,
  .describe = describe,
};

/* One range serves all the panes, so that they can be compared. */
static NclRange
exponent_range (const NclResults *results)
{
  double highest = 0, typical = 0;
  guint count = 0;

  for (int pane = NCL_PANE_TRUTH; pane < (int)results->scene->n_panes; pane++) {
    const NclDiagram *diagram = ncl_results_side (results, pane)->diagram;

    for (guint k = 0; diagram != NULL && k < diagram->columns; k++)
      if (isfinite (diagram->lyapunov[k])) {
        highest = MAX (highest, diagram->lyapunov[k]);
        typical += fabs (diagram->lyapunov[k]);
        count++;
      }
  }
  typical = CLAMP (2.5 * typical / MAX (count, 1), LEAST_EXPONENT_RANGE, 3);
  return (NclRange){ -typical, MAX (1.1 * highest, typical / 3) };
}

static void
draw_lyapunov (NclDrawing *self)
{
  const NclDiagram *diagram = self->side->diagram;
  const NclFrame *frame = self->frame;

  ncl_drawing_open (self, ncl_sweep_axis (self->scene, 0),
                    (NclAxis){ .range = exponent_range (self->results) }, NULL, "<i>λ</i>");
  ncl_pen_rule (self->pen, 1, 0, self->style->frame, 1, NCL_DASH_NONE);
  ncl_pen_begin (self->pen, self->color, 1.2, NCL_DASH_NONE);
  for (guint k = 0; k < diagram->columns; k++)
    ncl_pen_to (self->pen,
                ncl_frame_x (frame, ncl_diagram_column_value (diagram->sweep, diagram->columns, k)),
                ncl_frame_y (frame, ncl_max (diagram->lyapunov[k], LOWEST_EXPONENT)));
  ncl_pen_end (self->pen);
  draw_cursor (self);
}

static const NclPanelKind lyapunov_panel = { N_ ("Lyapunov exponent"),
                                             .shows = { NCL_SHOWS_FIRST_SWEEP, NCL_SHOWS_OWN },
                                             .needs.panes = NCL_NEED (DIAGRAM),
                                             .open = draw_lyapunov };

static gboolean
is_smooth (const NclScene *scene)
{
  return !ncl_model_has_events (scene->model);
}

const NclLayerDescriptor ncl_lyapunov_layer = {
  N_ ("Lyapunov exponent"),
  .about = N_ ("How fast nearby orbits separate; above zero is chaos"),
  .models = NCL_FOR_AUTONOMOUS,
  .applies = is_smooth,
};

static gboolean
has_periods (const NclScene *scene)
{
  return scene->period_fit != 0 && scene->sweeps[0].parameter != NCL_SWEEP_DT && is_smooth (scene);
}

const NclLayerDescriptor ncl_period_layer = {
  N_ ("Period"),
  N_ ("A plot of the period of the ODE’s cycles"),
  .models = NCL_FOR_ODES | NCL_FOR_SYSTEMS | NCL_FOR_AUTONOMOUS,
  .applies = has_periods,
};

const NclLayerDescriptor ncl_inset_layer = { N_ ("Small phase plane"),
                                             .about = N_ ("The orbits at the cursor’s value") };

static const char *
refuse (const NclScene *scene)
{
  if (scene->model->autonomous && scene->model->is_map
      && scene->sweeps[0].parameter == NCL_SWEEP_DT)
    return _ ("This map has no parameter to vary.");
  return ncl_refuse_strobe (scene);
}

static void
lay_out (NclLayout *layout, const NclScene *scene)
{
  ncl_layout_add_panes (layout, scene,
                        scene->model->autonomous ? &diagram_panel : &ncl_forced_diagram_panel, 1);
  if (ncl_layer_is_drawn (scene, NCL_LAYER_PERIOD) && scene->period_fit > 0)
    ncl_layout_add_shared (layout, &ncl_period_panel, -1, 0.3);
  if (ncl_layer_is_drawn (scene, NCL_LAYER_LYAPUNOV))
    ncl_layout_add_panes (layout, scene, &lyapunov_panel, 0.3);
  if (ncl_scene_shows (scene, NCL_LAYER_INSET))
    ncl_layout_add_panes (layout, scene,
                          scene->model->n > 1 ? &ncl_plane_panel : &ncl_solutions_panel, 0.5);
}

static gboolean
blows_up (const NclDiagram *diagram)
{
  for (guint k = 0; diagram != NULL && k < diagram->columns; k++)
    if (diagram->diverged[k] > 0)
      return TRUE;
  return FALSE;
}

static gboolean
has_given_side (const NclScene *scene)
{
  for (guint i = 0; i < scene->model->n; i++)
    if (!isnan (scene->box[i].lo))
      return TRUE;
  return FALSE;
}

static const char *
word_no_bifurcation (const NclResults *results)
{
  if (results->truth.branches->has_continuum)
    return _ ("no isolated steady state bifurcates inside this range");
  if (results->truth.branches->n_jumps > 0)
    return _ ("no smooth bifurcation is found in this range");
  if (results->truth.branches->has_degenerate)
    return _ ("no bifurcation is found in this range");
  if (ncl_curves_count (results->truth.branches->curves) == 0)
    return has_given_side (results->scene)
               ? _ ("no branch of steady states is found in the box")
               : _ ("no branch of steady states is found in this range");
  return ncl_branches_are_cut (results, results->truth.branches)
             ? _ ("no bifurcation is found inside the box")
             : _ ("no steady state bifurcates inside this range");
}

static NclTone
summarize_scheme (GString *sentence, const NclResults *results, const NclSide *side)
{
  const NclBranches *truth = results->truth.branches;
  const NclTone tone = ncl_word_add_differences (sentence, results, side);

  if (tone != NCL_TONE_GOOD)
    return tone;
  if (ncl_branches_have_spurious (side->branches)) {
    ncl_word_add_clause (sentence, _ ("has branches of false fixed points"));
    return NCL_TONE_BAD;
  }
  if (side->cycle_branches->branches->len > 0) {
    ncl_word_add_clause (sentence, _ ("has orbits that repeat after a few steps"));
    return results->truth.cycle_branches->branches->len > 0 ? NCL_TONE_NEUTRAL : NCL_TONE_BAD;
  }
  if (side->verdict->found[NCL_FINDING_STABILITY]) {
    ncl_word_add_clause (
        sentence,
        _ ("no false bifurcation in this range, but a steady state has the wrong stability"));
    return NCL_TONE_BAD;
  }
  if (ncl_curves_count (truth->curves) == 0) {
    ncl_word_add_clause (sentence, _ ("there is no branch to compare"));
    return NCL_TONE_NEUTRAL;
  }
  ncl_word_add_clause (sentence, "%s", ncl_word_same_bifurcations (results, side));
  if (blows_up (side->diagram))
    ncl_word_add_clause (sentence, "%s",
                         ncl_word_blow_up (results->scene->model, NCL_BLOW_UP_SOME));
  return blows_up (side->diagram) || ncl_branches_are_cut (results, truth) ? NCL_TONE_NEUTRAL
                                                                           : NCL_TONE_GOOD;
}

static void
summarize_truth (GString *sentence, const NclResults *results, const NclSide *side)
{
  g_autofree char *found = ncl_word_bifurcations (results->scene, side->branches);

  if (found[0] != '\0')
    ncl_word_add_clause (sentence, "%s", found);
  else if (side->cycle_branches->bifurcations->len == 0)
    ncl_word_add_clause (sentence, "%s", word_no_bifurcation (results));
  ncl_word_add_cycle_bifurcations (sentence, results->scene, side->cycle_branches);
  if (side->branches->n_jumps > 0)
    ncl_word_add_clause (sentence, _ ("stability changes at a corner of a rate"));
  ncl_word_add_levels (sentence, results, 1);
}

static void
summarize (GString *sentence, const NclResults *results, const NclSide *side, NclTone *tone)
{
  const NclBranches *truth = results->truth.branches;

  if (!results->final)
    ncl_word_add_clause (sentence, _ ("unfinished"));
  if (!results->scene->model->autonomous) {
    ncl_summarize_forced_diagram (sentence, results, side);
    return;
  }
  if (ncl_map_is_truth (side->map))
    summarize_truth (sentence, results, side);
  else
    *tone = ncl_word_add_cycle_shifts (sentence, results, side,
                                       summarize_scheme (sentence, results, side));
  if (!results->final && *tone == NCL_TONE_GOOD)
    *tone = NCL_TONE_NEUTRAL;
  ncl_word_add_cycle_gaps (sentence, side->cycle_branches);

  if (truth->has_continuum)
    ncl_word_add_clause (sentence, _ ("the curve of steady states is not examined"));
  else if (truth->has_degenerate)
    ncl_word_add_clause (
        sentence, _ ("a steady state that is multiple or has no derivative is not followed"));
  if (*tone == NCL_TONE_GOOD && (truth->has_continuum || truth->has_degenerate))
    *tone = NCL_TONE_NEUTRAL;
}

/* A cycle has no one state, so the variables' columns hold its greatest values. */
static void
tabulate_cycles (NclTable *self, int pane)
{
  const NclCycleBranches *cycles = ncl_results_side (self->results, pane)->cycle_branches;
  double top[NCL_MAX_VARIABLES];

  for (guint k = 0; k < cycles->bifurcations->len; k++) {
    const NclCycleBifurcation *each = ncl_cycle_bifurcation (cycles, k);

    for (guint i = 0; i < self->scene->model->n; i++)
      top[i] = each->point->extent[i].hi;
    ncl_table_add_text (self, ncl_word_title (self->results, pane));
    ncl_table_add_text (self, ncl_cycle_bifurcation_name (each->type));
    ncl_table_add_number (self, each->value);
    ncl_table_add_variables (self, top);
    ncl_table_add_text (self, _ ("the cycle’s greatest values"));
    ncl_table_end_row (self);
  }
}

static void
tabulate_pane (NclTable *self, int pane)
{
  const GArray *found = ncl_results_side (self->results, pane)->branches->bifurcations;

  for (guint k = 0; k < found->len; k++) {
    const NclBifurcation *each = &g_array_index (found, NclBifurcation, k);

    ncl_table_add_text (self, ncl_word_title (self->results, pane));
    ncl_table_add_text (self, ncl_bifurcation_full_name (each));
    ncl_table_add_number (self, each->value);
    ncl_table_add_variables (self, each->state);
    ncl_table_add_text (self, each->artifact ? _ ("the scheme’s artifact") : "");
    ncl_table_end_row (self);
  }
  tabulate_cycles (self, pane);
}

static void
tabulate (NclTable *self)
{
  const NclLayout layout = ncl_layout_new (self->scene);

  if (!self->scene->model->autonomous)
    return;
  ncl_table_add_text (self, _ ("Scheme"));
  ncl_table_add_text (self, _ ("Type"));
  ncl_table_take_text (self,
                       ncl_word_slider (self->scene->model, self->scene->sweeps[0].parameter));
  ncl_table_add_variables (self, NULL);
  ncl_table_add_text (self, _ ("Note"));
  ncl_table_end_row (self);
  for (guint k = 0; k < layout.n_panels; k++)
    if (layout.panels[k].headed)
      tabulate_pane (self, layout.panels[k].pane);
}

static void
remark (GString *sentence, const NclResults *results, const NclSide *side)
{
  if (results->scene->model->autonomous)
    ncl_remark_on_branches (sentence, results, side);
}

const NclViewDescriptor ncl_bifurcation_view = {
  N_ ("Bifurcations"),
  .layers = NCL_BIT (NCL_LAYER_PERIOD) | NCL_BIT (NCL_LAYER_LYAPUNOV) | NCL_BIT (NCL_LAYER_INSET)
            | NCL_BIT (NCL_LAYER_ODE_PANE) | NCL_BIT (NCL_LAYER_TABLE),
  .n_sweeps = 1,
  .n_axes = 1,
  .shows_all_up_to = 1,
  .refuse = refuse,
  .lay_out = lay_out,
  .explain = ncl_explain_schemes,
  .summarize = summarize,
  .remark = remark,
  .tabulate = tabulate,
  .is_costly = TRUE,
};
