/* Invariants, their drift and a scheme's pace, in words. */
#pragma once

#include "ncl-notation.h"
#include "ncl-wording.h"

/* Shows the names in a formula by the model's labels. */
NclNaming ncl_word_naming (const NclModel *model);

/* An invariant's formula, for display. A sum of many variables is cut short, unless `whole`. */
NclSyntax *ncl_invariant_formula (const NclInvariants *invariants, guint index, gboolean whole);

/* "S + I + R", or "E = (x^2 + v^2)/2". Free with g_free(). */
char *ncl_word_invariant (const NclInvariants *invariants, guint index);

/* "S + I + R", or "E". Free with g_free(). */
char *ncl_word_invariant_name (const NclInvariants *invariants, guint index);

/* Adds a clause such as "the total grows from 1000 to 1391", if that is the scheme's worst. */
void ncl_word_add_drift (GString *sentence, const NclResults *results, const NclSide *side,
                         NclDriftKind kind);

/* If the pace is far from 1, adds a clause on it and returns TRUE. With `arrives` it goes on from
 * a clause that says where the orbit ends. */
gboolean ncl_word_add_pace (GString *sentence, const NclSide *side, gboolean arrives);

/* Adds a line on each invariant, and one on the pace. */
void ncl_word_add_price_evidence (GString *text, const NclResults *results, const NclSide *side);
