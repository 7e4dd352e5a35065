/* Draws data in a frame, on any Cairo surface. Lines are clipped before Cairo sees them, because
 * its coordinates wrap round past a few million and it takes NaN for zero; and they are thinned to
 * what a pixel can show. Arguments named x and y are page coordinates, which may be anything. */
#pragma once

#include "ncl-crowding.h"
#include "ncl-raster.h"
#include "ncl-shaping.h"

/* Page coordinates past this are left out, as clipping a line to them could overflow. */
#define NCL_FAR_AWAY 1e100

typedef enum { NCL_DASH_NONE, NCL_DASH_LONG, NCL_DASH_SHORT, NCL_DASH_WIDE } NclDash;

typedef struct {
  NclColor color;
  double width;
  NclDash dash;
} NclStroke;

typedef enum {
  NCL_MARK_STABLE,
  NCL_MARK_UNSTABLE,
  NCL_MARK_SADDLE,
  NCL_MARK_HALF_STABLE,
  NCL_MARK_NEUTRAL,
  NCL_MARK_SPURIOUS,
  NCL_MARK_RING,
  NCL_MARK_START,
  NCL_MARK_SELECTED,
  NCL_MARK_STAR,
  NCL_MARK_BIFURCATION,
  NCL_MARK_ARTIFACT,
  NCL_MARK_PANE, /* a shape for each pane, from here on */
} NclMark;

/* The line being drawn. */
typedef struct {
  NclColor color;
  double width;
  NclDash dash;
  double tolerance; /* how far it may stray, on the page */
  gboolean has_last, has_anchor, has_tip;
  double last[2];           /* the last point given */
  double anchor[2], tip[2]; /* the straight stretch that is not drawn yet */
  double heading[2];
  double travelled; /* along the dash pattern */
  guint n_pieces;
} NclLine;

typedef struct {
  cairo_t *cr;
  const NclStyle *style;
  NclShaper *shaper;
  PangoLayout *layout; /* of the text that is set */
  NclFrame frame;
  cairo_matrix_t to_device;
  NclRaster *raster; /* when the surface is an image */
  double roughness;  /* lines may stray so many times as far as usual */
  NclLine line;
  NclCrowding *crowding; /* if it is set, strong lines and marks are noted in it */
  GArray *dots;          /* x, y and radius, when it is not */
  double last_dot[2];
  GString *svg_text; /* if it is set, text goes here as SVG elements and is not drawn */
  /* So many frames stand side by side in the area that is given for each, and share the ticks and
   * the name of their upright axis. `column` is that of the next one. */
  guint n_columns, column;
} NclPen;

void ncl_pen_init (NclPen *self, cairo_t *cr, const NclStyle *style);
void ncl_pen_clear (NclPen *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (NclPen, ncl_pen_clear)

/* Between these, drawing is confined to the frame. */
void ncl_pen_enter (NclPen *self, NclFrame frame);
void ncl_pen_leave (NclPen *self);

/* Lines and dots go between these, in one color. Sizes are multiplied by the style's weight. */
void ncl_pen_begin (NclPen *self, NclColor color, double width, NclDash dash);
void ncl_pen_end (NclPen *self);

static inline void
ncl_pen_begin_stroke (NclPen *self, NclStroke stroke)
{
  ncl_pen_begin (self, stroke.color, stroke.width, stroke.dash);
}

/* Continues the line; a point that is not finite breaks it. */
void ncl_pen_to (NclPen *self, double x, double y);
void ncl_pen_lift (NclPen *self);
void ncl_pen_segment (NclPen *self, double x0, double y0, double x1, double y1);
void ncl_pen_dot (NclPen *self, double x, double y, double radius);

/* An arrow centered on the point; with a `length` of 0, only its head. */
void ncl_pen_arrow (NclPen *self, double x, double y, double dx, double dy, double length);

/* A whole line across the frame, at a value of one axis. */
void ncl_pen_rule (NclPen *self, guint axis, double value, NclColor color, double width,
                   NclDash dash);

/* Fills the band between two values of one axis. */
void ncl_pen_band (NclPen *self, guint axis, NclRange values, NclColor color);

void ncl_pen_mark (NclPen *self, NclMark mark, double x, double y, NclColor color);

/* An empty image for the frame, at the resolution that the surface deserves; and painting it. */
cairo_surface_t *ncl_pen_new_image (const NclPen *self);
void ncl_pen_paint_image (NclPen *self, cairo_surface_t *image);

/* Sets Pango markup to be drawn, `size` times the style's size; returns its extent. */
NclRect ncl_pen_set_text (NclPen *self, const char *markup, NclFont font, double size,
                          double wrap_width);

/* Draws it with the given shares of its width and height lying before the point. */
void ncl_pen_show_text (NclPen *self, double x, double y, double across, double down,
                        NclColor color);

/* Plain text in the label font. */
void ncl_pen_label (NclPen *self, const char *text, double x, double y, double across, double down,
                    NclColor color);

/* Pango markup for a name, in italics with its subscript. Free with g_free(). */
char *ncl_name_markup (const char *name);
