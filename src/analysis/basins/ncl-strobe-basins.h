/* The basins of a periodically forced model's periodic responses, for starts at its first time. */
#pragma once

#include "ncl-basins.h"

/* As ncl_basins_new(). Each attractor is a cycle whose fate's `steps` is its length in periods of
 * the forcing. A start that settles on none, as in chaos, is undecided. */
NclBasins *ncl_strobe_basins_new (const NclProblem *problem, const NclSlice *slice,
                                  const NclBasins *truth);
