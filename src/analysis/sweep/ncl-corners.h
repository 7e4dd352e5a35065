/* The surfaces on which a model's rates have corners, each as the zeros of an expression. */
#pragma once

#include "ncl-family.h"

typedef struct NclCorners NclCorners;

/* The family must outlive it, and all is taken at the family's present values. */
NclCorners *ncl_corners_new (const NclFamily *family);
void ncl_corners_free (NclCorners *self);

/* The index of a corner that a state lies on, or −1. */
int ncl_corners_find (NclCorners *self, const double *state);

/* It changes sign across the corner. */
double ncl_corners_test (NclCorners *self, int corner, const double *state);

/* A state just beside one on the corner, on the side where the test has this sign. */
void ncl_corners_step_aside (NclCorners *self, int corner, const double *state, int sign,
                             double *beside);
