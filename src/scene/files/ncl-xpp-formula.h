/* Writes a graph's expressions as formulas that XPPAUT and Nullcline read alike. */
#pragma once

#include "ncl-model.h"

/* XPPAUT overruns its buffers on longer ones: some 500 characters in an equation, and 120 in a
 * function or an event. */
#define NCL_XPP_LONGEST_EQUATION 200
#define NCL_XPP_LONGEST_FUNCTION 100

/* What the formulas of one file share. Whoever fills it in owns the members. */
typedef struct {
  const NclModel *model;
  const double *values;      /* of the slots */
  const char *const *slots;  /* their names */
  GHashTable *names;         /* that are taken */
  const char *idle_argument; /* for functions that need none; it hides no other name */
  GString *functions;        /* the lines that define them */
  GHashTable *bodies;        /* of those functions, to their names; it owns its keys */
  GString *quantities;       /* the same, each after those that it uses */
  guint n_quantities, n_unnamed;
  GError *error; /* the first thing that XPPAUT cannot express */
} NclXppFile;

/* The name of the function with this body, which is defined if it is new. */
const char *ncl_xpp_function (NclXppFile *file, const char *wanted, const char *argument,
                              const char *body);

/* A number as a formula. Free with g_free(). */
char *ncl_xpp_number (double value);

/* The formulas of `roots`, with long or shared parts as quantities. `named` gives the names of
 * expressions that are to be quantities anyway. */
GStrv ncl_xpp_formulas (NclXppFile *file, const NclExpr *roots, guint n_roots, GHashTable *named);

/* A formula in an event, where quantities would be out of date, so long parts become functions.
 * `held` gives the variables that hold an expression's value. Free with g_free(). */
char *ncl_xpp_event_formula (NclXppFile *file, NclExpr root, GHashTable *held, gsize longest);
