/* Models and maps from short descriptions, for table-driven tests. */
#pragma once

#include "ncl-stepper.h"

#include <math.h>

/* `text` is a built-in id, or a model's lines with ";" between them. */
NclModel *setup_model (const char *text);

/* Values for all slots, with the parameters that `set` (a=1,b=2; or NULL) names. */
double *setup_values (const NclModel *model, const char *set, double dt);

/* The model's own start, changed by `text` unless that is NULL. */
void setup_start (const NclModel *model, const char *text, double *state);

/* The model's own denominator if `text` is NULL. */
NclPhi setup_phi (const NclModel *model, const char *text);

/* A scheme, tuned without any steady states. */
NclMap *setup_map (NclModel *model, const char *scheme, const char *phi, double *values);

double *setup_parameter (const NclModel *model, double *values, const char *name);

/* Takes `steps` steps from `state`, or stops at the one that fails. */
NclRunStatus setup_iterate (const NclMap *map, const double *values, guint steps, double *state);

/* Adds a test for each row of an array of structs that begin with `name`. */
#define ADD_ROWS(path, rows, function)                                                             \
  for (gsize row_index = 0; row_index < G_N_ELEMENTS (rows); row_index++)                          \
  setup_add_row (path, (rows)[row_index].name, &(rows)[row_index], function)

void setup_add_row (const char *path, const char *name, gconstpointer row, GTestDataFunc function);

void setup_check_close (double got, double want, double least_size, double tolerance,
                        const char *place);

/* The tolerance is absolute below 1, and relative above. */
#define assert_near(got, want, tolerance) setup_check_close (got, want, 1, tolerance, G_STRLOC)

#define assert_relative(got, want, tolerance) setup_check_close (got, want, 0, tolerance, G_STRLOC)
