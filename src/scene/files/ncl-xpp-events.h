/* Writes a model's events as XPPAUT's `global` lines. */
#pragma once

#include "ncl-xpp-formula.h"

/* Appends the lines, after the equations of any variables that they need for themselves. */
void ncl_xpp_write_events (NclXppFile *file, GString *out);

/* Applies to the state in `values` the events that are due at the first time. */
void ncl_xpp_apply_first_events (const NclModel *model, double *values);
