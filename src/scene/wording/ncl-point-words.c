#include "ncl-point-words.h"

#include "ncl-number.h"

#include <glib/gi18n.h>

#define MAX_LISTED_POINTS 24

static void
add_multipliers (GString *text, const NclPoint *point, guint n)
{
  g_autofree char *multipliers = ncl_word_spectrum (point->spectrum, n);
  double jury[2];

  if (!ncl_has_derivative (point)) {
    g_string_append (text, _ ("no multipliers, so its stability is not judged"));
    return;
  }
  g_string_append_printf (text, _ ("%s, multipliers %s"), ncl_word_stability (point->stability),
                          multipliers);
  if (n != 2)
    return;
  ncl_jury (point->spectrum, jury);
  g_string_append_printf (text, "; det − 1 = %s, 1 + det − |tr| = %s",
                          ncl_number_pretty (jury[0], 3).text, ncl_number_pretty (jury[1], 3).text);
}

static void
add_jacobian (GString *text, const NclPoint *point, guint n)
{
  const NclComplex *z = point->spectrum;
  g_autoptr (GString) rows = g_string_new (NULL);

  /* On a line it is the eigenvalue. */
  if (n == 1 || n > NCL_MAX_SHOWN_ORDER)
    return;
  for (guint k = 0; k < n * n; k++) {
    g_string_append (rows, k % n > 0 ? ", " : "[");
    g_string_append (rows, ncl_number_pretty (point->jacobian[k], 4).text);
    if (k % n == n - 1)
      g_string_append (rows, k + 1 < n * n ? "], " : "]");
  }
  ncl_word_add_line (text, _ ("Jacobian: [%s]"), rows->str);
  if (n == 2)
    ncl_word_add_line (text, _ ("Trace %s, determinant %s"),
                       ncl_number_pretty (z[0].re + z[1].re, 4).text,
                       ncl_number_pretty (z[0].re * z[1].re - z[0].im * z[1].im, 4).text);
}

static void
add_node_shape (GString *text, const NclPoint *point, guint n)
{
  double vectors[2][2];

  if (n != 2 || (point->type != NCL_POINT_STABLE_NODE && point->type != NCL_POINT_UNSTABLE_NODE))
    return;

  const guint count = ncl_point_eigenvectors (point, vectors);
  if (count == 0)
    ncl_word_add_line (text, _ ("Every direction is an eigenvector: it is a star node."));
  else if (count == 1)
    ncl_word_add_line (text,
                       _ ("It has only one eigenvector: it is a degenerate, or improper, node."));
}

char *
ncl_word_point (const NclResults *results, int pane, const NclPoint *point)
{
  const NclModel *model = results->scene->model;
  const NclSide *side = ncl_results_side (results, pane);
  g_autofree char *state = ncl_word_state (model, point->state),
                  *spectrum = ncl_word_spectrum (point->spectrum, model->n);
  GString *text = g_string_new (NULL);

  if (point->equilibrium < 0) {
    ncl_word_add_line (text, _ ("%s: a false fixed point, which the ODE lacks"), state);
  } else if (!ncl_has_derivative (point)) {
    ncl_word_add_line (text, "%s: %s", state, ncl_word_type (point));
    ncl_word_add_line (text, _ ("Linearization cannot decide whether it is stable."));
    point = NULL;
  } else {
    ncl_word_add_line (text, "%s: %s", state, ncl_word_type (point));
    ncl_word_add_line (text, model->is_map ? _ ("Multipliers: %s") : _ ("Eigenvalues: %s"),
                       spectrum);
    add_jacobian (text, point, model->n);
    add_node_shape (text, point, model->n);
    if (point->nuance == NCL_NUANCE_CLOSED_ORBITS)
      ncl_word_add_line (text,
                         _ ("Linearization cannot decide, but the flow keeps a measure of area, so "
                            "nearby orbits are closed."));
    else if (point->nuance != NCL_NUANCE_NONE)
      ncl_word_add_line (text, _ ("Linearization cannot decide; the nonlinear terms do."));
    else if (point->type == NCL_POINT_CENTER)
      ncl_word_add_line (text, _ ("Linearization cannot decide whether it is stable."));
    point = side->verdict != NULL && !ncl_map_is_truth (side->map)
                ? ncl_points_counterpart (side->verdict->fixed_points, (guint)point->equilibrium)
                : NULL;
  }
  if (point != NULL) {
    ncl_word_add_line (text, "%s: ", side->map->title);
    add_multipliers (text, point, model->n);
  }
  return g_string_free (text, FALSE);
}

void
ncl_word_add_point_evidence (GString *text, const NclResults *results, const NclSide *side)
{
  const NclModel *model = results->scene->model;
  const NclPoints *fixed = side->verdict->fixed_points, *equilibria = results->truth.equilibria;
  const NclProblem problem = ncl_results_problem (results, side);

  for (guint k = 0; k < MIN (fixed->points->len, MAX_LISTED_POINTS); k++) {
    const NclPoint *point = ncl_points_get (fixed, k);
    g_autofree char *state = ncl_word_state (model, point->state);

    ncl_word_add_line (
        text, "• %s, %s: ", state,
        ncl_word_type (point->equilibrium < 0
                           ? point
                           : ncl_points_get (equilibria, (guint)point->equilibrium)));
    add_multipliers (text, point, model->n);
  }
  if (fixed->points->len > MAX_LISTED_POINTS)
    ncl_word_add_line (text, "• …");
  if (model->n == 2 && fixed->points->len > 0)
    ncl_word_add_line (
        text, _ ("A point is stable when det − 1 is negative and 1 + det − |tr| is positive "
                 "(Jury’s test)."));
  if (ncl_curves_count (equilibria->continuum) > 0)
    ncl_word_add_line (text,
                       _ ("Steady states that form a curve are not counted. Their stability across "
                          "the curve is tested at a sample of them."));
  if (!fixed->complete)
    ncl_word_add_line (text, _ ("The search could not rule out further fixed points."));
  if (side->critical_step != NULL && *side->critical_step == 0)
    ncl_word_add_line (text,
                       _ ("A steady state has the wrong stability at every step, however small."));
  else if (side->critical_step != NULL && *side->critical_step > 0)
    ncl_word_add_line (text, _ ("A steady state first changes its stability at Δt = %s."),
                       ncl_number_pretty (*side->critical_step, 6).text);
  else if (side->critical_step != NULL && ncl_count_judged (equilibria->points, model->n) > 0
           && !ncl_map_is_truth (side->map))
    ncl_word_add_line (text, _ ("No steady state changes its stability at any step up to %s."),
                       ncl_number_pretty (ncl_largest_critical_step (&problem), 5).text);
}

/* Multipliers need a step, so the ODE by itself has eigenvalues instead. */
void
ncl_word_add_steady_states (GString *text, const NclResults *results)
{
  const NclPoints *points = results->truth.equilibria;

  for (guint k = 0; k < MIN (points->points->len, MAX_LISTED_POINTS); k++) {
    g_autofree char *words = ncl_word_point (results, NCL_PANE_TRUTH, ncl_points_get (points, k));

    ncl_word_add_line (text, "%s", words);
  }
  if (points->points->len > MAX_LISTED_POINTS)
    ncl_word_add_line (text, "…");
  if (!points->complete)
    ncl_word_add_line (text, _ ("The search could not rule out further fixed points."));
}
