#include "ncl-raster.h"

#include "ncl-vectors.h"

#include <math.h>
#include <string.h>

/* The mask is worked on in runs of this many pixels, which the compiler turns into vectors. */
#define RUN 8
/* Dots are stamped from copies prepared at this many offsets within a pixel, each way. */
#define PHASES 4
#define STAMP_SIDE 16
/* A shorter segment has no direction, and is drawn as a dot. */
#define LEAST_SQUARED_LENGTH 1e-12F

struct NclRaster {
  cairo_surface_t *image;
  int left, top, width, height;
  gsize stride; /* of the mask, which has a border of STAMP_SIDE all round */
  guint8 *mask;
  guint8 *touched; /* for each run of the mask */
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
  self->stride = ((gsize)self->width + 2 * (gsize)STAMP_SIDE + 8 * (gsize)RUN) / (8 * (gsize)RUN)
                 * (8 * (gsize)RUN);
  self->mask = g_new0 (guint8, self->stride * (gsize)(self->height + 2 * STAMP_SIDE));
  self->touched = g_new0 (guint8, self->stride / RUN * (gsize)(self->height + 2 * STAMP_SIDE));
  self->first_row = G_MAXINT;
  return self;
}

void
ncl_raster_free (NclRaster *self)
{
  g_free (self->mask);
  g_free (self->touched);
  g_free (self);
}

static inline void
cover (NclRaster *self, gsize place, const guint8 *coverage)
{
  guint8 *mask = self->mask + place;

#pragma omp simd
  for (guint k = 0; k < RUN; k++)
    mask[k] = MAX (mask[k], coverage[k]);
  self->touched[place / RUN] = self->touched[(place + RUN - 1) / RUN] = TRUE;
}

static inline gsize
place_of (const NclRaster *self, int column, int row)
{
  return (gsize)(row + STAMP_SIDE) * self->stride + (gsize)(column + STAMP_SIDE);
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

  note_rows (self, first, last);
  for (int row = first; row <= last; row++) {
    const float y = (float)row + 0.5F - y0, middle = x0 + slope * y;
    const float from = slanted ? MAX (left, middle - spread) : left,
                to = MIN (slanted ? MIN (right, middle + spread) : right, (float)self->width);

    for (int column = (int)MAX (0, from + 0.5F); (float)column + 0.5F < to; column += RUN) {
      int levels[RUN];
      guint8 coverage[RUN];

#pragma omp simd
      for (int k = 0; k < RUN; k++) {
        const float x = (float)(column + k) + 0.5F - x0, along = (x * dx + y * dy) * inverse;
        const float share = CLAMP (along, 0, 1), across = x - share * dx, down = y - share * dy;
        const float inside = reach - sqrtf (across * across + down * down);

        levels[k] = (int)(255 * peak * CLAMP (inside, 0, 1));
      }
      /* In one loop with the bytes, the compiler would use narrow vectors throughout. */
#pragma omp simd
      for (int k = 0; k < RUN; k++)
        coverage[k] = (guint8)levels[k];
      cover (self, place_of (self, column, row), coverage);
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
  note_rows (self, row, row + side - 1);
  for (int j = 0; j < side; j++)
    for (int i = 0; i < side; i += RUN)
      cover (self, place_of (self, column + i, row + j),
             &self->stamps[fine_y % PHASES][fine_x % PHASES][j][i]);
}

/* `over` is opaque, and `share` is from 0 to 256. Two channels are mixed in each multiplication. */
static inline guint32
blend (guint32 under, guint32 over, guint32 share)
{
  const guint32 pairs = 0x00ff00ff;

  return (((over & pairs) * share + (under & pairs) * (256 - share)) >> 8 & pairs)
         | (((over >> 8 & pairs) * share + (under >> 8 & pairs) * (256 - share)) & ~pairs);
}

static inline void
paint_run (const NclRaster *self, guint32 *pixels, const guint8 *mask, int column, guint32 color,
           guint32 alpha)
{
  if (column + RUN <= self->width) {
#pragma omp simd
    for (int k = 0; k < RUN; k++)
      pixels[column + k] = blend (pixels[column + k], color, mask[k] * alpha >> 8);
    return;
  }
  for (int k = 0; column + k < self->width; k++)
    pixels[column + k] = blend (pixels[column + k], color, mask[k] * alpha >> 8);
}

NCL_WIDEST_VECTORS static void
paint_mask (NclRaster *self, NclColor color)
{
  const guint32 opaque = ncl_color_pixel ((NclColor){ color.red, color.green, color.blue, 1 }),
                alpha = (guint32)(258 * color.alpha);
  const gsize runs = self->stride / RUN;

  guint8 *data = cairo_image_surface_get_data (self->image);
  const gssize image_stride = cairo_image_surface_get_stride (self->image);
  for (int row = self->first_row; row <= self->last_row; row++) {
    guint8 *touched = self->touched + (gsize)(row + STAMP_SIDE) * runs;

    /* Eight flags at a time, as a test of each would be mispredicted all over a cloud of dots. */
    for (gsize first = 0; first < runs; first += 8) {
      guint64 flags = 0;

      memcpy (&flags, touched + first, sizeof flags);
      memset (touched + first, 0, sizeof flags);
      for (flags = GUINT64_FROM_LE (flags); flags != 0; flags &= flags - 1) {
        const int column = ((int)first + __builtin_ctzll (flags) / 8) * RUN - STAMP_SIDE;
        guint8 *mask = self->mask + place_of (self, column, row);

        if (column >= 0 && row >= 0 && row < self->height)
          paint_run (self,
                     (guint32 *)(gpointer)(data + (self->top + row) * image_stride) + self->left,
                     mask, column, opaque, alpha);
        memset (mask, 0, RUN);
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
