/* Formulas for tests, in the names x, y and z, which are slots 0, 1 and 2. */
#pragma once

#include "ncl-parser.h"
#include "printing.h"

#define N_SLOTS 3

extern const char *const slot_names[N_SLOTS];

NclSyntax *parse_text (const char *text, GError **error);

/* The tree's expression, without any simplification. */
NclExpr build (NclGraph *graph, const NclSyntax *tree);
NclExpr build_text (NclGraph *graph, const char *text);

/* Any of the operations may occur, at most `depth` deep. */
NclExpr random_expr (NclGraph *graph, GRand *rand, guint depth);

/* Bit for bit, except that all NaNs are alike. */
gboolean same_bits (double a, double b);
