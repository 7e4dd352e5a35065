#include "ncl-layout.h"

#include "ncl-map.h"

#include <glib/gi18n.h>

#define MAX_SERIES_ROWS 4

static const struct {
  const char *id, *title;
} views[] = {
  [NCL_VIEW_PHASE] = { "phase", N_ ("Phase Plane") },
  [NCL_VIEW_TIME] = { "time", N_ ("Time") },
  [NCL_VIEW_COBWEB] = { "cobweb", N_ ("Cobweb") },
  [NCL_VIEW_STABILITY] = { "stability", N_ ("Stability") },
  [NCL_VIEW_ACCURACY] = { "accuracy", N_ ("Accuracy") },
  [NCL_VIEW_BIFURCATION] = { "bifurcation", N_ ("Bifurcations") },
  [NCL_VIEW_BASINS] = { "basins", N_ ("Basins") },
  [NCL_VIEW_REGIMES] = { "regimes", N_ ("Regimes") },
  [NCL_VIEW_ERROR] = { "error", N_ ("Error") },
  [NCL_VIEW_CONVERGENCE] = { "convergence", N_ ("Convergence") },
};

typedef enum {
  NEEDS_PLANE = 1 << 0,  /* exactly two variables */
  NEEDS_SYSTEM = 1 << 1, /* two or more */
  NEEDS_ODE = 1 << 2,
  NEEDS_AUTONOMY = 1 << 3,
} Needs;

#define IN(view) (1u << NCL_VIEW_##view)

static const struct {
  const char *id, *title, *about;
  guint views;
  Needs needs;
} layers[] = {
  [NCL_LAYER_NULLCLINES] = { "nullclines", N_ ("Nullclines"),
                             N_ ("The curves on which one variable stands still"),
                             IN (PHASE) | IN (BASINS) | IN (BIFURCATION),
                             NEEDS_PLANE | NEEDS_AUTONOMY },
  [NCL_LAYER_FIELD] = { "field", N_ ("Direction field"), N_ ("Which way the true dynamics point"),
                        IN (PHASE), NEEDS_AUTONOMY },
  [NCL_LAYER_STEADY_STATES] = { "steady-states", N_ ("Steady states"),
                                N_ ("With the scheme’s false fixed points"),
                                IN (PHASE) | IN (COBWEB) | IN (BASINS), NEEDS_AUTONOMY },
  [NCL_LAYER_TRUTH] = { "truth", N_ ("True solution"),
                        N_ ("Drawn faintly behind the scheme’s steps"),
                        IN (PHASE) | IN (TIME) | IN (COBWEB), NEEDS_ODE },
  [NCL_LAYER_LATER] = { "later", N_ ("Later steps"),
                        N_ ("When the run has few steps, go on faintly to show where they lead"),
                        IN (PHASE), NEEDS_SYSTEM | NEEDS_AUTONOMY },
  [NCL_LAYER_MAP_NULLCLINES] = { "map-nullclines", N_ ("Scheme’s nullclines"),
                                 N_ ("The curves on which one step leaves a variable unchanged"),
                                 IN (PHASE), NEEDS_PLANE | NEEDS_ODE | NEEDS_AUTONOMY },
  [NCL_LAYER_SEPARATRICES] = { "separatrices", N_ ("Separatrices"),
                               N_ ("The curves into and out of saddles"), IN (PHASE) | IN (BASINS),
                               NEEDS_SYSTEM | NEEDS_ODE | NEEDS_AUTONOMY },
  [NCL_LAYER_CYCLES] = { "cycles", N_ ("Limit cycles"),
                         N_ ("Closed orbits of the ODE, stable or not, with their periods"),
                         IN (PHASE) | IN (BASINS), NEEDS_SYSTEM | NEEDS_ODE | NEEDS_AUTONOMY },
  [NCL_LAYER_BACKWARD] = { "backward", N_ ("Backward orbits"), N_ ("Where each start came from"),
                           IN (PHASE), NEEDS_SYSTEM | NEEDS_ODE },
  [NCL_LAYER_SERIES] = { "series", N_ ("Lower plot"), N_ ("The second plot under the panes"),
                         IN (PHASE) | IN (COBWEB) | IN (STABILITY), 0 },
  [NCL_LAYER_JURY] = { "jury", N_ ("Jury conditions"),
                       N_ ("Both Jury expressions rather than the largest multiplier"),
                       IN (STABILITY), NEEDS_PLANE | NEEDS_ODE },
  [NCL_LAYER_BRANCHES] = { "branches", N_ ("Branches"), N_ ("Steady states and their bifurcations"),
                           IN (BIFURCATION), 0 },
  [NCL_LAYER_CLOUD] = { "cloud", N_ ("Orbit diagram"),
                        N_ ("Where orbits settle, and the extent of the ODE’s cycles"),
                        IN (BIFURCATION), 0 },
  [NCL_LAYER_LYAPUNOV] = { "lyapunov", N_ ("Lyapunov exponent"),
                           N_ ("How fast nearby orbits separate; above zero is chaos"),
                           IN (BIFURCATION), 0 },
  [NCL_LAYER_INSET] = { "inset", N_ ("Small phase plane"), N_ ("The orbits at the cursor’s value"),
                        IN (BIFURCATION), 0 },
  [NCL_LAYER_MISTAKES] = { "mistakes", N_ ("Wrong fates"),
                           N_ ("Highlight the starts whose fate the scheme gets wrong"),
                           IN (BASINS), NEEDS_ODE },
  [NCL_LAYER_ODE_PANE] = { "ode", N_ ("The ODE beside"), N_ ("A first pane with the true dynamics"),
                           IN (BIFURCATION) | IN (BASINS) | IN (REGIMES), NEEDS_ODE },
  [NCL_LAYER_TABLE] = { "table", N_ ("Table"), N_ ("The numbers behind the plots"), ~IN (REGIMES),
                        0 },
};

const char *
ncl_view_id (NclView view)
{
  return views[view].id;
}

const char *
ncl_view_title (const NclScene *scene, NclView view)
{
  return view == NCL_VIEW_PHASE && scene->model->n == 1 ? _ ("Phase Line") : _ (views[view].title);
}

gboolean
ncl_view_find (const char *id, NclView *view, GError **error)
{
  g_autoptr (GString) known = g_string_new (NULL);

  for (NclView each = 0; each < NCL_N_VIEWS; each++) {
    if (g_str_equal (id, views[each].id)) {
      *view = each;
      return TRUE;
    }
    g_string_append_printf (known, each > 0 ? ", %s" : "%s", views[each].id);
  }
  return ncl_fail (error, _ ("unknown view “%s”; choose from %s"), id, known->str);
}

const char *
ncl_layer_id (NclLayer layer)
{
  return layers[layer].id;
}

const char *
ncl_layer_title (NclLayer layer)
{
  return _ (layers[layer].title);
}

const char *
ncl_layer_about (NclLayer layer)
{
  return _ (layers[layer].about);
}

gboolean
ncl_layer_find (const char *id, NclLayer *layer, GError **error)
{
  g_autoptr (GString) known = g_string_new (NULL);

  for (NclLayer each = 0; each < NCL_N_LAYERS; each++) {
    if (g_str_equal (id, layers[each].id)) {
      *layer = each;
      return TRUE;
    }
    g_string_append_printf (known, each > 0 ? ", %s" : "%s", layers[each].id);
  }
  return ncl_fail (error, _ ("unknown layer “%s”; choose from %s"), id, known->str);
}

gboolean
ncl_layer_applies (const NclScene *scene, NclLayer layer)
{
  const NclModel *model = scene->model;
  const Needs has = (model->n == 2 ? NEEDS_PLANE : 0) | (model->n >= 2 ? NEEDS_SYSTEM : 0)
                    | (model->is_map ? 0 : NEEDS_ODE) | (model->autonomous ? NEEDS_AUTONOMY : 0);

  if (layer == NCL_LAYER_FIELD && (model->n > 2 || (model->n == 1 && model->is_map)))
    return FALSE;
  if (layer == NCL_LAYER_SERIES && scene->view == NCL_VIEW_STABILITY && model->is_map)
    return FALSE;
  return (layers[layer].views >> scene->view & 1) != 0 && (layers[layer].needs & ~has) == 0;
}

const char *
ncl_view_refusal (const NclScene *scene, NclView view)
{
  const NclModel *model = scene->model;
  const gboolean measures_error =
      view == NCL_VIEW_ACCURACY || view == NCL_VIEW_ERROR || view == NCL_VIEW_CONVERGENCE;

  if (view == NCL_VIEW_PHASE || view == NCL_VIEW_TIME)
    return NULL;
  if (measures_error)
    return model->is_map ? _ ("A map is its own true solution, so it has no error to measure.")
           : scene->starts->len == 0
               ? _ ("The error is measured along an orbit: add a start first.")
               : NULL;
  if (view == NCL_VIEW_COBWEB && model->n > 1)
    return _ ("A cobweb needs a model with one variable.");
  if (!model->autonomous)
    return _ ("This view needs an autonomous model, and these equations depend on t.");
  if (view == NCL_VIEW_BIFURCATION && model->is_map && scene->sweeps[0].parameter == NCL_SWEEP_DT)
    return _ ("This map has no parameter to vary.");
  if (view == NCL_VIEW_REGIMES
      && (scene->sweeps[0].parameter == scene->sweeps[1].parameter
          || (model->is_map && scene->sweeps[1].parameter == NCL_SWEEP_DT)))
    return _ ("A regime map needs two things to vary: two parameters, or one and the time step.");
  return NULL;
}

static void
add (NclLayout *self, NclPanelKind kind, int pane, int variable)
{
  self->panels[self->n_panels++] =
      (NclPanel){ kind, pane, variable, self->n_rows, self->n_rows == 0 && pane != NCL_PANE_ALL };
}

static void
end_row (NclLayout *self, double height)
{
  if (self->n_panels > 0 && self->panels[self->n_panels - 1].row == self->n_rows)
    self->heights[self->n_rows++] = height;
}

static void
add_for_panes (NclLayout *self, const NclScene *scene, NclPanelKind kind, double height)
{
  gboolean needs_truth = ncl_layer_is_drawn (scene, NCL_LAYER_ODE_PANE);

  for (guint k = 0; k < scene->n_panes; k++)
    needs_truth &= !g_str_equal (scene->panes[k].name, NCL_REFERENCE);
  for (int pane = needs_truth ? NCL_PANE_TRUTH : 0; pane < (int)scene->n_panes; pane++)
    add (self, kind, pane, -1);
  end_row (self, height);
}

static void
add_shared (NclLayout *self, NclPanelKind kind, int variable, double height)
{
  add (self, kind, NCL_PANE_ALL, variable);
  end_row (self, height);
}

static void
add_series (NclLayout *self, const NclScene *scene)
{
  const guint n = scene->model->n;

  for (guint i = 0; i < n; i++)
    if (n <= MAX_SERIES_ROWS || i == scene->axes[0] || i == scene->axes[1])
      add_shared (self, NCL_PANEL_SERIES, (int)i, 1);
}

static void
add_bifurcation (NclLayout *self, const NclScene *scene)
{
  const NclPanelKind inset = scene->model->n > 1 ? NCL_PANEL_PLANE : NCL_PANEL_SOLUTIONS;
  const gboolean strip = ncl_scene_shows (scene, NCL_LAYER_LYAPUNOV);

  add_for_panes (self, scene, NCL_PANEL_DIAGRAM, 1);
  if (strip)
    add_for_panes (self, scene, NCL_PANEL_LYAPUNOV, 0.3);
  if (ncl_scene_shows (scene, NCL_LAYER_INSET))
    add_for_panes (self, scene, inset, 0.5);
}

NclLayout
ncl_layout_new (const NclScene *scene)
{
  const NclModel *model = scene->model;
  const gboolean lower = ncl_scene_shows (scene, NCL_LAYER_SERIES);
  NclLayout self = { .n_panels = 0 };

  if (ncl_view_refusal (scene, scene->view) != NULL)
    return self;
  switch (scene->view) {
  case NCL_VIEW_PHASE:
    add_for_panes (&self, scene, model->n > 1 ? NCL_PANEL_PLANE : NCL_PANEL_SOLUTIONS, 1);
    if (lower)
      add_shared (&self, model->n > 1 || !model->autonomous ? NCL_PANEL_SERIES : NCL_PANEL_RATE, -1,
                  model->n > 1 ? 0.26 : 0.4);
    break;
  case NCL_VIEW_TIME:
    add_series (&self, scene);
    break;
  case NCL_VIEW_COBWEB:
    add_for_panes (&self, scene, NCL_PANEL_COBWEB, 1);
    if (lower)
      add_shared (&self, NCL_PANEL_SERIES, -1, 0.26);
    break;
  case NCL_VIEW_STABILITY:
    add_for_panes (&self, scene, model->is_map ? NCL_PANEL_CIRCLE : NCL_PANEL_STABILITY, 1);
    if (lower && !model->is_map)
      add_for_panes (&self, scene, NCL_PANEL_CIRCLE, 0.6);
    break;
  case NCL_VIEW_BIFURCATION:
    add_bifurcation (&self, scene);
    break;
  case NCL_VIEW_BASINS:
    add_for_panes (&self, scene, NCL_PANEL_BASINS, 1);
    break;
  case NCL_VIEW_REGIMES:
    add_for_panes (&self, scene, NCL_PANEL_REGIMES, 1);
    break;
  default:
    if (scene->view != NCL_VIEW_CONVERGENCE)
      add (&self, NCL_PANEL_ERROR, NCL_PANE_ALL, -1);
    if (scene->view != NCL_VIEW_ERROR)
      add (&self, NCL_PANEL_CONVERGENCE, NCL_PANE_ALL, -1);
    end_row (&self, 1);
  }
  return self;
}

gboolean
ncl_layout_has (const NclLayout *self, NclPanelKind kind)
{
  for (guint k = 0; k < self->n_panels; k++)
    if (self->panels[k].kind == kind)
      return TRUE;
  return FALSE;
}

gboolean
ncl_layout_has_orbits (const NclLayout *self)
{
  return ncl_layout_has (self, NCL_PANEL_PLANE) || ncl_layout_has (self, NCL_PANEL_SOLUTIONS)
         || ncl_layout_has (self, NCL_PANEL_SERIES) || ncl_layout_has (self, NCL_PANEL_COBWEB);
}

guint
ncl_layout_count_in_row (const NclLayout *self, guint row)
{
  guint count = 0;

  for (guint k = 0; k < self->n_panels; k++)
    count += self->panels[k].row == row;
  return count;
}

double
ncl_layout_total_height (const NclLayout *self)
{
  double total = 0;

  for (guint row = 0; row < self->n_rows; row++)
    total += self->heights[row];
  return total;
}

NclLayout
ncl_layout_of_pane (const NclLayout *self, int pane)
{
  NclLayout part = { .n_panels = 0 };

  for (guint k = 0; k < self->n_panels; k++)
    if (self->panels[k].pane == pane) {
      add (&part, self->panels[k].kind, pane, self->panels[k].variable);
      end_row (&part, self->heights[self->panels[k].row]);
    }
  return part.n_panels > 0 ? part : *self;
}
