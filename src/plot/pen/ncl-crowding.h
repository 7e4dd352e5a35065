/* Which parts of a frame have lines or marks in them, so that labels can keep off those. */
#pragma once

#include "ncl-frame.h"

typedef struct NclCrowding NclCrowding;

NclCrowding *ncl_crowding_new (NclRect frame);
void ncl_crowding_free (NclCrowding *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclCrowding, ncl_crowding_free)

/* The ends are in the frame, or just outside. */
void ncl_crowding_add (NclCrowding *self, const double *from, const double *to);

/* The share of an area that is taken. */
double ncl_crowding_share (const NclCrowding *self, NclRect area);
