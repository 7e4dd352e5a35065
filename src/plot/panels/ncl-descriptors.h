/* All that is particular to a view, a kind of panel or a layer. ncl-registry.h lists the views and
 * the layers. Titles are marked with N_(). A member that is left out does nothing. */
#pragma once

#include "ncl-legend.h"
#include "ncl-table.h"
#include "ncl-wording.h"

typedef struct NclDrawing NclDrawing;
typedef struct NclLayout NclLayout;

typedef void (*NclDraw) (const NclDrawing *self);
typedef void (*NclExplain) (NclLegend *legend, const NclDrawing *self);

/* What a panel's axes stand for. A layer is drawn on the panels of its own space. */
typedef enum {
  NCL_SPACE_OTHER,
  NCL_SPACE_STATES,
  NCL_SPACE_TIME,  /* variables against time */
  NCL_SPACE_SWEEP, /* a variable against a swept value */
  NCL_SPACE_TWO_SWEEPS,
} NclSpace;

/* From the bottom up. At each depth the layers are drawn first, and then the panel's own part. */
typedef enum { NCL_AT_GROUND, NCL_AT_CURVES, NCL_AT_FRONT, NCL_AT_LABELS, NCL_N_DEPTHS } NclDepth;

/* What an axis of a panel shows, for the user to label and to limit. */
typedef enum {
  NCL_SHOWS_OWN, /* something that only this view has */
  NCL_SHOWS_FIRST_VARIABLE,
  NCL_SHOWS_SECOND_VARIABLE,
  NCL_SHOWS_PANEL_VARIABLE,
  NCL_SHOWS_TIME,
  NCL_SHOWS_FIRST_SWEEP,
  NCL_SHOWS_SECOND_SWEEP,
  NCL_SHOWS_STEP,
  NCL_SHOWS_SOLID, /* across and up in the 3D view */
} NclShows;

/* In the needs of panels and layers, `panes` means the side that the panel shows. */
typedef struct {
  const char *title;
  NclSpace space;
  NclShows shows[2];
  gboolean has_starts; /* which can be added and dragged, among steady states with tooltips */
  NclNeeds needs;
  NclNeeds (*more_needs) (const NclScene *scene);
  void (*open) (NclDrawing *self); /* opens the frame, and draws whatever lies under all layers */
  NclDraw draw[NCL_N_DEPTHS];
  NclExplain explain;
  char *(*describe) (const NclDrawing *self, NclSpot pointer); /* a tooltip, or NULL */
} NclPanelKind;

typedef enum {
  NCL_FOR_PLANES = 1 << 0,  /* exactly two variables */
  NCL_FOR_SYSTEMS = 1 << 1, /* two or more */
  NCL_FOR_ODES = 1 << 2,
  NCL_FOR_AUTONOMOUS = 1 << 3,
  NCL_FOR_SCHEMES = 1 << 8, /* an ODE whose schemes are compared */
} NclModelTraits;

/* A layer is offered in the views that it names and in those that name it. One that draws nothing
 * is a switch, for views and panels to read. */
typedef struct {
  const char *title, *about;
  guint64 views;
  NclModelTraits models;
  gboolean (*applies) (const NclScene *scene); /* a further condition */
  NclSpace space;
  NclNeeds needs;
  NclDraw draw[NCL_N_DEPTHS];
  NclExplain explain;
} NclLayerDescriptor;

typedef struct {
  const char *title, *title_for_one_variable;
  guint64 layers;
  guint n_sweeps;
  guint n_axes, shows_all_up_to; /* with more variables than it shows, the user chooses `n_axes` */
  const char *(*refuse) (const NclScene *scene); /* see ncl_view_refusal() */
  void (*lay_out) (NclLayout *layout, const NclScene *scene);
  NclExplain explain; /* after its panels and layers */
  /* If these add nothing, the pane's verdict and the table of steady states stand in. */
  void (*summarize) (GString *sentence, const NclResults *results, const NclSide *side,
                     NclTone *tone);
  /* Adds clauses on what the picture leaves out. */
  void (*remark) (GString *sentence, const NclResults *results, const NclSide *side);
  void (*tabulate) (NclTable *table);
  gboolean is_costly;     /* under a drag it may take longer, and get coarser */
  gboolean only_compares; /* it has nothing to show of an ODE by itself */
} NclViewDescriptor;

extern const NclViewDescriptor *const ncl_views[NCL_N_VIEWS];
extern const NclLayerDescriptor *const ncl_layers[NCL_N_LAYERS];

const char *ncl_view_title (const NclScene *scene, NclView view);

/* The view whose tab stands for this one: the first with the same descriptor. */
NclView ncl_view_tab (NclView view);

/* A translated sentence saying why a view cannot show this scene, or NULL if it can. */
const char *ncl_view_refusal (const NclScene *scene, NclView view);

/* Whether all that a view lacks is the comparison of schemes. */
gboolean ncl_view_lacks_schemes (const NclScene *scene, NclView view);
const char *ncl_refuse_forcing (const NclScene *scene);

/* One sentence on what a pane shows in the present view. Free with g_free(). */
char *ncl_view_summary (const NclResults *results, int pane, NclTone *tone);

/* The rows of the table that goes with the present view; see NclTable. */
GPtrArray *ncl_view_table (const NclResults *results, gboolean exact);
/* The same with exact numbers, as CSV. */
GBytes *ncl_view_csv (const NclResults *results);

/* Whether the layer makes a difference to the scene's present view. */
gboolean ncl_layer_applies (const NclScene *scene, NclLayer layer);

static inline gboolean
ncl_layer_is_drawn (const NclScene *scene, NclLayer layer)
{
  return ncl_scene_shows (scene, layer) && ncl_layer_applies (scene, layer);
}
