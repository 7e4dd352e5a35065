/* Finds the curves of bifurcations in a plane of two swept values. Branches are followed along a
 * grid of lines, and each bifurcation on them is the seed of a curve. The outermost lines hug the
 * border, so only a curve that stays within one cell can be missed for want of a seed. */
#pragma once

#include "ncl-locus.h"

/* A draft has no curves. `domain` is where states have a meaning, which holds the search. */
NclLoci *ncl_loci_find (const NclProblem *problem, const NclSweep *sweeps, const NclRange *domain);
