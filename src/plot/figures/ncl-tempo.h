/* Chooses the budget of a drag's pictures from the time that the last ones took. */
#pragma once

#include "ncl-scene.h"

/* Start from zeros. */
typedef struct {
  gconstpointer model; /* only to be told from the next */
  NclView view;
  guint level;           /* half decades below a draft's budget */
  guint least_level;     /* that has not been too slow in this drag */
  guint n_slow, n_quick; /* pictures in a row */
  gboolean is_trying;    /* the last change was to a finer level, from one that was quick */
} NclTempo;

double ncl_tempo_budget (NclTempo *self, const NclScene *scene);

/* Takes note of the seconds that went into a picture on that budget. */
void ncl_tempo_note (NclTempo *self, double computing, double drawing);

/* The drag has ended, and the next may try finer pictures again. */
void ncl_tempo_rest (NclTempo *self);
