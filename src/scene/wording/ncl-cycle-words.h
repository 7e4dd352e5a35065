/* Branches of cycles in words. Free each string with g_free(). */
#pragma once

#include "ncl-wording.h"

/* "fold of cycles: I = 88.293251, period 135.39" */
char *ncl_word_cycle_bifurcation (const NclScene *scene, const NclCycleBifurcation *found);

/* Adds a clause that names the first few bifurcations of the cycles, if there are any. */
void ncl_word_add_cycle_bifurcations (GString *sentence, const NclScene *scene,
                                      const NclCycleBranches *cycles);

/* Adds a clause if cycles are known to be missing. */
void ncl_word_add_cycle_gaps (GString *sentence, const NclCycleBranches *cycles);
