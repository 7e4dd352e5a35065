/* The panels that a scene's view consists of, and what must be computed for them. */
#pragma once

#include "ncl-descriptors.h"

#define NCL_MAX_PANELS (4 * (NCL_MAX_PANES + 1))

typedef struct {
  const NclPanelKind *kind;
  int pane;
  int variable; /* of a time series, or −1 for those on the axes */
  guint row;
  gboolean leads;  /* it has its view's own axes: as a rule, the first row does */
  gboolean headed; /* it carries its pane's title and verdict */
} NclPanel;

struct NclLayout {
  NclPanel panels[NCL_MAX_PANELS];
  guint n_panels, n_rows;
  double heights[NCL_MAX_PANELS]; /* of the rows, relative to one another */
};

/* Empty if the scene's view does not apply. */
NclLayout ncl_layout_new (const NclScene *scene);

/* For a view to lay itself out: a panel in the present row, and the end of that row. */
void ncl_layout_add (NclLayout *self, const NclPanelKind *kind, int pane, int variable);
void ncl_layout_end_row (NclLayout *self, double height);

/* A whole row: one panel for each pane, or one that they share. */
void ncl_layout_add_panes (NclLayout *self, const NclScene *scene, const NclPanelKind *kind,
                           double height);
void ncl_layout_add_shared (NclLayout *self, const NclPanelKind *kind, int variable, double height);

/* The panels of one pane, with those that all panes share left out. */
NclLayout ncl_layout_of_pane (const NclLayout *self, int pane);

/* With a row for each of the panels in a first row that all panes share. */
NclLayout ncl_layout_stacked (const NclLayout *self);

/* With four panes or more in two rows, if whatever lies under them is shared. */
NclLayout ncl_layout_wrapped (const NclLayout *self);

guint ncl_layout_count_in_row (const NclLayout *self, guint row);
double ncl_layout_total_height (const NclLayout *self);

/* The part of `height` that a row gets: room for its axis, and its share of the rest. */
double ncl_row_axis_room (const NclStyle *style);
double ncl_row_height (const NclLayout *layout, guint row, double height, const NclStyle *style);

/* What an axis of a panel shows. A view's own axes count only where it leads. */
NclQuantity ncl_panel_quantity (const NclScene *scene, NclPanel panel, guint axis);

/* The layer's descriptor if it is drawn on this kind of panel, or else NULL. */
const NclLayerDescriptor *ncl_layer_on (const NclPanelKind *kind, const NclScene *scene,
                                        NclLayer layer);

/* Whether there is anything to play or to pin. */
gboolean ncl_view_has_orbits (const NclScene *scene);
NclNeeds ncl_needs_of_view (const NclScene *scene);
