/* Writes a graph's expressions as the statements of one function. */
#pragma once

#include "ncl-graph.h"
#include "ncl-script-language.h"

typedef struct {
  const NclLanguage *language;
  const NclGraph *graph;
  const char *const *slots; /* what each input is written as */
  GHashTable *taken;        /* local names; those of working values are added */
  GHashTable *named;        /* from an NclExpr to the name that it should get, if it is needed */
} NclScriptScope;

/* Statements that assign each root to its target, in the graph's order of operations, after those
 * for shared or long parts. Fails on a function that the language lacks. Free with g_free(). */
char *ncl_script_body (const NclScriptScope *scope, const NclExpr *roots,
                       const char *const *targets, guint count, GError **error);
