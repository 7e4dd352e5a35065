#include "ncl-wording.h"

#include "ncl-name.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_COORDINATES 6

char *
ncl_word_state (const NclModel *model, const double *state)
{
  if (model->n == 1) {
    g_autofree char *name = ncl_name_plain (model->variables[0].label);
    return g_strdup_printf ("%s = %s", name, ncl_number_pretty (state[0], 4).text);
  }

  GString *text = g_string_new ("(");
  for (guint i = 0; i < MIN (model->n, MAX_COORDINATES); i++)
    g_string_append_printf (text, i > 0 ? ", %s" : "%s", ncl_number_pretty (state[i], 4).text);
  return g_string_free (g_string_append (text, model->n > MAX_COORDINATES ? ", …)" : ")"), FALSE);
}

char *
ncl_word_spectrum (const NclComplex *spectrum, guint n)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < n; i++) {
    if (spectrum[i].im < 0)
      continue;
    g_string_append (text, text->len > 0 ? ", " : "");
    if (spectrum[i].re != 0 || spectrum[i].im == 0)
      g_string_append (text, ncl_number_pretty (spectrum[i].re, 4).text);
    if (spectrum[i].im > 0)
      g_string_append_printf (text, spectrum[i].re != 0 ? " ± %si" : "±%si",
                              ncl_number_pretty (spectrum[i].im, 4).text);
  }
  return g_string_free (text, FALSE);
}

char *
ncl_word_fate (const NclModel *model, const NclFate *fate)
{
  switch (fate->kind) {
  case NCL_FATE_POINT:
    return ncl_word_state (model, fate->state);
  case NCL_FATE_CYCLE:
    return g_strdup (_ ("a cycle"));
  case NCL_FATE_CHAOS:
    return g_strdup (_ ("chaos"));
  case NCL_FATE_FAILED:
    return g_strdup (fate->status == NCL_RUN_DIVERGED ? _ ("a blow-up") : _ ("an undefined state"));
  default:
    return g_strdup (_ ("not yet settled"));
  }
}

static gboolean
restricts_domain (const NclGraph *graph, NclNode node)
{
  if (node.op == NCL_OP_POW) {
    const NclNode base = ncl_graph_node (graph, node.args[0]),
                  power = ncl_graph_node (graph, node.args[1]);

    return base.op != NCL_OP_CONST
           && (power.op != NCL_OP_CONST || power.value != floor (power.value));
  }
  return node.op == NCL_OP_SQRT || node.op == NCL_OP_LOG || node.op == NCL_OP_LOG10
         || node.op == NCL_OP_ASIN || node.op == NCL_OP_ACOS || node.op == NCL_OP_BESSELY;
}

gboolean
ncl_may_be_undefined (const NclModel *model)
{
  g_autoptr (GArray) used = ncl_graph_reach (model->graph, model->rates, model->n);

  for (guint k = 0; k < used->len; k++)
    if (restricts_domain (model->graph,
                          ncl_graph_node (model->graph, g_array_index (used, NclExpr, k))))
      return TRUE;
  return FALSE;
}

const char *
ncl_word_blow_up (const NclModel *model, NclBlowUpPhrase phrase)
{
  const char *const phrases[][2] = {
    [NCL_BLOW_UP_NOUN] = { _ ("blow-up"), _ ("blow-up or undefined") },
    [NCL_BLOW_UP_SOME] = { _ ("some starts blow up"),
                           _ ("some starts blow up or become undefined") },
    [NCL_BLOW_UP_ALL] = { _ ("every start tried blows up"),
                          _ ("every start tried blows up or becomes undefined") },
  };

  return phrases[phrase][ncl_may_be_undefined (model) ? 1 : 0];
}

gboolean
ncl_can_judge (const NclPoint *point, guint n)
{
  return ncl_has_derivative (point) && point->n_degenerate < n;
}

guint
ncl_count_judged (const GArray *points, guint n)
{
  guint count = 0;

  for (guint k = 0; k < points->len; k++)
    count += ncl_can_judge (&g_array_index (points, NclPoint, k), n) ? 1 : 0;
  return count;
}

const char *
ncl_word_type (const NclPoint *point)
{
  if (point->equilibrium < 0)
    return _ ("false fixed point");

  const gboolean turns = point->type == NCL_POINT_CENTER;
  switch (point->nuance) {
  case NCL_NUANCE_ATTRACTS:
    return turns ? _ ("weak stable focus") : _ ("stable, not hyperbolic");
  case NCL_NUANCE_REPELS:
    return turns ? _ ("weak unstable focus") : _ ("unstable, not hyperbolic");
  case NCL_NUANCE_HALF_STABLE:
    return _ ("half-stable");
  case NCL_NUANCE_CLOSED_ORBITS:
    return _ ("center");
  case NCL_NUANCE_NONE:
    break;
  }
  return ncl_has_derivative (point) ? ncl_point_type_name (point->type) : _ ("no derivative");
}

const char *
ncl_word_stability (NclStability stability)
{
  if (stability == NCL_NEUTRAL)
    return _ ("neutral");
  return stability == NCL_STABLE ? _ ("stable") : _ ("unstable");
}

char *
ncl_word_slider (const NclModel *model, int parameter)
{
  return parameter == NCL_SWEEP_DT ? g_strdup ("Δt")
                                   : ncl_name_plain (model->parameters[parameter].label);
}

const char *
ncl_word_title (const NclResults *results, int pane)
{
  return (pane < 0 && !results->scene->model->is_map) || ncl_scene_is_alone (results->scene)
             ? _ ("ODE")
             : ncl_results_side (results, pane)->map->title;
}

void
ncl_word_add_clause (GString *sentence, const char *format, ...)
{
  va_list arguments;

  g_string_append (sentence, sentence->len > 0 ? "; " : "");
  va_start (arguments, format);
  g_string_append_vprintf (sentence, format, arguments);
  va_end (arguments);
}

void
ncl_word_add_line (GString *text, const char *format, ...)
{
  va_list arguments;

  g_string_append (text, text->len > 0 ? "\n" : "");
  va_start (arguments, format);
  g_string_append_vprintf (text, format, arguments);
  va_end (arguments);
}

char *
ncl_word_finish (GString *sentence)
{
  /* A clause may start with a variable's name, which must keep its case. */
  const char *second = sentence->len > 0 ? g_utf8_next_char (sentence->str) : NULL;

  if (second != NULL && g_unichar_isalpha (g_utf8_get_char (second))
      && !g_str_has_prefix (sentence->str + strcspn (sentence->str, " "), " =")) {
    const gunichar capital = g_unichar_toupper (g_utf8_get_char (sentence->str));
    g_string_prepend_unichar (g_string_erase (sentence, 0, second - sentence->str), capital);
  }
  return g_string_free (sentence, FALSE);
}

char *
ncl_word_bind (const char *text)
{
  GString *bound = g_string_new (NULL);
  gboolean bracketed = FALSE;

  for (const char *p = text; *p != '\0'; p++) {
    bracketed = *p == '(' || (bracketed && *p != ')');
    if (*p == ' ' && p > text && (bracketed || p[1] == '=' || p[-1] == '='))
      g_string_append (bound, "\u00a0");
    else
      g_string_append_c (bound, *p);
  }
  return g_string_free (bound, FALSE);
}

char *
ncl_word_phi (const NclSide *side)
{
  if (!side->map->uses_phi)
    return NULL;
  if (isnan (side->tuning.q))
    return g_strdup_printf ("φ = %s", ncl_number_pretty (side->tuning.phi, 4).text);
  return g_strdup_printf ("φ = %s (q = %s)", ncl_number_pretty (side->tuning.phi, 4).text,
                          ncl_number_pretty (side->tuning.q, 4).text);
}

char *
ncl_word_bifurcation (const NclScene *scene, const NclBifurcation *bifurcation)
{
  g_autofree char *name = ncl_word_slider (scene->model, scene->sweeps[0].parameter),
                  *state = ncl_word_state (scene->model, bifurcation->state);

  return g_strdup_printf ("%s: %s = %s, %s%s%s", ncl_bifurcation_full_name (bifurcation), name,
                          ncl_number_pretty (bifurcation->value, 8).text, state,
                          bifurcation->artifact ? "; " : "",
                          bifurcation->artifact ? _ ("the scheme’s artifact") : "");
}

char *
ncl_word_attractor (const NclModel *model, const NclAttractor *attractor)
{
  if (!model->autonomous) {
    const guint periods = (guint)attractor->fate.steps;
    g_autofree char *state = ncl_word_state (model, attractor->fate.state);

    return g_strdup_printf (g_dngettext (NULL, "cycle of %u period through %s",
                                         "cycle of %u periods through %s", periods),
                            periods, state);
  }
  if (attractor->kind != NCL_ATTRACTOR_NEUTRAL)
    return ncl_word_fate (model, &attractor->fate);
  return g_strdup (attractor->fate.kind == NCL_FATE_POINT ? _ ("curve of steady states")
                                                          : _ ("closed orbits"));
}

char *
ncl_word_outcome (const NclScene *scene, NclOutcome outcome)
{
  const char *const names[] = { _ ("undecided"),
                                _ ("one stable steady state"),
                                _ ("false fixed point"),
                                _ ("two attractors"),
                                _ ("three or more attractors"),
                                _ ("many resting places"),
                                _ ("a cycle"),
                                _ ("chaos"),
                                ncl_word_blow_up (scene->model, NCL_BLOW_UP_NOUN) };
  g_autofree char *first = ncl_name_plain (scene->model->variables[scene->axes[0]].label),
                  *second = ncl_name_plain (scene->model->variables[scene->axes[1]].label);

  if (outcome.regime != NCL_REGIME_POINT || outcome.extinct == 0)
    return g_strdup (names[outcome.regime]);

  g_autofree char *both = g_strconcat (first, " = ", second, NULL);
  const char *const zeros[] = { NULL, first, second, both };
  return g_strdup_printf (_ ("steady state with %s = 0"), zeros[outcome.extinct]);
}

NclNumberText
ncl_word_percent (double share)
{
  const int digits = 1 + (share >= 0.01) + (share >= 0.1);
  NclNumberText text = ncl_number_pretty (100 * share, digits);

  g_strlcat (text.text, "%", sizeof text.text);
  return text;
}

NclTone
ncl_tone_of_shares (const NclResults *results, double differs, double undecided)
{
  if (differs > NCL_NEGLIGIBLE_SHARE)
    return NCL_TONE_BAD;
  return differs > 0 || undecided > 0 || !results->final ? NCL_TONE_NEUTRAL : NCL_TONE_GOOD;
}
