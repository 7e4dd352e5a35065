/* Everything computed for one scene. Results never change once made. They consist of parts, each
 * of which is taken over from earlier results when nothing that it depends on has changed. */
#pragma once

#include "ncl-parts.h"
#include "ncl-scene.h"

typedef struct NclResults NclResults;

struct NclResults {
  NclScene *scene;
  /* At the present values, and over the first sweep and both if a part needed that. A draft may
   * have those of the results before it. */
  NclScope scopes[3];
  GBytes *scope_keys[3];
  NclTotals
      *totals[3]; /* that hold over the same sweeps, on the selected start's levels; or NULL */
  NclSide truth;
  NclSide panes[NCL_MAX_PANES];
  NclResults *pinned; /* the orbits of the pinned scene, or NULL */
  double budget;
  gboolean final;
  GHashTable *cache;
};

/* `budget` is at most NCL_FINEST_BUDGET; a larger one sharpens what a smaller one left unfinished.
 * The scene must be settled. `previous` may be NULL. Returns NULL if cancelled. */
NclResults *ncl_results_compute (const NclScene *scene, NclNeeds needs, double budget,
                                 const NclResults *previous, GCancellable *cancellable);
NclResults *ncl_results_ref (NclResults *self);
void ncl_results_unref (NclResults *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclResults, ncl_results_unref)

/* A pane's results, or for NCL_PANE_TRUTH the true dynamics'. */
const NclSide *ncl_results_side (const NclResults *self, int pane);

/* The ids of all that a side's verdict and price find. Free with g_strfreev(). */
GStrv ncl_side_findings (const NclSide *side);

/* A problem for further analysis of one side, with the final budget. */
NclProblem ncl_results_problem (const NclResults *self, const NclSide *side);
