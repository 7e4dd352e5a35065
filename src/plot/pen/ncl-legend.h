/* A list of keys with their names. */
#pragma once

#include "ncl-fill.h"

typedef struct {
  NclStroke stroke; /* its color serves for all; there is a line if it has a width */
  NclMark mark;
  gboolean marked;
  NclFill fill; /* there is a swatch if it has a color */
} NclKey;

typedef struct NclLegend NclLegend;

NclLegend *ncl_legend_new (void);
void ncl_legend_free (NclLegend *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclLegend, ncl_legend_free)

/* These do nothing if there is an entry with this name and mark already. */
void ncl_legend_add (NclLegend *self, NclKey key, const char *format, ...) G_GNUC_PRINTF (3, 4);
void ncl_legend_line (NclLegend *self, NclColor color, double width, NclDash dash,
                      const char *name);
void ncl_legend_mark (NclLegend *self, NclMark mark, NclColor color, const char *name);
void ncl_legend_swatch (NclLegend *self, NclFill fill, const char *name);

gboolean ncl_legend_equal (const NclLegend *a, const NclLegend *b);

/* Sets the entries in centered lines across `area` and returns their height; draws if `draw`. */
double ncl_legend_set (const NclLegend *self, NclPen *pen, NclRect area, gboolean draw);

/* The entries' names. Free with g_free(). */
char *ncl_legend_to_text (const NclLegend *self);
