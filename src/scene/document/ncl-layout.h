/* Which plots a view consists of, and the names of views and layers. */
#pragma once

#include "ncl-scene.h"

#define NCL_MAX_PANELS (3 * (NCL_MAX_PANES + 1))
/* In place of a pane's index. */
#define NCL_PANE_TRUTH (-1)
#define NCL_PANE_ALL (-2)

typedef enum {
  NCL_PANEL_PLANE,
  NCL_PANEL_SOLUTIONS, /* one variable against time, with its phase line */
  NCL_PANEL_RATE,      /* f(x) */
  NCL_PANEL_SERIES,
  NCL_PANEL_COBWEB,
  NCL_PANEL_STABILITY,
  NCL_PANEL_CIRCLE,
  NCL_PANEL_ERROR,
  NCL_PANEL_CONVERGENCE,
  NCL_PANEL_DIAGRAM,
  NCL_PANEL_LYAPUNOV,
  NCL_PANEL_BASINS,
  NCL_PANEL_REGIMES,
} NclPanelKind;

typedef struct {
  NclPanelKind kind;
  int pane;
  int variable; /* of a time series, or −1 for those on the axes */
  guint row;
  gboolean headed; /* it carries its pane's title and verdict */
} NclPanel;

typedef struct {
  NclPanel panels[NCL_MAX_PANELS];
  guint n_panels, n_rows;
  double heights[NCL_MAX_PANELS]; /* of the rows, relative to one another */
} NclLayout;

/* Empty if the scene's view does not apply. */
NclLayout ncl_layout_new (const NclScene *scene);
gboolean ncl_layout_has (const NclLayout *self, NclPanelKind kind);

gboolean ncl_layout_has_orbits (const NclLayout *self);
guint ncl_layout_count_in_row (const NclLayout *self, guint row);
double ncl_layout_total_height (const NclLayout *self);

/* The panels of one pane, with those that all panes share left out. */
NclLayout ncl_layout_of_pane (const NclLayout *self, int pane);

/* A translated sentence saying why a view cannot show this scene, or NULL if it can. */
const char *ncl_view_refusal (const NclScene *scene, NclView view);

const char *ncl_view_id (NclView view);
const char *ncl_view_title (const NclScene *scene, NclView view);
gboolean ncl_view_find (const char *id, NclView *view, GError **error);

const char *ncl_layer_id (NclLayer layer);
const char *ncl_layer_title (NclLayer layer);
const char *ncl_layer_about (NclLayer layer);
gboolean ncl_layer_find (const char *id, NclLayer *layer, GError **error);

/* Whether the layer makes a difference to the scene's present view. */
gboolean ncl_layer_applies (const NclScene *scene, NclLayer layer);

static inline gboolean
ncl_layer_is_drawn (const NclScene *scene, NclLayer layer)
{
  return ncl_scene_shows (scene, layer) && ncl_layer_applies (scene, layer);
}
