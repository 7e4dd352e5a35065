/* Follows one curve of bifurcations both ways from a seed, and locates what it passes. */
#pragma once

#include "ncl-locus-equations.h"
#include "ncl-locus.h"

/* In fractions of the sweeps: no chord strays this far from its curve. */
#define NCL_ON_LOCUS 4e-4

typedef struct {
  NclBifurcationType type;
  double place[NCL_MAX_LOCUS_ORDER];
  double across[2]; /* the direction in the plane in which it was met */
  /* It is only a double real value on another curve, where one of this type may begin. */
  gboolean tentative;
} NclLocusSeed;

typedef struct NclLocusTracer NclLocusTracer;

/* All are borrowed. Curves and landmarks go into `result`, and new seeds into `seeds`. */
NclLocusTracer *ncl_locus_tracer_new (NclFamily *family, const NclRange *domain, NclLoci *result,
                                      GArray *seeds);
void ncl_locus_tracer_free (NclLocusTracer *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclLocusTracer, ncl_locus_tracer_free)

/* Adds the seed's curve, unless it is known or unwanted. Returns FALSE if it cannot be followed;
 * with `insist`, the seed is then added as it is. */
gboolean ncl_locus_tracer_trace (NclLocusTracer *self, NclLocusSeed seed, gboolean insist);
