/* Steady states and fixed points in words, for tooltips and for a verdict's evidence. */
#pragma once

#include "ncl-wording.h"

/* A line for each steady state: under a side's scheme, and for the ODE by itself. */
void ncl_word_add_point_evidence (GString *text, const NclResults *results, const NclSide *side);
void ncl_word_add_steady_states (GString *text, const NclResults *results);
