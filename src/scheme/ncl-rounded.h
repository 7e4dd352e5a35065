/* A model's rates together with the size of the terms that they were summed from, which tells a
 * rate that is zero but for rounding from one that is merely small, whatever the units. */
#pragma once

#include "ncl-model.h"

#include <float.h>
#include <math.h>

/* The share of its terms that a long formula may lose to rounding. */
#define NCL_TERM_ROUNDING (256 * DBL_EPSILON)

typedef struct {
  double value;
  double terms; /* its rounding error is a few DBL_EPSILON of this */
} NclRounded;

static inline NclRounded
ncl_rounded (double value)
{
  return (NclRounded){ value, fabs (value) };
}

static inline gboolean
ncl_rounded_is_zero (NclRounded self)
{
  return fabs (self.value) <= NCL_TERM_ROUNDING * self.terms;
}

/* Adds a·b. */
static inline void
ncl_rounded_add (NclRounded *self, NclRounded a, NclRounded b)
{
  self->value += a.value * b.value;
  self->terms = MAX (self->terms, MAX (a.terms * fabs (b.value), fabs (a.value) * b.terms));
}

typedef struct NclRateSampler NclRateSampler;

/* For testing identities. At each evaluation the parameters in the slots `varied`, and whatever
 * depends on the time alone, take arbitrary values. The arguments must outlive the sampler. */
NclRateSampler *ncl_rate_sampler_new (const NclModel *model, const double *values,
                                      const guint *varied, guint n_varied);
void ncl_rate_sampler_free (NclRateSampler *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (NclRateSampler, ncl_rate_sampler_free)

/* The next of a fixed sequence of numbers between 0 and 1 that have nothing to do with another. */
double ncl_rate_sampler_draw (NclRateSampler *self);

/* For a map the rates are the changes in one step. FALSE unless all are finite. */
gboolean ncl_rate_sampler_evaluate (NclRateSampler *self, const NclRounded *state,
                                    NclRounded *rates);
