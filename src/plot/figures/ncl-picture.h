/* A view drawn for the screen: an image for each panel, and the words that go with them. Everything
 * that takes time is done here, so that the main thread only has to show it. */
#pragma once

#include "ncl-layout.h"

/* The room that the screen has for each panel of a layout. */
typedef struct {
  int widths[NCL_MAX_PANELS], heights[NCL_MAX_PANELS];
  int scale; /* device pixels for each of those */
  NclStyle style;
} NclCanvas;

typedef struct {
  cairo_surface_t *image; /* NULL if the panel has no room */
  NclFrame frame;
} NclTile;

typedef struct {
  char *sentence; /* NULL for a pane that no panel shows */
  NclTone tone;
} NclSummary;

typedef struct {
  NclResults *results;
  NclLayout layout;
  NclCanvas canvas;
  NclTile tiles[NCL_MAX_PANELS];
  NclSummary summaries[NCL_MAX_PANES + 1];
  NclLegend *legend;
  GPtrArray *table; /* if the scene shows it; see ncl_view_table() */
} NclPicture;

NclPicture *ncl_picture_new (NclResults *results, const NclCanvas *canvas);
void ncl_picture_free (NclPicture *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclPicture, ncl_picture_free)

static inline const NclSummary *
ncl_picture_summary (const NclPicture *self, int pane)
{
  return &self->summaries[pane - NCL_PANE_TRUTH];
}

/* A small picture of a scene's true dynamics. The caller owns it. */
cairo_surface_t *ncl_thumbnail_new (const NclScene *scene, int width, int height, int scale);
