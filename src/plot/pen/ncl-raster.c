#include "ncl-raster.h"

#include "ncl-vectors.h"

#include <math.h>
#include <string.h>

/* The mask is worked on in vectors of this many pixels. */
#define RUN 8
/* Dots are stamped from copies prepared at this many offsets within a pixel, each way. */
#define PHASES 4
#define STAMP_SIDE 16
/* A shorter segment has no direction, and is drawn as a dot. */
#define LEAST_SQUARED_LENGTH 1e-12F

typedef float Floats __attribute__ ((vector_size (RUN * sizeof (float))));
typedef gint32 Ints __attribute__ ((vector_size (RUN * sizeof (gint32))));
typedef guint32 Pixels __attribute__ ((vector_size (RUN * sizeof (guint32))));
typedef guint16 Shorts __attribute__ ((vector_size (RUN * sizeof (guint16))));
typedef guint8 Bytes __attribute__ ((vector_size (RUN)));

/* It has a border of STAMP_SIDE all round. Loops work on a copy of this struct, or the compiler
 * would read it again after each byte that they store. */
typedef struct {
  gsize stride;
  guint8 *levels;
  guint8 *touched; /* for each run */
} Mask;

struct NclRaster {
  cairo_surface_t *image;
  int left, top, width, height;
  Mask mask;
  int first_row, last_row;
  double stamp_radius;
  int stamp_side;
  guint8 stamps[PHASES][PHASES][STAMP_SIDE][STAMP_SIDE];
};

NclRaster *
ncl_raster_new (cairo_surface_t *image, NclRect clip)
{
  NclRaster *self = g_new0 (NclRaster, 1);

  self->image = image;
  self->left = (int)MAX (0, round (clip.x));
  self->top = (int)MAX (0, round (clip.y));
  self->width = (int)MAX (
      0, MIN (cairo_image_surface_get_width (image), round (clip.x + clip.width)) - self->left);
  self->height = (int)MAX (
      0, MIN (cairo_image_surface_get_height (image), round (clip.y + clip.height)) - self->top);
  self->mask.stride = ((gsize)self->width + 2 * (gsize)STAMP_SIDE + 8 * (gsize)RUN)
                      / (8 * (gsize)RUN) * (8 * (gsize)RUN);
  self->mask.levels = g_new0 (guint8, self->mask.stride * (gsize)(self->height + 2 * STAMP_SIDE));
  self->mask.touched =
      g_new0 (guint8, self->mask.stride / RUN * (gsize)(self->height + 2 * STAMP_SIDE));
  self->first_row = G_MAXINT;
  return self;
}

void
ncl_raster_free (NclRaster *self)
{
  g_free (self->mask.levels);
  g_free (self->mask.touched);
  g_free (self);
}

static inline void
cover (const Mask *mask, gsize place, const guint8 *coverage)
{
  guint8 *levels = mask->levels + place;

#pragma omp simd
  for (guint k = 0; k < RUN; k++)
    levels[k] = MAX (levels[k], coverage[k]);
  mask->touched[place / RUN] = mask->touched[(place + RUN - 1) / RUN] = TRUE;
}

/* Clamps to the range from 0 to 1. As integers, floats without a sign are in the same order. */
static inline void
saturate (Floats *values)
{
  const Ints one = (Ints)((Floats){ 0 } + 1);
  Ints bits = (Ints)*values;

#pragma omp simd
  for (int k = 0; k < RUN; k++)
    bits[k] = MIN (MAX (bits[k], 0), one[k]);
  *values = (Floats)bits;
}

static inline gsize
place_of (const Mask *mask, int column, int row)
{
  return (gsize)(row + STAMP_SIDE) * mask->stride + (gsize)(column + STAMP_SIDE);
}

static inline void
note_rows (NclRaster *self, int first, int last)
{
  self->first_row = MIN (self->first_row, first);
  self->last_row = MAX (self->last_row, last);
}

NCL_WIDEST_VECTORS static void
cover_segment (NclRaster *self, const double *a, const double *b, double radius)
{
  const float x0 = (float)(a[0] - self->left), y0 = (float)(a[1] - self->top);
  const float dx = (float)(b[0] - a[0]), dy = (float)(b[1] - a[1]);
  /* A line thinner than a pixel is drawn one pixel wide, and paler. */
  const float reach = (float)MAX (radius, 0.5) + 0.5F, peak = (float)MIN (2 * radius, 1);
  const float squared = dx * dx + dy * dy,
              inverse = squared > LEAST_SQUARED_LENGTH ? 1 / squared : 0;
  const float left = MIN (x0, x0 + dx) - reach, right = MAX (x0, x0 + dx) + reach;
  const gboolean slanted = fabsf (dy) > 0.01F && right - left > RUN;
  const float slope = slanted ? dx / dy : 0,
              spread = slanted ? reach * sqrtf (squared) / fabsf (dy) : 0;
  const int first = (int)MAX (0, MIN (y0, y0 + dy) - reach + 0.5F),
            last = (int)MIN ((float)self->height - 1, MAX (y0, y0 + dy) + reach - 0.5F);
  const float width = (float)self->width;
  const Mask mask = self->mask;

  note_rows (self, first, last);
  for (int row = first; row <= last; row++) {
    const float y = (float)row + 0.5F - y0, middle = x0 + slope * y;
    const float from = slanted ? MAX (left, middle - spread) : left,
                to = MIN (slanted ? MIN (right, middle + spread) : right, width);

    for (int column = (int)MAX (0, from + 0.5F); (float)column + 0.5F < to; column += RUN) {
      const Floats x = (Floats){ 0, 1, 2, 3, 4, 5, 6, 7 } + ((float)column + 0.5F - x0);
      Floats share = x * (dx * inverse) + y * dy * inverse;

      saturate (&share);

      const Floats across = x - share * dx, down = y - share * dy;
      Floats inside = across * across + down * down;
#pragma omp simd
      for (int k = 0; k < RUN; k++)
        inside[k] = reach - sqrtf (inside[k]);
      saturate (&inside);

      const Bytes coverage = __builtin_convertvector(
          __builtin_convertvector(__builtin_convertvector(inside * (255 * peak), Ints), Shorts),
          Bytes);
      cover (&mask, place_of (&mask, column, row), (const guint8 *)&coverage);
    }
  }
}

void
ncl_raster_segment (NclRaster *self, const double *a, const double *b, double radius)
{
  cover_segment (self, a, b, radius);
}

static void
prepare_stamps (NclRaster *self, double radius)
{
  const int middle = (int)ceil (radius);

  self->stamp_radius = radius;
  self->stamp_side = 2 * middle + 1;
  memset (self->stamps, 0, sizeof self->stamps);
  for (int phase = 0; phase < PHASES * PHASES; phase++)
    for (int k = 0; k < self->stamp_side * self->stamp_side; k++) {
      const int down = phase / PHASES, across = phase % PHASES, row = k / self->stamp_side,
                column = k % self->stamp_side;
      const double x = column - middle + 0.5 - (across + 0.5) / PHASES,
                   y = row - middle + 0.5 - (down + 0.5) / PHASES;
      const double inside = radius + 0.5 - sqrt (x * x + y * y);

      self->stamps[down][across][row][column] = (guint8)(255 * CLAMP (inside, 0, 1));
    }
}

void
ncl_raster_dot (NclRaster *self, double x, double y, double radius)
{
  if (2 * radius + 3 > STAMP_SIDE) {
    ncl_raster_segment (self, (double[]){ x, y }, (double[]){ x, y }, radius);
    return;
  }
  if (radius != self->stamp_radius)
    prepare_stamps (self, radius);

  const int side = self->stamp_side;
  const int fine_x = (int)(PHASES * (x - self->left + STAMP_SIDE)),
            fine_y = (int)(PHASES * (y - self->top + STAMP_SIDE));
  const int column = fine_x / PHASES - STAMP_SIDE - side / 2,
            row = fine_y / PHASES - STAMP_SIDE - side / 2;
  if (column <= -side || row <= -side || column >= self->width || row >= self->height)
    return;

  const Mask mask = self->mask;
  note_rows (self, row, row + side - 1);
  for (int j = 0; j < side; j++)
    for (int i = 0; i < side; i += RUN)
      cover (&mask, place_of (&mask, column + i, row + j),
             &self->stamps[fine_y % PHASES][fine_x % PHASES][j][i]);
}

/* `color` is opaque, and `alpha` is from 0 to 258. Two channels are mixed in each multiplication.
 */
static inline void
paint_run (guint8 *pixels, const guint8 *levels, guint32 color, guint32 alpha)
{
  const guint32 pairs = 0x00ff00ff;
  const Pixels share = (Pixels){
    levels[0], levels[1], levels[2], levels[3], levels[4], levels[5], levels[6], levels[7]
  } * alpha >> 8;
  Pixels run;

  memcpy (&run, pixels, sizeof run);
  run = (((color & pairs) * share + (run & pairs) * (256 - share)) >> 8 & pairs)
        | (((color >> 8 & pairs) * share + (run >> 8 & pairs) * (256 - share)) & ~pairs);
  memcpy (pixels, &run, sizeof run);
}

static inline void
paint_short_run (guint8 *pixels, int count, const guint8 *levels, guint32 color, guint32 alpha)
{
  guint8 run[sizeof (Pixels)] = { 0 };

  memcpy (run, pixels, (gsize)count * sizeof color);
  paint_run (run, levels, color, alpha);
  memcpy (pixels, run, (gsize)count * sizeof color);
}

NCL_WIDEST_VECTORS static void
paint_mask (NclRaster *self, NclColor color)
{
  const guint32 opaque = ncl_color_pixel ((NclColor){ color.red, color.green, color.blue, 1 }),
                alpha = (guint32)(258 * color.alpha);
  const Mask mask = self->mask;
  const gsize runs = mask.stride / RUN;
  const gssize image_stride = cairo_image_surface_get_stride (self->image), depth = sizeof opaque;
  guint8 *corner =
      cairo_image_surface_get_data (self->image) + self->top * image_stride + self->left * depth;

  for (int row = self->first_row; row <= self->last_row; row++) {
    guint8 *touched = mask.touched + (gsize)(row + STAMP_SIDE) * runs;
    const int width = row >= 0 && row < self->height ? self->width : 0;

    /* Eight flags at a time, as a test of each would be mispredicted all over a cloud of dots. */
    for (gsize first = 0; first < runs; first += 8) {
      guint64 flags = 0;

      memcpy (&flags, touched + first, sizeof flags);
      memset (touched + first, 0, sizeof flags);
      for (flags = GUINT64_FROM_LE (flags); flags != 0; flags &= flags - 1) {
        const int column = ((int)first + __builtin_ctzll (flags) / 8) * RUN - STAMP_SIDE;
        guint8 *levels = mask.levels + place_of (&mask, column, row);

        if (column >= 0 && column + RUN <= width)
          paint_run (corner + row * image_stride + column * depth, levels, opaque, alpha);
        else if (column >= 0 && column < width)
          paint_short_run (corner + row * image_stride + column * depth, width - column, levels,
                           opaque, alpha);
        memset (levels, 0, RUN);
      }
    }
  }
}

void
ncl_raster_paint (NclRaster *self, NclColor color)
{
  cairo_surface_flush (self->image);
  paint_mask (self, color);
  self->first_row = G_MAXINT;
  self->last_row = 0;
  cairo_surface_mark_dirty (self->image);
}
