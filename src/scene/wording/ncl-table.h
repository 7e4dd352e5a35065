/* The table that goes with a view: steady states, errors, bifurcations or basins. */
#pragma once

#include "ncl-results.h"

/* An array of GStrv, the headings first. With `exact`, numbers have all their digits, in ASCII. */
GPtrArray *ncl_table_new (const NclResults *results, gboolean exact);
