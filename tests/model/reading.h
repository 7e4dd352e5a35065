/* Reading models in tests. */
#pragma once

#include "ncl-model.h"

/* The text must be accepted. */
NclModel *read_model (const char *text);

/* An expression's value at the model's own start, parameters and first time. */
double value_at_start (const NclModel *model, NclExpr expr);

/* The text must be refused, with `expected` somewhere in "LINE:COLUMN: message". */
void assert_refused (const char *text, const char *expected);

void assert_range (NclRange range, double lo, double hi);
