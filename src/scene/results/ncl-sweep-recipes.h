/* The makers of the parts that cover a sweep or a grid; ncl-recipes.c has their recipes. */
#pragma once

#include "ncl-recipes.h"

gpointer ncl_make_branches (NclMaking *making);
gpointer ncl_make_cycle_branches (NclMaking *making);
gpointer ncl_make_cycles_here (NclMaking *making);
gpointer ncl_make_diagram (NclMaking *making);
gpointer ncl_make_cycle_shifts (NclMaking *making);
gpointer ncl_make_basins (NclMaking *making);
gpointer ncl_make_regimes (NclMaking *making);
gpointer ncl_make_regime_here (NclMaking *making);
gpointer ncl_make_loci (NclMaking *making);
