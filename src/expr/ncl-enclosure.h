/* Bounds on expressions over a box of inputs. Over a single point they give the rounding error. */
#pragma once

#include "ncl-interval.h"
#include "ncl-program.h"

typedef struct NclEnclosure NclEnclosure;

/* The spec's slow inputs and width are not used. One thread at a time. */
NclEnclosure *ncl_enclosure_new (const NclProgramSpec *spec);
void ncl_enclosure_free (NclEnclosure *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclEnclosure, ncl_enclosure_free)

void ncl_enclosure_evaluate (NclEnclosure *self, const NclInterval *in, NclInterval *out);

/* The number of operations in one evaluation, for callers that budget their work. */
guint ncl_enclosure_cost (const NclEnclosure *self);
