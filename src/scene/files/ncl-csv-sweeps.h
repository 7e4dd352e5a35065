/* Branches and curves of bifurcations as CSV, with a row for each of their points in order. */
#pragma once

#include "ncl-results.h"

typedef struct {
  NclView view; /* that shows them */
  NclPart part;
  void (*write_header) (GString *text, const NclScene *scene);
  void (*write_rows) (GString *text, const NclSide *side);
} NclSweepCsv;

/* The branches are those of steady states, and of cycles if the side has them. */
extern const NclSweepCsv ncl_branches_csv, ncl_curves_csv;

/* For the true dynamics and every pane, or for one pane. NULL if it is cancelled. */
GBytes *ncl_csv_of_sweep (const NclSweepCsv *kind, const NclScene *scene, int pane,
                          GCancellable *cancellable, GError **error);
