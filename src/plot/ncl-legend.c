#include "ncl-legend.h"

#include "ncl-continuum.h"
#include "ncl-name.h"
#include "ncl-number.h"
#include "ncl-panel-private.h"
#include "ncl-wording.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define NO_MARK (-1)
/* In units of the text size. */
#define KEY_WIDTH 1.9
#define GAP 1.1
#define LINE_HEIGHT 1.55

typedef struct {
  NclColor color;
  double width; /* of a line, if not 0 */
  NclDash dash;
  int mark;
  gboolean swatch, striped;
} Key;

typedef struct {
  Key key;
  char *text;
} Entry;

struct NclLegend {
  GArray *entries;
  const NclResults *results; /* these three only while it is being made */
  const NclLayout *layout;
  const NclStyle *style;
};

static const Entry *
entry_at (const NclLegend *self, guint index)
{
  return &g_array_index (self->entries, Entry, index);
}

static Key
line (NclColor color, double width, NclDash dash)
{
  return (Key){ color, width, dash, NO_MARK, FALSE, FALSE };
}

static Key
mark (NclMark shape, NclColor color)
{
  return (Key){ color, 0, NCL_DASH_NONE, (int)shape, FALSE, FALSE };
}

static Key
swatch (NclColor color, gboolean striped)
{
  return (Key){ color, 0, NCL_DASH_NONE, NO_MARK, TRUE, striped };
}

static void add (NclLegend *self, Key key, const char *format, ...) G_GNUC_PRINTF (3, 4);

static void
add (NclLegend *self, Key key, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  const Entry entry = { key, g_strdup_vprintf (format, arguments) };
  va_end (arguments);
  for (guint k = 0; k < self->entries->len; k++)
    if (g_str_equal (entry_at (self, k)->text, entry.text)
        && entry_at (self, k)->key.mark == key.mark) {
      g_free (entry.text);
      return;
    }
  g_array_append_val (self->entries, entry);
}

static gboolean
has (const NclLegend *self, NclPanelKind kind)
{
  return ncl_layout_has (self->layout, kind);
}

static gboolean
has_pane (const NclLegend *self, int pane)
{
  for (guint k = 0; k < self->layout->n_panels; k++)
    if (self->layout->panels[k].pane == pane
        || (self->layout->panels[k].pane == NCL_PANE_ALL && pane >= 0))
      return TRUE;
  return FALSE;
}

static void
add_landmarks (NclLegend *self)
{
  const NclScene *scene = self->results->scene;
  const NclSide *truth = &self->results->truth;
  const NclStyle *style = self->style;

  for (guint i = 0; i < 2 && ncl_layer_is_drawn (scene, NCL_LAYER_NULLCLINES); i++) {
    g_autofree char *name = ncl_name_plain (scene->model->variables[i].label);
    add (self, line (style->nullclines[i], 1.8, i == 0 ? NCL_DASH_NONE : NCL_DASH_LONG),
         scene->model->is_map ? "Δ%s = 0" : "%s′ = 0", name);
  }
  for (guint i = 0; i < 2 && ncl_layer_is_drawn (scene, NCL_LAYER_MAP_NULLCLINES); i++) {
    g_autofree char *name = ncl_name_plain (scene->model->variables[i].label);
    /* Translators: a variable's name; the curve on which one step leaves it unchanged */
    add (self, line (ncl_scheme_nullcline_color (style, i), 2.6, NCL_DASH_SHORT),
         _ ("scheme’s Δ%s = 0"), name);
  }
  if (truth->separatrices != NULL && truth->separatrices->len > 0) {
    add (self, line (style->ink, 1.6, NCL_DASH_NONE), _ ("into a saddle"));
    add (self, line (style->ink, 1.3, NCL_DASH_SHORT), _ ("out of a saddle"));
  }
  for (guint k = 0; truth->cycles != NULL && k < MIN (truth->cycles->len, 4); k++) {
    const NclCycle *cycle = &g_array_index (truth->cycles, NclCycle, k);
    add (self, line (style->ink, 2.6, cycle->stable ? NCL_DASH_NONE : NCL_DASH_LONG),
         cycle->stable ? _ ("stable cycle, period %s") : _ ("unstable cycle, period %s"),
         ncl_number_pretty (cycle->period, 4).text);
  }
  if (truth->backward != NULL)
    add (self, line (style->frame, 1.5, NCL_DASH_LONG), _ ("backward"));
}

static void
add_points (NclLegend *self)
{
  const char *const names[] = { [NCL_MARK_STABLE] = _ ("stable"),
                                [NCL_MARK_UNSTABLE] = _ ("unstable"),
                                [NCL_MARK_SADDLE] = _ ("saddle"),
                                [NCL_MARK_NEUTRAL] = _ ("not hyperbolic") };
  const NclPoints *visible = self->results->truth.visible;

  for (NclMark shape = NCL_MARK_STABLE; shape <= NCL_MARK_NEUTRAL; shape++)
    for (guint k = 0; k < visible->points->len; k++)
      if (ncl_mark_of_point (ncl_points_get (visible, k)) == shape)
        add (self, mark (shape, self->style->ink), "%s", names[shape]);
  if (ncl_curves_count (visible->continuum) > 0)
    add (self, line (ncl_color_fade (self->style->ink, 0.75), 4, NCL_DASH_NONE), "%s",
         ncl_curves_count (visible->continuum) < NCL_MAX_CONTINUUM_CURVES
             ? _ ("curve of steady states")
             : _ ("a sample of the steady states"));
  for (guint k = 0; k < self->results->scene->n_panes; k++) {
    const NclVerdict *verdict = has_pane (self, (int)k) ? self->results->panes[k].verdict : NULL;

    if (verdict != NULL && verdict->found[NCL_FINDING_SPURIOUS])
      add (self, mark (NCL_MARK_SPURIOUS, self->style->ink), _ ("false fixed point"));
    if (verdict != NULL && verdict->found[NCL_FINDING_STABILITY])
      add (self, mark (NCL_MARK_RING, self->style->muted), _ ("wrong stability"));
  }
}

static void
add_schemes (NclLegend *self, gboolean orbits)
{
  const NclScene *scene = self->results->scene;
  gboolean blows_up = FALSE, breaks_down = FALSE;

  if (orbits && !scene->model->is_map && ncl_scene_shows (scene, NCL_LAYER_TRUTH))
    add (self, line (self->style->truth, 4.5, NCL_DASH_NONE), _ ("true solution"));
  for (guint k = 0; k < scene->n_panes; k++) {
    const NclSide *side = &self->results->panes[k];
    if (!has_pane (self, (int)k))
      continue;
    add (self,
         (Key){ self->style->schemes[k], 1.4, NCL_DASH_NONE, NCL_MARK_PANE + (int)k, FALSE, FALSE },
         "%s", side->map->title);
    for (guint j = 0; side->orbits != NULL && j < side->orbits->len; j++) {
      const NclRunStatus status = ((const NclOrbit *)side->orbits->pdata[j])->status;

      blows_up |= status == NCL_RUN_DIVERGED;
      breaks_down |= status == NCL_RUN_UNDEFINED || status == NCL_RUN_NO_CONVERGENCE;
    }
  }
  if (self->results->pinned != NULL)
    add (self, line (self->style->muted, 1.5, NCL_DASH_SHORT), _ ("pinned"));
  if (blows_up || breaks_down)
    add (self, mark (NCL_MARK_STAR, self->style->muted), "%s",
         breaks_down ? _ ("breaks down") : _ ("blows up"));
}

static void
add_equilibria (NclLegend *self)
{
  const NclPoints *equilibria = self->results->truth.equilibria;

  for (guint k = 0; k < MIN (equilibria->points->len, NCL_N_HUES); k++) {
    g_autofree char *state =
        ncl_word_state (self->results->scene->model, ncl_points_get (equilibria, k)->state);
    add (self, line (self->style->hues[k], 3, NCL_DASH_NONE), "%u: %s", k + 1, state);
  }
  if (has (self, NCL_PANEL_STABILITY)
      && ncl_layer_is_drawn (self->results->scene, NCL_LAYER_JURY)) {
    add (self, line (self->style->ink, 1.7, NCL_DASH_NONE), _ ("1 + det − |tr|, stable if > 0"));
    add (self, line (self->style->ink, 1.7, NCL_DASH_LONG), _ ("det − 1, stable if < 0"));
  }
  for (guint k = 0; k < self->results->scene->n_panes && has (self, NCL_PANEL_STABILITY); k++)
    if (has_pane (self, (int)k)
        && *self->results->panes[k].critical_step < self->results->scene->dt.range.hi)
      add (self, swatch (self->style->negative, FALSE), _ ("past the critical step"));
}

static void
add_diagram (NclLegend *self, const NclSide *side)
{
  const NclStyle *style = self->style;
  const NclDiagram *diagram =
      ncl_scene_shows (self->results->scene, NCL_LAYER_CLOUD) ? side->diagram : NULL;
  gboolean seen[3] = { FALSE };

  for (gsize k = 0; diagram != NULL && k < diagram->columns; k++) {
    seen[0] |= diagram->extents && !isnan (diagram->values[2 * k * diagram->n_starts]);
    seen[diagram->diverged[k] > 0.99F ? 1 : 2] |= diagram->diverged[k] > 0;
  }
  if (ncl_scene_shows (self->results->scene, NCL_LAYER_BRANCHES)) {
    add (self, line (style->ink, 3.4, NCL_DASH_NONE), _ ("stable branch"));
    add (self, line (style->ink, 1.4, NCL_DASH_LONG), _ ("unstable branch"));
    if (ncl_branches_have_spurious (side->branches))
      add (self, line (style->nullclines[1], 2, NCL_DASH_NONE), _ ("false fixed points"));
    for (guint k = 0; k < side->branches->bifurcations->len; k++)
      if (g_array_index (side->branches->bifurcations, NclBifurcation, k).artifact)
        add (self, mark (NCL_MARK_ARTIFACT, style->bad), _ ("the scheme’s artifact"));
      else
        add (self, mark (NCL_MARK_BIFURCATION, style->ink), _ ("bifurcation"));
  }
  if (seen[0])
    add (self, line (style->nullclines[0], 2, NCL_DASH_NONE), "%s",
         self->results->scene->model->n > 2 ? _ ("extent of an oscillation")
                                            : _ ("extent of a cycle"));
  for (guint k = 1; k < 3; k++)
    if (seen[k])
      add (self,
           k == 1 ? swatch (ncl_blow_up_color (style, TRUE), FALSE)
                  : line (ncl_blow_up_color (style, FALSE), 6, NCL_DASH_NONE),
           "%s", k == 1 ? _ ("all starts blow up") : _ ("some starts blow up"));
}

static void
add_basins (NclLegend *self, const NclSide *side)
{
  const NclBasins *basins = side->basins;

  if (ncl_layer_is_drawn (self->results->scene, NCL_LAYER_MISTAKES)
      && !ncl_map_is_truth (side->map)) {
    add (self, swatch (self->style->schemes[0], FALSE), _ ("wrong fate"));
    return;
  }
  for (guint k = 0; k < basins->attractors->len; k++) {
    const NclAttractor *attractor = ncl_basins_attractor (basins, k);
    const NclAttractor *real =
        attractor->match >= 0
            ? ncl_basins_attractor (self->results->truth.basins, (guint)attractor->match)
            : NULL;
    g_autofree char *name =
        real != NULL ? ncl_word_attractor (self->results->scene->model, real) : NULL;

    if (real == NULL)
      add (self, swatch (ncl_attractor_color (self->style, attractor), TRUE),
           _ ("a false attractor"));
    else if (attractor->match < NCL_N_HUES)
      add (self, swatch (ncl_attractor_color (self->style, attractor), FALSE), "%c: %s",
           'A' + attractor->match, name);
  }
  if (basins->diverged > 0)
    add (self, swatch (self->style->frame, TRUE), _ ("blow-up"));
  if (basins->undecided > 0)
    add (self, swatch (self->style->paper, FALSE), _ ("undecided"));
}

static void
add_regimes (NclLegend *self, const NclRegimes *regimes)
{
  const NclScene *scene = self->results->scene;
  g_autofree char *variable = ncl_name_plain (scene->model->variables[scene->axes[0]].label);
  gboolean seen[NCL_N_REGIMES][4] = { { FALSE } }, partial = FALSE;

  for (guint k = 0; k < regimes->grid * regimes->grid; k++) {
    seen[regimes->cells[k].regime]
        [regimes->cells[k].regime == NCL_REGIME_POINT ? regimes->cells[k].extinct : 0] = TRUE;
    partial |= regimes->cells[k].some_blow_up;
  }
  for (guint k = 0; k < 4 * NCL_N_REGIMES; k++) {
    const NclOutcome outcome = { (k / 4 + 1) % NCL_N_REGIMES, (guint8)(k % 4), FALSE, 0.5F };
    g_autofree char *name =
        seen[outcome.regime][outcome.extinct] ? ncl_word_outcome (scene, outcome) : NULL;

    const Key key =
        swatch (ncl_outcome_color (self->style, outcome), outcome.regime == NCL_REGIME_BLOW_UP);

    if (name != NULL && outcome.regime == NCL_REGIME_POINT && outcome.extinct == 0)
      /* Translators: a variable's name */
      add (self, key, _ ("one steady state, fainter where %s is smaller"), variable);
    else if (name != NULL)
      add (self, key, "%s", name);
  }
  if (partial)
    add (self, swatch (self->style->paper, TRUE), _ ("some starts blow up"));
}

static void
clear_entry (gpointer entry)
{
  g_free (((Entry *)entry)->text);
}

NclLegend *
ncl_legend_new (const NclResults *results, const NclLayout *layout, const NclStyle *style)
{
  NclLegend *self = g_new (NclLegend, 1);

  *self = (NclLegend){ g_array_new (FALSE, TRUE, sizeof (Entry)), results, layout, style };
  g_array_set_clear_func (self->entries, clear_entry);
  for (guint k = 0; k < layout->n_panels; k++) {
    const NclSide *side = ncl_results_side (results, layout->panels[k].pane);

    if (layout->panels[k].kind == NCL_PANEL_DIAGRAM)
      add_diagram (self, side);
    else if (layout->panels[k].kind == NCL_PANEL_BASINS)
      add_basins (self, side);
    else if (layout->panels[k].kind == NCL_PANEL_REGIMES)
      add_regimes (self, side->regimes);
  }

  const gboolean states = has (self, NCL_PANEL_PLANE) || has (self, NCL_PANEL_SOLUTIONS)
                          || has (self, NCL_PANEL_COBWEB);
  if (has (self, NCL_PANEL_PLANE) || has (self, NCL_PANEL_BASINS))
    add_landmarks (self);
  if (has (self, NCL_PANEL_COBWEB)) {
    add (self, line (style->ink, 1.8, NCL_DASH_NONE), _ ("one step"));
    add (self, line (style->frame, 1, NCL_DASH_LONG), _ ("no change"));
  }
  if (ncl_layout_has_orbits (layout) || has (self, NCL_PANEL_ERROR)
      || has (self, NCL_PANEL_CONVERGENCE) || has (self, NCL_PANEL_DIAGRAM))
    add_schemes (self, ncl_layout_has_orbits (layout));
  if ((states || has (self, NCL_PANEL_BASINS)) && !has (self, NCL_PANEL_DIAGRAM)
      && ncl_scene_shows (results->scene, NCL_LAYER_STEADY_STATES))
    add_points (self);
  if (states && !has (self, NCL_PANEL_DIAGRAM) && results->scene->starts->len > 0)
    add (self, mark (NCL_MARK_START, style->muted), _ ("start"));
  if (has (self, NCL_PANEL_STABILITY) || has (self, NCL_PANEL_CIRCLE))
    add_equilibria (self);
  *self = (NclLegend){ .entries = self->entries };
  return self;
}

void
ncl_legend_free (NclLegend *self)
{
  g_array_unref (self->entries);
  g_free (self);
}

gboolean
ncl_legend_equal (const NclLegend *a, const NclLegend *b)
{
  if (a->entries->len != b->entries->len)
    return FALSE;
  for (guint k = 0; k < a->entries->len; k++)
    if (ncl_color_pixel (entry_at (a, k)->key.color) != ncl_color_pixel (entry_at (b, k)->key.color)
        || !g_str_equal (entry_at (a, k)->text, entry_at (b, k)->text))
      return FALSE;
  return TRUE;
}

static void
draw_key (NclPen *pen, Key key, double x, double y)
{
  const double em = pen->style->text, width = (KEY_WIDTH - 0.45) * em;

  ncl_pen_enter (pen, (NclFrame){ .rect = { x - em / 4, y - em, width + em / 2, 2 * em } });
  if (key.swatch) {
    cairo_rectangle (pen->cr, round (x) + 0.5, round (y - 0.45 * em) + 0.5, round (width),
                     round (0.9 * em));
    ncl_set_color (pen->cr, key.color);
    cairo_fill_preserve (pen->cr);
    for (guint k = 0; k < 2 && key.striped; k++) {
      cairo_move_to (pen->cr, x + (0.05 + 0.4 * k) * width, y + 0.45 * em);
      cairo_rel_line_to (pen->cr, 0.5 * width, -0.85 * em);
    }
    ncl_set_color (pen->cr, key.striped ? pen->style->muted : pen->style->frame);
    cairo_set_line_width (pen->cr, 1);
    cairo_stroke (pen->cr);
  }
  if (key.width > 0) {
    ncl_pen_begin (pen, key.color, key.width, key.dash);
    ncl_pen_segment (pen, x, y, x + width, y);
    ncl_pen_end (pen);
  }
  if (key.mark != NO_MARK)
    ncl_pen_mark (pen, (NclMark)key.mark, x + (key.width > 0 ? 0.5 : 0.6) * width, y, key.color);
  ncl_pen_leave (pen);
}

static double
set_entry (const NclLegend *self, NclPen *pen, guint index)
{
  g_autofree char *markup = g_markup_escape_text (entry_at (self, index)->text, -1);

  return KEY_WIDTH * pen->style->text + ncl_pen_set_text (pen, markup, NCL_FONT_LABEL, 1, 0).width;
}

double
ncl_legend_set (const NclLegend *self, NclPen *pen, NclRect area, gboolean draw)
{
  const double em = pen->style->text;
  double height = 0;

  for (guint first = 0, end = 0; first < self->entries->len; first = end) {
    double width = set_entry (self, pen, first);

    for (end = first + 1;
         end < self->entries->len && width + GAP * em + set_entry (self, pen, end) <= area.width;
         end++)
      width += GAP * em + set_entry (self, pen, end);

    double x = area.x + MAX (0, area.width - width) / 2;
    const double y = area.y + height + LINE_HEIGHT * em / 2;
    for (guint k = first; k < end && draw; k++) {
      const double taken = set_entry (self, pen, k);

      ncl_pen_show_text (pen, x + KEY_WIDTH * em, y, 0, 0.5, pen->style->ink);
      draw_key (pen, entry_at (self, k)->key, x, y);
      x += taken + GAP * em;
    }
    height += LINE_HEIGHT * em;
  }
  return height;
}

char *
ncl_legend_to_text (const NclLegend *self)
{
  GString *text = g_string_new (NULL);

  for (guint k = 0; k < self->entries->len; k++)
    g_string_append (g_string_append (text, k > 0 ? "; " : ""), entry_at (self, k)->text);
  return g_string_free (text, FALSE);
}
