/* The legend of a layout, listing only what is drawn. */
#pragma once

#include "ncl-pen.h"
#include "ncl-results.h"

typedef struct NclLegend NclLegend;

NclLegend *ncl_legend_new (const NclResults *results, const NclLayout *layout,
                           const NclStyle *style);
void ncl_legend_free (NclLegend *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclLegend, ncl_legend_free)

gboolean ncl_legend_equal (const NclLegend *a, const NclLegend *b);

/* Sets the entries in centered lines across `area` and returns their height; draws if `draw`. */
double ncl_legend_set (const NclLegend *self, NclPen *pen, NclRect area, gboolean draw);

/* The entries' names. Free with g_free(). */
char *ncl_legend_to_text (const NclLegend *self);
