/* Results in words, translated, for the window, figures and reports. Free each string with
 * g_free(). */
#pragma once

#include "ncl-number.h"
#include "ncl-results.h"

#include <math.h>

/* Of a grid of cells: a few along a border differ at any step, which is no grave fault. */
#define NCL_NEGLIGIBLE_SHARE 0.005
/* Of the weights and the level of a total. */
#define NCL_TOTAL_DIGITS 5
/* The most bifurcations that a sentence names in a row. */
#define NCL_MAX_NAMED 3

typedef enum { NCL_TONE_GOOD, NCL_TONE_NEUTRAL, NCL_TONE_BAD } NclTone;

/* For the shares of a grid's cells in which a scheme differs from the ODE, or is undecided. It is
 * good only if the results are final, and both shares are 0. */
NclTone ncl_tone_of_shares (const NclResults *results, double differs, double undecided);
NclNumberText ncl_word_percent (double share);

/* "(30, 0)", or for one variable "x = 30". */
char *ncl_word_state (const NclModel *model, const double *state);

/* "−0.5 ± 2i, 3" */
char *ncl_word_spectrum (const NclComplex *spectrum, guint n);

/* Where an orbit ends, as a noun phrase. */
char *ncl_word_fate (const NclModel *model, const NclFate *fate);

char *ncl_word_bifurcation (const NclScene *scene, const NclBifurcation *bifurcation);

/* "fold at r = 0.59, Hopf at r = 2", or nothing. */
char *ncl_word_bifurcations (const NclScene *scene, const NclBranches *branches);

/* Adds such an item to a list and counts it. Those past the first `most` become one "…". */
void ncl_word_list_at (GString *list, guint *count, guint most, const char *type,
                       const char *slider, NclNumberText value);

/* Whether a bifurcation that moves so along the sweep can be seen to. */
gboolean ncl_is_visible_move (const NclScene *scene, double from, double to);

/* Adds clauses on the bifurcations that a scheme moves, invents or misses, and returns how grave
 * that is. */
NclTone ncl_word_add_differences (GString *sentence, const NclResults *results,
                                  const NclSide *side);

/* Its part on the ODE's cycles. It adds nothing, and returns FALSE, unless a bifurcation of theirs
 * is lost or visibly moved. */
gboolean ncl_word_add_cycle_faults (GString *sentence, const NclScene *scene, const NclSide *side);

/* Otherwise this adds slight moves and doubts, after clauses of this `tone`. That stays good only
 * if all were compared. */
NclTone ncl_word_add_cycle_shifts (GString *sentence, const NclResults *results,
                                   const NclSide *side, NclTone tone);

/* For a scheme with the ODE's bifurcations of steady states: as much as is known. Do not free it.
 */
const char *ncl_word_same_bifurcations (const NclResults *results, const NclSide *side);

/* Adds a clause if the scheme loses a steady state or changes its stability, and says whether. */
gboolean ncl_word_add_stability (GString *sentence, const NclResults *results,
                                 const NclVerdict *verdict);

/* The earliest time past which a true solution cannot be trusted, or INFINITY. */
double ncl_trusted_until (const NclResults *results);

/* Adds a clause such as "with S + I = 1" if the results over so many sweeps keep to such levels. */
void ncl_word_add_levels (GString *sentence, const NclResults *results, guint n_sweeps);

/* A curve of bifurcations with its ends, its stretch after a vertex, and a special point. */
char *ncl_word_locus (const NclScene *scene, const NclLocus *curve);
char *ncl_word_stretch (const NclLocus *curve, guint index);
char *ncl_word_landmark (const NclScene *scene, const NclLandmark *landmark);

/* Adds clauses on the curves that are unfinished or were not looked for. */
void ncl_word_add_loci_gaps (GString *sentence, const NclLoci *loci);

char *ncl_word_attractor (const NclModel *model, const NclAttractor *attractor);

/* What a cell of a regime map stands for. */
char *ncl_word_outcome (const NclScene *scene, NclOutcome outcome);

/* Whether a rate has a restricted domain, as a root has. Orbits that are followed in bulk do not
 * tell leaving it from blowing up. */
gboolean ncl_may_be_undefined (const NclModel *model);

/* What such orbits do when they fail: "blow-up", "some starts blow up" or "every start tried blows
 * up". */
typedef enum { NCL_BLOW_UP_NOUN, NCL_BLOW_UP_SOME, NCL_BLOW_UP_ALL } NclBlowUpPhrase;
const char *ncl_word_blow_up (const NclModel *model, NclBlowUpPhrase phrase);

const char *ncl_word_stability (NclStability stability);

/* A point without one has no type or stability to go by. */
static inline gboolean
ncl_has_derivative (const NclPoint *point)
{
  return !isnan (point->spectrum[0].re);
}

/* Whether comparing multipliers says anything about a steady state; and about how many NclPoint. */
gboolean ncl_can_judge (const NclPoint *point, guint n);
guint ncl_count_judged (const GArray *points, guint n);

/* "stable node", "false fixed point" or "no derivative". */
const char *ncl_word_type (const NclPoint *point);

/* The label of a parameter, or Δt, as plain text. */
char *ncl_word_slider (const NclModel *model, int parameter);

/* A pane's title: its scheme, "ODE" or "Map". */
const char *ncl_word_title (const NclResults *results, int pane);

/* One sentence on how the pane's scheme does at the present step. */
char *ncl_word_verdict (const NclResults *results, int pane, NclTone *tone);

/* What the verdict rests on, a fact to a line. */
char *ncl_word_evidence (const NclResults *results, int pane);

/* A steady state with its eigenvalues and, if `pane` has a scheme, its multipliers there. */
char *ncl_word_point (const NclResults *results, int pane, const NclPoint *point);

/* The denominator in use, such as "φ = 0.0593 (q = 10)"; or NULL. */
char *ncl_word_phi (const NclSide *side);

/* The text with no-break spaces inside states and around "=", for where it is wrapped. */
char *ncl_word_bind (const char *text);

/* Joins a clause on, and turns clauses into a sentence. */
void ncl_word_add_clause (GString *sentence, const char *format, ...) G_GNUC_PRINTF (2, 3);
char *ncl_word_finish (GString *sentence);

/* Joins a line on. */
void ncl_word_add_line (GString *text, const char *format, ...) G_GNUC_PRINTF (2, 3);
