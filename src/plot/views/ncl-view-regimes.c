/* Regime maps: what orbits come to, over a plane of two swept values. */
#include "ncl-cells.h"
#include "ncl-name.h"
#include "ncl-regime-comparison.h"

#include <glib/gi18n.h>

/* The values of an outcome's `extinct`, of which the last is that both variables are. */
#define N_EXTINCT 4

static NclFill
outcome_fill (const NclStyle *style, NclOutcome outcome)
{
  static const guint by_extinct[] = { 0, 1, 2, 7 };

  switch (outcome.regime) {
  case NCL_REGIME_POINT:
    return ncl_fill_of_hue (style, by_extinct[outcome.extinct], 0.2 + 0.55 * outcome.level);
  case NCL_REGIME_FALSE_POINT:
    return ncl_fill_of_hue (style, 6, 0.6);
  case NCL_REGIME_COEXISTING:
  case NCL_REGIME_MANY:
    return ncl_fill_of_hue (style, 5, outcome.regime == NCL_REGIME_MANY ? 0.8 : 0.45);
  case NCL_REGIME_RESTS:
    return ncl_fill_of_hue (style, 4, 0.5);
  case NCL_REGIME_CYCLE:
    return ncl_fill_of_hue (style, 3, 0.65);
  case NCL_REGIME_CHAOS:
    return ncl_fill_plain (style->schemes[0]);
  case NCL_REGIME_BLOW_UP:
    return ncl_fill_of_blow_up (style);
  case NCL_REGIME_UNDECIDED:
  case NCL_N_REGIMES:
    break;
  }
  return ncl_fill_plain (style->paper);
}

static void
open_regimes (NclDrawing *self)
{
  const NclScene *scene = self->scene;
  const NclRegimes *regimes = self->side->regimes;
  g_autofree NclLook *looks = g_new0 (NclLook, (gsize)regimes->grid * regimes->grid);

  for (guint k = 0; k < regimes->grid * regimes->grid; k++) {
    const NclOutcome outcome = regimes->cells[k];

    looks[k] = (NclLook){ outcome_fill (self->style, outcome),
                          N_EXTINCT * outcome.regime + outcome.extinct };
    if (outcome.some_blow_up && outcome.regime != NCL_REGIME_BLOW_UP)
      looks[k].fill = ncl_fill_striped (looks[k].fill, self->style->muted);
  }
  ncl_drawing_open (self, ncl_sweep_axis (scene, 0), ncl_sweep_axis (scene, 1), NULL, NULL);
  ncl_draw_cells (self, looks, regimes->grid, regimes->grid,
                  (NclSpacing[]){ ncl_spacing_of_sweep (regimes->sweeps[0]),
                                  ncl_spacing_of_sweep (regimes->sweeps[1]) });
}

static void
draw_cursor (const NclDrawing *self)
{
  double at[2];

  for (guint k = 0; k < 2; k++) {
    at[k] = ncl_scene_slider (self->scene, self->scene->sweeps[k].parameter)->value;
    ncl_pen_rule (self->pen, k, at[k], self->style->ink, 1, NCL_DASH_SHORT);
  }
  ncl_pen_mark (self->pen, NCL_MARK_RING, ncl_frame_x (self->frame, at[0]),
                ncl_frame_y (self->frame, at[1]), self->style->ink);
}

static void
explain (NclLegend *legend, const NclDrawing *self)
{
  const NclScene *scene = self->scene;
  const NclRegimes *regimes = self->side->regimes;
  g_autofree char *variable = ncl_name_plain (scene->model->variables[scene->axes[0]].label);
  gboolean seen[NCL_N_REGIMES][N_EXTINCT] = { { FALSE } }, partial = FALSE;

  for (guint k = 0; k < regimes->grid * regimes->grid; k++) {
    const NclOutcome cell = regimes->cells[k];
    const guint extinct = cell.regime == NCL_REGIME_POINT ? cell.extinct : 0;

    seen[cell.regime][extinct] = TRUE;
    partial |= cell.some_blow_up;
  }
  /* "Undecided" is the first regime, and is listed last. */
  for (guint k = 0; k < N_EXTINCT * NCL_N_REGIMES; k++) {
    const NclOutcome outcome = { (k / N_EXTINCT + 1) % NCL_N_REGIMES,
                                 (guint8)(k % N_EXTINCT),
                                 FALSE,
                                 k % N_EXTINCT == N_EXTINCT - 1 ? 0 : 0.5F,
                                 FALSE,
                                 FALSE };
    const NclKey key = { .fill = outcome_fill (self->style, outcome) };
    g_autofree char *name =
        seen[outcome.regime][outcome.extinct] ? ncl_word_outcome (scene, outcome) : NULL;

    if (name != NULL && outcome.regime == NCL_REGIME_POINT && outcome.extinct == 0)
      /* Translators: a variable's name */
      ncl_legend_add (legend, key, _ ("one stable steady state, fainter where %s is smaller"),
                      variable);
    else if (name != NULL)
      ncl_legend_add (legend, key, "%s", name);
  }
  if (partial)
    ncl_legend_swatch (legend,
                       ncl_fill_striped (ncl_fill_plain (self->style->paper), self->style->muted),
                       ncl_word_blow_up (scene->model, NCL_BLOW_UP_SOME));
}

/* The special point or the curve at these fractions of the sweeps, or NULL. */
static char *
describe_loci (const NclDrawing *self, const double *fractions)
{
  const NclLoci *loci = self->side->loci;
  const double reach = NCL_HOVER_RADIUS / MAX (self->frame->rect.width, self->frame->rect.height);
  const NclLocus *nearest = NULL;
  double values[2], least = reach / 2;
  guint stretch = 0;

  for (guint k = 0; k < 2; k++)
    values[k] = ncl_spacing_at (ncl_spacing_of_sweep (loci->sweeps[k]), fractions[k]);
  for (guint k = 0; k < loci->landmarks->len; k++) {
    const NclLandmark *each = ncl_loci_landmark (loci, k);

    if (ncl_loci_distance (loci, values, each->values, each->values) < reach)
      return ncl_word_landmark (self->scene, each);
  }
  for (guint c = 0; c < loci->curves->len; c++) {
    guint index = 0;
    const double distance =
        ncl_loci_distance_to_curve (loci, values, ncl_loci_get (loci, c), &index);

    if (distance < least) {
      least = distance;
      nearest = ncl_loci_get (loci, c);
      stretch = index;
    }
  }
  return nearest != NULL ? ncl_word_stretch (nearest, stretch) : NULL;
}

static char *
describe (const NclDrawing *self, NclSpot pointer)
{
  const NclRegimes *regimes = self->side->regimes;
  double fractions[2];

  ncl_frame_fractions (self->frame, pointer.x, pointer.y, fractions);

  char *curve = self->side->loci != NULL ? describe_loci (self, fractions) : NULL;
  return curve == NULL && regimes != NULL
             ? ncl_word_outcome (self->scene, ncl_regimes_at (regimes, fractions))
             : curve;
}

static const NclPanelKind regimes_panel = {
  N_ ("Regime map"),
  NCL_SPACE_TWO_SWEEPS,
  .shows = { NCL_SHOWS_FIRST_SWEEP, NCL_SHOWS_SECOND_SWEEP },
  .needs = { NCL_NEED (REGIMES) | NCL_NEED (REGIME_HERE), NCL_NEED (REGIMES) },
  .open = open_regimes,
  .draw[NCL_AT_FRONT] = draw_cursor,
  .explain = explain,
  .describe = describe,
};

static const char *
refuse (const NclScene *scene)
{
  const int first = scene->sweeps[0].parameter, second = scene->sweeps[1].parameter;

  if (scene->model->autonomous
      && (first == second || (scene->model->is_map && second == NCL_SWEEP_DT)))
    return _ ("A regime map needs two things to vary: two parameters, or one and the time step.");
  return ncl_refuse_forcing (scene);
}

static void
lay_out (NclLayout *layout, const NclScene *scene)
{
  ncl_layout_add_panes (layout, scene, &regimes_panel, 1);
}

static void
add_regime_at_cursor (GString *sentence, const NclScene *scene, NclOutcome outcome)
{
  g_autofree char *name = ncl_word_outcome (scene, outcome);

  for (guint k = 0; k < 2; k++) {
    const NclSweep sweep = ncl_scene_view_sweep (scene, k);

    if (!ncl_range_has (sweep.range, ncl_scene_slider (scene, sweep.parameter)->value)) {
      ncl_word_add_clause (sentence, _ ("click the map to go there"));
      return;
    }
  }
  ncl_word_add_clause (sentence, _ ("at the cursor: %s"), name);
  if (outcome.some_blow_up)
    ncl_word_add_clause (sentence, "%s", ncl_word_blow_up (scene->model, NCL_BLOW_UP_SOME));
}

/* Whether the other map has an outcome somewhere that this one has nowhere. */
static gboolean
lacks_regime (const NclRegimes *self, const NclRegimes *other)
{
  guint64 own = NCL_BIT (NCL_REGIME_UNDECIDED), others = 0;

  for (guint k = 0; k < self->grid * self->grid; k++)
    own |= NCL_BIT (self->cells[k].regime);
  for (guint k = 0; k < other->grid * other->grid; k++)
    others |= NCL_BIT (other->cells[k].regime);
  return (others & ~own) != 0;
}

static NclTone
summarize_scheme (GString *sentence, const NclResults *results, const NclSide *side,
                  NclRegimesDifference shares)
{
  const NclRegimes *truth = results->truth.regimes;
  g_autoptr (GString) here = g_string_new (NULL);

  if (shares.differs > 0)
    ncl_word_add_clause (sentence, _ ("differs from the ODE over %s of the map"),
                         ncl_word_percent (shares.differs).text);
  if (shares.differs > NCL_NEGLIGIBLE_SHARE)
    return NCL_TONE_BAD;
  /* A strip in which an attractor is lost may be thinner than a cell. */
  if (ncl_word_add_stability (here, results, side->verdict)) {
    ncl_word_add_clause (sentence, _ ("at the cursor: %s"), here->str);
    return NCL_TONE_BAD;
  }
  if (shares.differs == 0)
    ncl_word_add_clause (sentence, _ ("no difference from the ODE is found on this map"));
  else if (side->regimes->grid == truth->grid
           && (lacks_regime (side->regimes, truth) || lacks_regime (truth, side->regimes)))
    return NCL_TONE_BAD;
  return ncl_tone_of_shares (results, shares.differs, shares.undecided + shares.unknown);
}

static void
summarize (GString *sentence, const NclResults *results, const NclSide *side, NclTone *tone)
{
  const NclRegimesDifference shares = ncl_regimes_compare (side->regimes, results->truth.regimes);

  if (!results->final)
    ncl_word_add_clause (sentence, _ ("unfinished"));
  if (ncl_map_is_truth (side->map))
    add_regime_at_cursor (sentence, results->scene, results->truth.regime_here->cells[0]);
  else
    *tone = summarize_scheme (sentence, results, side, shares);
  if (ncl_map_is_truth (side->map))
    ncl_word_add_levels (sentence, results, 2);
  if (shares.undecided > 0)
    ncl_word_add_clause (sentence, _ ("%s of the map is undecided"),
                         ncl_word_percent (shares.undecided).text);
  if (shares.unknown > 0)
    ncl_word_add_clause (sentence, _ ("%s cannot be compared, as the ODE is undecided there"),
                         ncl_word_percent (shares.unknown).text);
}

static void
remark (GString *sentence, const NclResults *results G_GNUC_UNUSED, const NclSide *side)
{
  if (side->loci != NULL)
    ncl_word_add_loci_gaps (sentence, side->loci);
}

const NclViewDescriptor ncl_regimes_view = {
  N_ ("Regimes"),     .layers = NCL_BIT (NCL_LAYER_ODE_PANE),
  .n_sweeps = 2,      .refuse = refuse,
  .lay_out = lay_out, .summarize = summarize,
  .remark = remark,   .is_costly = TRUE,
};
