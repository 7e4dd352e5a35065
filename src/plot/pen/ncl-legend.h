/* A list of keys with their names. */
#pragma once

#include "ncl-pen.h"

#define NCL_NO_MARK (-1)

typedef struct {
  NclStroke stroke; /* its color serves for all; there is a line if it has a width */
  int mark;
  gboolean swatch, striped;
} NclKey;

static inline NclKey
ncl_key_stroke (NclStroke stroke)
{
  return (NclKey){ stroke, .mark = NCL_NO_MARK };
}

static inline NclKey
ncl_key_line (NclColor color, double width, NclDash dash)
{
  return ncl_key_stroke ((NclStroke){ color, width, dash });
}

static inline NclKey
ncl_key_mark (NclMark mark, NclColor color)
{
  return (NclKey){ .stroke.color = color, .mark = (int)mark };
}

static inline NclKey
ncl_key_swatch (NclColor color, gboolean striped)
{
  return (NclKey){ { .color = color }, NCL_NO_MARK, TRUE, striped };
}

typedef struct NclLegend NclLegend;

NclLegend *ncl_legend_new (void);
void ncl_legend_free (NclLegend *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclLegend, ncl_legend_free)

/* Does nothing if there is an entry with this name and mark already. */
void ncl_legend_add (NclLegend *self, NclKey key, const char *format, ...) G_GNUC_PRINTF (3, 4);

gboolean ncl_legend_equal (const NclLegend *a, const NclLegend *b);

/* Sets the entries in centered lines across `area` and returns their height; draws if `draw`. */
double ncl_legend_set (const NclLegend *self, NclPen *pen, NclRect area, gboolean draw);

/* The entries' names. Free with g_free(). */
char *ncl_legend_to_text (const NclLegend *self);
