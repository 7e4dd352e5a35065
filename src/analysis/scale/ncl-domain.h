/* Where the states of a model mean something: which variables are populations, and which are
 * proportions. */
#pragma once

#include "ncl-roots.h"

/* What the user has said about a variable. */
typedef enum {
  NCL_DOMAIN_AUTO,
  NCL_DOMAIN_ANY,
  NCL_DOMAIN_POSITIVE,
  NCL_DOMAIN_PROPORTION, /* from 0 to 1 */
} NclDomainChoice;

NclRange ncl_domain_chosen (NclDomainChoice choice);

/* The domain of each variable, from the rates, from the range `seen` of the starts and their
 * orbits, and from the steady states on both sides of zero. `search` receives the same among
 * populations that interact, and otherwise no limits: a normal form such as x′ = r − x² is meant on
 * the whole line. */
void ncl_domain_find (const NclProblem *truth, const NclRange *seen, const NclRoots *roots,
                      NclRange *domain, NclRange *search);
