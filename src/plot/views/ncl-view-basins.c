/* Basins of attraction. The true attractors are lettered, and false ones are striped. */
#include "ncl-cells.h"
#include "ncl-edges.h"
#include "ncl-forced-diagram.h"
#include "ncl-sights.h"

#include <glib/gi18n.h>

/* Along each side of a letter: about one for every third pixel. */
#define LETTER_SAMPLES 6
/* Ground outside the grid misleads less than another fate's does. */
#define BLANK_GROUND 0.25

const NclLayerDescriptor ncl_mistakes_layer = {
  N_ ("Wrong fates"), N_ ("Highlight the starts whose fate the scheme gets wrong"),
  .models = NCL_FOR_SCHEMES
};

static gboolean
shows_mistakes (const NclDrawing *self)
{
  return ncl_layer_is_drawn (self->scene, NCL_LAYER_MISTAKES)
         && !ncl_map_is_truth (self->side->map);
}

static gboolean
is_point_among (const NclResults *results, const NclAttractor *attractor, const NclPoints *points,
                NclStability stability)
{
  for (guint k = 0; k < points->points->len && attractor->kind == NCL_ATTRACTOR_POINT; k++)
    if (ncl_points_get (points, k)->stability == stability
        && ncl_states_agree (results->scopes[0].box, points->n, ncl_points_get (points, k)->state,
                             attractor->fate.state, NCL_SAME_REST))
      return TRUE;
  return FALSE;
}

/* Closed orbits and curves of steady states are fates, but no attractors. Nor is an unstable point
 * at which underflow strands an orbit. */
static gboolean
attracts (const NclResults *results, const NclSide *side, const NclAttractor *attractor)
{
  const NclPoints *points =
      ncl_map_is_truth (side->map) ? results->truth.equilibria : side->verdict->fixed_points;

  return attractor->kind != NCL_ATTRACTOR_NEUTRAL
         && !is_point_among (results, attractor, points, NCL_UNSTABLE);
}

/* A scheme may also send starts to a true steady state that the ODE does not reach from here. */
static gboolean
is_invented (const NclSide *side, const NclAttractor *attractor)
{
  return attractor->match < 0
         && (attractor->kind != NCL_ATTRACTOR_POINT || side->verdict->found[NCL_FINDING_SPURIOUS]
             || side->verdict->found[NCL_FINDING_STABILITY]);
}

/* Under forcing only cycles are recognized, so the ODE's undecided starts may hide any fate. */
static gboolean
knows_true_fates (const NclResults *results)
{
  return results->scene->model->autonomous || results->truth.basins->undecided == 0;
}

static NclFill
attractor_fill (const NclStyle *style, const NclAttractor *attractor)
{
  if (attractor->match < 0)
    return ncl_fill_striped (ncl_fill_plain (ncl_color_mix (style->paper, style->schemes[0],
                                                            style->monochrome ? 0.4 : 0.7)),
                             style->paper);
  return ncl_fill_of_hue (style, (guint)attractor->match % NCL_N_HUES, 0.42);
}

static NclFill
mistake_fill (const NclStyle *style)
{
  return ncl_fill_plain (style->monochrome ? style->nullclines[1] : style->schemes[0]);
}

static NclFill
basin_fill (const NclStyle *style, const NclBasins *basins, guint cell)
{
  if (cell == NCL_CELL_UNDECIDED)
    return ncl_fill_plain (style->paper);
  if (cell == NCL_CELL_DIVERGED)
    return ncl_fill_of_blow_up (style);
  return attractor_fill (style, ncl_basins_attractor (basins, cell - NCL_CELL_ATTRACTOR));
}

typedef struct {
  const NclDrawing *drawing;
  guint cell;
} Ground;

/* The number of samples of a place that are off the basin. One outweighs any mark there. */
static double
count_strays (NclRect place, gconstpointer data)
{
  const Ground *ground = data;
  const NclDrawing *self = ground->drawing;
  const NclBasins *basins = self->side->basins;
  const NclRect frame = self->frame->rect;
  double count = 0;

  for (guint i = 0; i < LETTER_SAMPLES; i++)
    for (guint j = 0; j < LETTER_SAMPLES; j++) {
      const double x = place.x + place.width * i / (LETTER_SAMPLES - 1),
                   y = place.y + place.height * j / (LETTER_SAMPLES - 1);
      const int column = ncl_cell_at (&self->frame->axes[0], basins->region[0], basins->columns,
                                      (x - frame.x) / frame.width),
                row = ncl_cell_at (&self->frame->axes[1], basins->region[1], basins->rows,
                                   1 - (y - frame.y) / frame.height);

      if (column < 0 || row < 0)
        count += BLANK_GROUND;
      else if (basins->cells[(gsize)row * basins->columns + column] != ground->cell)
        count++;
    }
  return count;
}

static NclSpot
spot_of (const NclDrawing *self, guint index)
{
  return ncl_project_state (&self->projection,
                            ncl_basins_attractor (self->side->basins, index)->fate.state,
                            self->scene->model->n, 0);
}

static void
draw_letter (const NclDrawing *self, guint index, char letter)
{
  const Ground ground = { self, NCL_CELL_ATTRACTOR + index };
  NclRect text = ncl_pen_set_text (self->pen, (char[]){ letter, '\0' }, NCL_FONT_BOLD, 1.1, 0);

  if (ncl_callouts_reserve (self->callouts, self->pen, &text, spot_of (self, index), count_strays,
                            &ground))
    ncl_pen_show_text (self->pen, text.x, text.y, 0, 0, self->style->ink);
}

static void
draw_marks (const NclDrawing *self)
{
  const NclBasins *basins = self->side->basins;

  ncl_draw_points (self, 0);
  ncl_draw_starts (self, 0);
  for (guint k = 0; k < basins->attractors->len && !self->scene->model->autonomous; k++) {
    const NclSpot at = spot_of (self, k);
    ncl_pen_mark (self->pen, NCL_MARK_STABLE, at.x, at.y, self->style->ink);
  }
  for (guint k = 0; k < basins->attractors->len; k++) {
    const int match = ncl_basins_attractor (basins, k)->match;

    if (match >= 0 && match < NCL_N_HUES)
      draw_letter (self, k, (char)('A' + match));
  }
}

static void
open_basins (NclDrawing *self)
{
  const NclScene *scene = self->scene;
  const NclBasins *basins = self->side->basins;
  const gboolean highlight = shows_mistakes (self);
  g_autofree NclLook *looks = g_new0 (NclLook, (gsize)basins->columns * basins->rows);
  NclLook palette[NCL_CELL_ATTRACTOR + NCL_MAX_ATTRACTORS];
  const NclLook wrong = { mistake_fill (self->style), 1 }, right = {
    ncl_fill_plain (ncl_color_mix (self->style->paper, self->style->ink, 0.07)), 0
  };

  for (guint k = 0; k < NCL_CELL_ATTRACTOR + basins->attractors->len; k++)
    palette[k] = (NclLook){ basin_fill (self->style, basins, k), k };
  for (guint k = 0; k < basins->columns * basins->rows; k++)
    if (highlight)
      looks[k] = basins->mistakes[k] ? wrong : right;
    else
      looks[k] = palette[basins->cells[k]];
  ncl_drawing_open (self, ncl_variable_axis (scene, scene->axes[0]),
                    scene->model->n > 1 ? ncl_variable_axis (scene, scene->axes[1])
                                        : (NclAxis){ .kind = NCL_AXIS_NONE, .range = { -1, 1 } },
                    NULL, NULL);
  ncl_draw_cells (self, looks, basins->columns, basins->rows, basins->region);
  /* The letters keep off what the layers draw. */
  self->pen->crowding = ncl_crowding_new (self->frame->rect);
}

static void
explain (NclLegend *legend, const NclDrawing *self)
{
  const NclBasins *basins = self->side->basins;

  if (shows_mistakes (self)) {
    ncl_legend_swatch (legend, mistake_fill (self->style), _ ("wrong fate"));
    return;
  }
  for (guint k = 0; k < basins->attractors->len; k++) {
    const NclAttractor *attractor = ncl_basins_attractor (basins, k);
    const NclKey key = { .fill = attractor_fill (self->style, attractor) };

    if (attractor->match < 0 && !knows_true_fates (self->results)) {
      ncl_legend_add (legend, key, _ ("a fate not found for the ODE"));
    } else if (attractor->match < 0) {
      ncl_legend_add (legend, key,
                      attracts (self->results, self->side, attractor)
                              && is_invented (self->side, attractor)
                          ? _ ("a false attractor")
                          : _ ("a fate that the ODE lacks"));
    } else if (attractor->match < NCL_N_HUES) {
      g_autofree char *name =
          ncl_word_attractor (self->scene->model, ncl_basins_attractor (self->results->truth.basins,
                                                                        (guint)attractor->match));
      ncl_legend_add (legend, key, "%c: %s", 'A' + attractor->match, name);
    }
  }
  if (basins->diverged > 0)
    ncl_legend_swatch (legend, ncl_fill_of_blow_up (self->style),
                       ncl_word_blow_up (self->scene->model, NCL_BLOW_UP_NOUN));
  if (basins->undecided > 0)
    ncl_legend_swatch (legend, ncl_fill_plain (self->style->paper), _ ("undecided"));
}

static const NclPanelKind basins_panel = {
  N_ ("Basins of attraction"),
  NCL_SPACE_STATES,
  .shows = { NCL_SHOWS_FIRST_VARIABLE, NCL_SHOWS_SECOND_VARIABLE },
  .has_starts = TRUE,
  .needs = { NCL_NEED (VISIBLE) | NCL_NEED (BASINS), NCL_NEED (BASINS) },
  .open = open_basins,
  .draw[NCL_AT_FRONT] = draw_marks,
  .explain = explain,
};

static void
lay_out (NclLayout *layout, const NclScene *scene)
{
  ncl_layout_add_panes (layout, scene, &basins_panel, 1);
}

static gboolean
has_match (const NclBasins *basins, int match)
{
  for (guint k = 0; k < basins->attractors->len; k++)
    if (ncl_basins_attractor (basins, k)->match == match)
      return TRUE;
  return FALSE;
}

/* A grid can miss a small basin, so a steady state is lost only if its stability is too. */
static gboolean
is_lost (const NclResults *results, const NclSide *side, guint index)
{
  const NclAttractor *attractor = ncl_basins_attractor (results->truth.basins, index);

  return !has_match (side->basins, (int)index) && side->basins->undecided < attractor->share
         && !is_point_among (results, attractor, side->verdict->fixed_points, NCL_STABLE);
}

/* A whole attractor is a grave fault, however small its basin. */
static gboolean
add_whole_attractors (GString *sentence, const NclResults *results, const NclSide *side)
{
  const NclBasins *basins = side->basins, *truth = results->truth.basins;
  const gboolean is_certain = results->final && basins->differs > 0;

  for (guint k = 0; k < truth->attractors->len && is_certain; k++)
    if (is_lost (results, side, k)) {
      g_autofree char *name =
          ncl_word_attractor (results->scene->model, ncl_basins_attractor (truth, k));

      ncl_word_add_clause (sentence,
                           attracts (results, &results->truth, ncl_basins_attractor (truth, k))
                               ? _ ("loses an attractor: %s")
                               : _ ("loses a fate of the ODE: %s"),
                           name);
      return TRUE;
    }
  for (guint k = 0; k < basins->attractors->len && is_certain && knows_true_fates (results); k++)
    if (is_invented (side, ncl_basins_attractor (basins, k))) {
      ncl_word_add_clause (sentence, attracts (results, side, ncl_basins_attractor (basins, k))
                                         ? _ ("has a false attractor")
                                         : _ ("has a fate that the ODE lacks"));
      return TRUE;
    }
  return ncl_word_add_stability (sentence, results, side->verdict);
}

static NclTone
summarize_scheme (GString *sentence, const NclResults *results, const NclSide *side)
{
  const NclBasins *basins = side->basins;
  const double undecided = MAX (basins->undecided, results->truth.basins->undecided);
  const gboolean is_grave = add_whole_attractors (sentence, results, side);

  if (basins->differs > 0)
    ncl_word_add_clause (sentence,
                         undecided > 0 ? _ ("at least %s of starts meet the wrong fate")
                                       : _ ("%s of starts meet the wrong fate"),
                         ncl_word_percent (basins->differs).text);
  else if (!is_grave)
    ncl_word_add_clause (sentence, _ ("no start is seen to meet the wrong fate"));
  return is_grave ? NCL_TONE_BAD : ncl_tone_of_shares (results, basins->differs, undecided);
}

static void
summarize (GString *sentence, const NclResults *results, const NclSide *side, NclTone *tone)
{
  const NclBasins *basins = side->basins;
  const double unknown = ncl_map_is_truth (side->map) ? 0 : results->truth.basins->undecided;

  if (!results->final)
    ncl_word_add_clause (sentence, _ ("unfinished"));
  if (ncl_map_is_truth (side->map) && !results->scene->model->autonomous)
    ncl_word_add_clause (sentence,
                         g_dngettext (NULL, "%u attracting cycle is found from starts at %s = %s",
                                      "%u attracting cycles are found from starts at %s = %s",
                                      basins->attractors->len),
                         basins->attractors->len, ncl_model_time_label (results->scene->model),
                         ncl_number_pretty (results->scene->model->t0, 4).text);
  else if (ncl_map_is_truth (side->map))
    ncl_word_add_clause (
        sentence,
        g_dngettext (NULL, "%u long-run fate", "%u long-run fates", basins->attractors->len),
        basins->attractors->len);
  else
    *tone = summarize_scheme (sentence, results, side);
  if (basins->diverged > 0)
    ncl_word_add_clause (
        sentence,
        ncl_may_be_undefined (results->scene->model)
            /* Translators: a share of the starts, as in "12% blow up or become undefined" */
            ? _ ("%s blow up or become undefined")
            /* Translators: a share of the starts, as in "12% blow up" */
            : _ ("%s blow up"),
        ncl_word_percent (basins->diverged).text);
  if (basins->undecided > 0)
    /* Translators: a share of the starts, as in "12% are undecided" */
    ncl_word_add_clause (sentence, _ ("%s are undecided"),
                         ncl_word_percent (basins->undecided).text);
  if (unknown > 0)
    /* Translators: a share of the starts, as in "under the ODE, 12% are undecided" */
    ncl_word_add_clause (sentence, _ ("under the ODE, %s are undecided"),
                         ncl_word_percent (unknown).text);
  if (results->scene->model->autonomous)
    return;
  if (basins->undecided > 0)
    ncl_word_add_clause (sentence, _ ("under forcing, chaos is not recognized"));
  ncl_remark_on_fitted_step (sentence, results->scene, side);
}

static void
add_share (NclTable *self, int pane, const char *fate, double share)
{
  ncl_table_add_text (self, ncl_word_title (self->results, pane));
  ncl_table_add_text (self, fate);
  ncl_table_add_number (self, ncl_number_round (100 * share, 4));
  ncl_table_end_row (self);
}

static void
tabulate_pane (NclTable *self, int pane)
{
  const NclBasins *basins = ncl_results_side (self->results, pane)->basins;

  for (guint k = 0; k < basins->attractors->len; k++) {
    g_autofree char *fate =
        ncl_word_attractor (self->scene->model, ncl_basins_attractor (basins, k));
    add_share (self, pane, fate, ncl_basins_attractor (basins, k)->share);
  }
  if (basins->diverged != 0)
    add_share (self, pane, ncl_word_blow_up (self->scene->model, NCL_BLOW_UP_NOUN),
               basins->diverged);
  if (basins->undecided != 0)
    add_share (self, pane, _ ("undecided"), basins->undecided);
  if (basins->differs != 0)
    add_share (self, pane, _ ("wrong fate"), basins->differs);
}

static void
tabulate (NclTable *self)
{
  const NclLayout layout = ncl_layout_new (self->scene);

  ncl_table_add_text (self, _ ("Scheme"));
  ncl_table_add_text (self, _ ("Fate"));
  ncl_table_add_text (self, _ ("Starts (%)"));
  ncl_table_end_row (self);
  for (guint k = 0; k < layout.n_panels; k++)
    tabulate_pane (self, layout.panels[k].pane);
}

const NclViewDescriptor ncl_basins_view = {
  N_ ("Basins"),
  .layers = NCL_BIT (NCL_LAYER_STEADY_STATES) | NCL_BIT (NCL_LAYER_MISTAKES)
            | NCL_BIT (NCL_LAYER_ODE_PANE) | NCL_BIT (NCL_LAYER_TABLE),
  .n_axes = 2,
  .shows_all_up_to = 2,
  .refuse = ncl_refuse_strobe,
  .lay_out = lay_out,
  .explain = ncl_explain_points,
  .summarize = summarize,
  .remark = ncl_remark_on_states,
  .tabulate = tabulate,
  .is_costly = TRUE,
};
