/* Labels beside points of a frame, kept clear of each other. */
#pragma once

#include "ncl-pen.h"

#define NCL_MAX_CALLOUTS 24

/* Start from zeros. */
typedef struct {
  NclRect taken[NCL_MAX_CALLOUTS];
  guint count;
} NclCallouts;

/* How bad a place for a label is; 0 is as good as any. */
typedef double (*NclPlaceCost) (NclRect place, gconstpointer data);

/* Takes the cheapest free place beside the point for a text of the size of `text`, and moves `text`
 * there. What the pen has noted adds its share to `cost`, which may be NULL. */
gboolean ncl_callouts_reserve (NclCallouts *self, const NclPen *pen, NclRect *text, NclSpot point,
                               NclPlaceCost cost, gconstpointer data);

/* Puts Pango markup beside the point, where it covers least of what the pen has noted. Returns
 * FALSE, having drawn nothing, if other labels leave no room. */
gboolean ncl_callouts_place (NclCallouts *self, NclPen *pen, const char *markup, double x, double y,
                             NclColor color);

/* Markup for text in a color. Free with g_free(). */
char *ncl_colored_markup (const char *text, NclColor color);

/* Draws the text that is set, which takes this room, on a backing that hides most of what is there.
 */
void ncl_callout_show (NclPen *pen, NclRect text, NclColor color);
