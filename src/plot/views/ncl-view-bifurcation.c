/* Bifurcation diagrams. Their branches and orbit diagrams are layers. */
#include "ncl-drawing.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_NAMED 3
/* As a share of the sweep: about a pixel, so that the diagrams look the same. */
#define SLIGHT_MOVE 0.003
/* Relative: values this close are one bifurcation, met on two symmetric branches. */
#define SAME_VALUE 1e-6
/* The exponent's axis is never empty, and an exponent of −∞ runs off it rather than break the line.
 */
#define LEAST_EXPONENT_RANGE 1e-9
#define LOWEST_EXPONENT (-1e3)

static void
open_diagram (NclDrawing *self)
{
  ncl_drawing_open (self, ncl_sweep_axis (self->scene, 0),
                    ncl_variable_axis (self->scene, self->scene->axes[0]), NULL, NULL);
}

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
  return NULL;
}

static const NclPanelKind diagram_panel = {
  N_ ("Bifurcation diagram"),
  NCL_SPACE_SWEEP,
  .needs = { NCL_NEED (BRANCHES), NCL_NEED (BRANCHES) },
  .open = open_diagram,
  .draw[NCL_AT_FRONT] = draw_cursor,
  .describe = describe,
};

static void
draw_lyapunov (NclDrawing *self)
{
  const NclDiagram *diagram = self->side->diagram;
  const NclFrame *frame = self->frame;
  double highest = 0, typical = 0;
  guint count = 0;

  for (guint k = 0; k < diagram->columns; k++)
    if (isfinite (diagram->lyapunov[k])) {
      highest = MAX (highest, diagram->lyapunov[k]);
      typical += fabs (diagram->lyapunov[k]);
      count++;
    }
  typical = CLAMP (2.5 * typical / MAX (count, 1), LEAST_EXPONENT_RANGE, 3);
  ncl_drawing_open (self, ncl_sweep_axis (self->scene, 0),
                    (NclAxis){ .range = { -typical, MAX (1.1 * highest, typical / 3) } }, NULL,
                    "<i>λ</i>");
  ncl_pen_rule (self->pen, 1, 0, self->style->frame, 1, NCL_DASH_NONE);
  ncl_pen_begin (self->pen, self->color, 1.2, NCL_DASH_NONE);
  for (guint k = 0; k < diagram->columns; k++)
    ncl_pen_to (
        self->pen,
        ncl_frame_x (frame, ncl_range_at (diagram->sweep.range, k / (diagram->columns - 1.0))),
        ncl_frame_y (frame, ncl_max (diagram->lyapunov[k], LOWEST_EXPONENT)));
  ncl_pen_end (self->pen);
  draw_cursor (self);
}

static const NclPanelKind lyapunov_panel = { N_ ("Lyapunov exponent"),
                                             .needs.panes = NCL_NEED (DIAGRAM),
                                             .open = draw_lyapunov };

const NclLayerDescriptor ncl_lyapunov_layer = {
  N_ ("Lyapunov exponent"), .about = N_ ("How fast nearby orbits separate; above zero is chaos")
};

const NclLayerDescriptor ncl_inset_layer = { N_ ("Small phase plane"),
                                             .about = N_ ("The orbits at the cursor’s value") };

static const char *
refuse (const NclScene *scene)
{
  if (scene->model->autonomous && scene->model->is_map
      && scene->sweeps[0].parameter == NCL_SWEEP_DT)
    return _ ("This map has no parameter to vary.");
  return ncl_refuse_forcing (scene);
}

static void
lay_out (NclLayout *layout, const NclScene *scene)
{
  ncl_layout_add_panes (layout, scene, &diagram_panel, 1);
  if (ncl_scene_shows (scene, NCL_LAYER_LYAPUNOV))
    ncl_layout_add_panes (layout, scene, &lyapunov_panel, 0.3);
  if (ncl_scene_shows (scene, NCL_LAYER_INSET))
    ncl_layout_add_panes (layout, scene,
                          scene->model->n > 1 ? &ncl_plane_panel : &ncl_solutions_panel, 0.5);
}

static char *
list_bifurcations (const NclScene *scene, const NclBranches *branches, gboolean artifacts)
{
  g_autofree char *name = ncl_word_slider (scene->model, scene->sweeps[0].parameter);
  GString *list = g_string_new (NULL);
  const NclBifurcation *last = NULL;
  guint count = 0;

  for (guint k = 0; k < branches->bifurcations->len; k++) {
    const NclBifurcation *found = &g_array_index (branches->bifurcations, NclBifurcation, k);
    const gboolean repeats =
        last != NULL && last->type == found->type
        && fabs (last->value - found->value) <= SAME_VALUE * fabs (found->value);

    if (found->artifact != artifacts || repeats || count++ >= MAX_NAMED)
      continue;
    last = found;
    g_string_append (list, count > 1 ? ", " : "");
    /* Translators: for example "fold at r = 0.59" */
    g_string_append_printf (list, _ ("%s at %s = %s"), ncl_bifurcation_name (found->type), name,
                            ncl_number_pretty (found->value, 5).text);
  }
  return g_string_free (g_string_append (list, count > MAX_NAMED ? ", …" : ""), FALSE);
}

static guint
count_type (const NclBranches *branches, NclBifurcationType type, const NclBifurcation **first)
{
  guint count = 0;

  for (guint k = 0; k < branches->bifurcations->len; k++)
    if (g_array_index (branches->bifurcations, NclBifurcation, k).type == type && count++ == 0)
      *first = &g_array_index (branches->bifurcations, NclBifurcation, k);
  return count;
}

/* Says so if the scheme's only artifacts are the ODE's Hopf points, in other places. */
static gboolean
add_moved_hopf (GString *sentence, const NclResults *results, const NclBranches *branches,
                NclTone *tone)
{
  const NclBifurcation *hopf = NULL, *moved = NULL;
  const guint n_hopf = count_type (results->truth.branches, NCL_BIFURCATION_HOPF, &hopf);

  if (n_hopf == 0 || count_type (branches, NCL_BIFURCATION_NEIMARK_SACKER, &moved) != n_hopf
      || !moved->artifact)
    return FALSE;
  for (guint k = 0; k < branches->bifurcations->len; k++) {
    const NclBifurcation *found = &g_array_index (branches->bifurcations, NclBifurcation, k);

    if (found->artifact && found->type != NCL_BIFURCATION_NEIMARK_SACKER)
      return FALSE;
  }

  g_autofree char *name =
      ncl_word_slider (results->scene->model, results->scene->sweeps[0].parameter);
  ncl_word_add_clause (sentence, _ ("moves the Hopf point from %s = %s to %s"), name,
                       ncl_number_pretty (hopf->value, 5).text,
                       ncl_number_pretty (moved->value, 5).text);
  if (n_hopf == 1
      && fabs (moved->value - hopf->value)
             < SLIGHT_MOVE * ncl_range_width (ncl_scene_view_sweep (results->scene, 0).range))
    *tone = NCL_TONE_NEUTRAL;
  return TRUE;
}

static gboolean
blows_up (const NclDiagram *diagram)
{
  for (guint k = 0; diagram != NULL && k < diagram->columns; k++)
    if (diagram->diverged[k] > 0)
      return TRUE;
  return FALSE;
}

static void
summarize (GString *sentence, const NclResults *results, const NclSide *side, NclTone *tone)
{
  g_autofree char *real = list_bifurcations (results->scene, side->branches, FALSE),
                  *false_ones = list_bifurcations (results->scene, side->branches, TRUE);

  *tone = ncl_map_is_truth (side->map) ? NCL_TONE_NEUTRAL : NCL_TONE_BAD;
  if (ncl_map_is_truth (side->map)) {
    ncl_word_add_clause (sentence, "%s",
                         real[0] != '\0' ? real : _ ("no steady state bifurcates in this range"));
  } else if (false_ones[0] != '\0') {
    if (!add_moved_hopf (sentence, results, side->branches, tone))
      ncl_word_add_clause (sentence, _ ("not in the ODE: %s"), false_ones);
  } else if (side->branches->bifurcations->len < results->truth.branches->bifurcations->len) {
    ncl_word_add_clause (sentence, _ ("misses a bifurcation of the ODE"));
  } else if (ncl_branches_have_spurious (side->branches)) {
    ncl_word_add_clause (sentence, _ ("has branches of false fixed points"));
  } else if (side->verdict->found[NCL_FINDING_STABILITY]) {
    ncl_word_add_clause (
        sentence,
        _ ("no false bifurcation in this range, but a steady state has the wrong stability"));
  } else {
    *tone = blows_up (side->diagram) ? NCL_TONE_NEUTRAL : NCL_TONE_GOOD;
    ncl_word_add_clause (sentence, _ ("the same bifurcations as the ODE, and no others"));
    if (blows_up (side->diagram))
      ncl_word_add_clause (sentence, _ ("some starts blow up"));
  }
  if (ncl_curves_count (results->truth.equilibria->continuum) > 0) {
    if (*tone == NCL_TONE_GOOD)
      *tone = NCL_TONE_NEUTRAL;
    ncl_word_add_clause (sentence, _ ("the curve of steady states is not examined"));
  }
}

static void
tabulate_pane (NclTable *self, int pane)
{
  const GArray *found = ncl_results_side (self->results, pane)->branches->bifurcations;

  for (guint k = 0; k < found->len; k++) {
    const NclBifurcation *each = &g_array_index (found, NclBifurcation, k);

    ncl_table_add_text (self, ncl_word_title (self->results, pane));
    ncl_table_add_text (self, ncl_bifurcation_name (each->type));
    ncl_table_add_number (self, each->value);
    ncl_table_add_variables (self, each->state);
    ncl_table_add_text (self, each->artifact ? _ ("the scheme’s artifact") : "");
    ncl_table_end_row (self);
  }
}

static void
tabulate (NclTable *self)
{
  const NclLayout layout = ncl_layout_new (self->scene);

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

const NclViewDescriptor ncl_bifurcation_view = {
  N_ ("Bifurcations"),
  .layers = NCL_BIT (NCL_LAYER_LYAPUNOV) | NCL_BIT (NCL_LAYER_INSET) | NCL_BIT (NCL_LAYER_ODE_PANE)
            | NCL_BIT (NCL_LAYER_TABLE),
  .n_sweeps = 1,
  .n_axes = 1,
  .shows_all_up_to = 1,
  .refuse = refuse,
  .lay_out = lay_out,
  .explain = ncl_explain_schemes,
  .summarize = summarize,
  .tabulate = tabulate,
};
