/* How a scene is to be exported as a figure. */
#pragma once

#include "ncl-quantity.h"

/* In place of a pane's index. */
#define NCL_PANE_TRUTH (-1)
#define NCL_PANE_ALL (-2)

/* In pixels, each way. */
#define NCL_SMALLEST_FIGURE 100
#define NCL_LARGEST_FIGURE 8000

#define NCL_MM_PER_INCH 25.4

typedef enum { NCL_UNIT_PIXEL, NCL_UNIT_MM, NCL_UNIT_CM, NCL_UNIT_INCH, NCL_N_UNITS } NclUnit;

/* A number that is 0 is chosen to suit. */
typedef struct {
  double width, height;
  NclUnit unit;
  double dpi;
  double font_size; /* in points */
  int pane;         /* one pane, or NCL_PANE_ALL */
  gboolean caption; /* with the equations, schemes and values */
  gboolean verdicts, legend, letters, monochrome;
  char title[4 * NCL_MAX_LABEL + 1];
} NclFigure;

NclFigure ncl_figure_usual (void);

/* "px", "mm", "cm" or "in". */
const char *ncl_unit_id (NclUnit unit);

/* Those in force, which depend on the unit and the width where they are not given. The size of the
 * type is 0 where it is just in proportion to a size in pixels. */
double ncl_figure_dpi (const NclFigure *self);
double ncl_figure_font_size (const NclFigure *self);

/* The length of one of its units. */
double ncl_figure_inches_per_unit (const NclFigure *self);

/* These change nothing if they fail. */
gboolean ncl_figure_set_size (NclFigure *self, double width, double height, NclUnit unit,
                              GError **error);
gboolean ncl_figure_set_dpi (NclFigure *self, double dpi, GError **error);
gboolean ncl_figure_set_font_size (NclFigure *self, double points, GError **error);
gboolean ncl_figure_set_title (NclFigure *self, const char *title, GError **error);

typedef enum {
  NCL_PRESET_COLUMN,
  NCL_PRESET_TWO_COLUMNS,
  NCL_PRESET_SLIDE,
  NCL_N_PRESETS
} NclFigurePreset;

/* A preset sets the size, the resolution and the size of the type. */
void ncl_figure_apply_preset (NclFigure *self, NclFigurePreset preset);
gboolean ncl_figure_has_preset (const NclFigure *self, NclFigurePreset preset);

/* 1600x900, 85x70mm, a width alone such as 3.5in, auto, or a preset's name. */
gboolean ncl_figure_read_size (NclFigure *self, const char *text, GError **error);
char *ncl_figure_size_text (const NclFigure *self);
