/* Tables of results, built a cell at a time. */
#pragma once

#include "ncl-results.h"

typedef struct {
  const NclResults *results;
  const NclScene *scene;
  gboolean exact;  /* numbers have all their digits, in ASCII */
  GPtrArray *rows; /* of GStrv, the headings first */
  GStrvBuilder *row;
} NclTable;

void ncl_table_add_text (NclTable *self, const char *text);
void ncl_table_take_text (NclTable *self, char *text);
void ncl_table_add_number (NclTable *self, double value);

/* A cell for each variable: its value, or its name if `state` is NULL. */
void ncl_table_add_variables (NclTable *self, const double *state);
void ncl_table_end_row (NclTable *self);

/* The steady states and false fixed points, with their multipliers in each pane. */
void ncl_table_list_points (NclTable *self);
