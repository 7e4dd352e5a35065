#include "ncl-crowding.h"

/* Cells on each side. */
#define SIDE 160

struct NclCrowding {
  NclRect frame;
  guint8 taken[SIDE][SIDE];
};

NclCrowding *
ncl_crowding_new (NclRect frame)
{
  NclCrowding *self = g_new0 (NclCrowding, 1);

  self->frame = frame;
  return self;
}

void
ncl_crowding_free (NclCrowding *self)
{
  g_free (self);
}

static int
cell_of (double place, double start, double length)
{
  const double cell = SIDE * (place - start) / length;

  return cell > 0 ? (int)MIN (cell, SIDE - 1) : 0;
}

static int
column_of (const NclCrowding *self, double x)
{
  return cell_of (x, self->frame.x, self->frame.width);
}

static int
row_of (const NclCrowding *self, double y)
{
  return cell_of (y, self->frame.y, self->frame.height);
}

void
ncl_crowding_add (NclCrowding *self, const double *from, const double *to)
{
  const int column = column_of (self, from[0]), across = column_of (self, to[0]) - column,
            row = row_of (self, from[1]), down = row_of (self, to[1]) - row,
            count = MAX (MAX (ABS (across), ABS (down)), 1);

  for (int k = 0; k <= count; k++)
    self->taken[row + down * k / count][column + across * k / count] = TRUE;
}

double
ncl_crowding_share (const NclCrowding *self, NclRect area)
{
  double taken = 0, count = 0;

  for (int row = row_of (self, area.y); row <= row_of (self, area.y + area.height); row++)
    for (int column = column_of (self, area.x); column <= column_of (self, area.x + area.width);
         column++) {
      taken += self->taken[row][column];
      count++;
    }
  return taken / count;
}
