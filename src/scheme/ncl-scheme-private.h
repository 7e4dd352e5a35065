/* What a scheme supplies. Adding one takes a descriptor and a row in ncl-map.c. */
#pragma once

#include "ncl-holding.h"
#include "ncl-map.h"
#include "ncl-split.h"

typedef struct NclTableau NclTableau;

/* What a formula is being written for, and the lines so far. */
typedef struct {
  const NclMap *map;
  NclGraph *graph; /* a scratch copy of the map's */
  const double *values;
  const NclRange *box;
  GPtrArray *names; /* by slot */
  GArray *lines;
} NclUpdateFormula;

struct NclScheme {
  const char *name;
  const char *title;
  const char *about;
  guint order;       /* of accuracy, by theory; 0 where that says nothing */
  gboolean positive; /* it keeps states positive when no negative term lacks its variable */
  gboolean
      eliminates; /* its expressions hold a whole elimination, which dense models make too long */
  gboolean has_ratios; /* of variables, so that its slopes at zero depend on the direction */
  const NclTableau *tableau;
  gboolean has_region; /* see ncl_scheme_has_region(); a tableau implies it */
  /* Fills `next`, and whatever else differs from an explicit map whose balance is next − x. */
  void (*build) (NclMap *map);
  void (*describe) (NclUpdateFormula *formula);
  void (*tune) (const NclMap *map, const NclLinearization *equilibria, guint n_equilibria,
                double *values);
};

extern const NclScheme ncl_scheme_euler, ncl_scheme_heun, ncl_scheme_midpoint, ncl_scheme_rk4;
extern const NclScheme ncl_scheme_nsfd, ncl_scheme_nsfd_sequential, ncl_scheme_nsfd_stable,
    ncl_scheme_neds;
extern const NclScheme ncl_scheme_backward_euler, ncl_scheme_kahan, ncl_scheme_implicit_midpoint;
extern const NclScheme ncl_scheme_patankar, ncl_scheme_patankar2, ncl_scheme_symplectic_euler;

NclExpr ncl_map_step_size (const NclMap *self);
NclExpr ncl_map_phi (const NclMap *self);

/* The model's rates at `state`, which holds n expressions and then the time. */
void ncl_map_rates_at (const NclMap *self, const NclExpr *state, NclExpr *rates);

#define NCL_ADAPTIVE_TOLERANCE 1e-6
#define NCL_ADAPTIVE_LAYER (NCL_LAYER_TOLERANCES * NCL_ADAPTIVE_TOLERANCE)

void ncl_map_build_adaptive (NclMap *self, const NclRange *box, double time,
                             const NclTotals *totals);

/* Adds the line `left` = `right`, and takes over both. */
void ncl_update_formula_define (NclUpdateFormula *self, NclSyntax *left, NclSyntax *right);

/* Adds the line `left` = `pattern`, where the pattern's A, B and C stand for the trees given, which
 * are taken over and may be NULL. */
void ncl_update_formula_add (NclUpdateFormula *self, NclSyntax *left, const char *pattern,
                             NclSyntax *a, NclSyntax *b, NclSyntax *c);

/* The same for a variable's new value, with A for its old one. */
void ncl_update_formula_add_step (NclUpdateFormula *self, guint variable, const char *pattern,
                                  NclSyntax *b, NclSyntax *c);

/* A variable with an index, such as x_n+1, and a letter with a variable as its index, such as P_x.
 */
NclSyntax *ncl_update_formula_variable (const NclUpdateFormula *self, guint variable,
                                        const char *index);
NclSyntax *ncl_update_formula_letter (const NclUpdateFormula *self, const char *letter,
                                      guint variable, NclRole role);

/* The whole state with an index: the variable if there is only one, else a vector. */
NclSyntax *ncl_update_formula_state (const NclUpdateFormula *self, const char *index);

NclSyntax *ncl_update_formula_expression (const NclUpdateFormula *self, NclExpr expr);

/* From here on the variable is written with this index. */
void ncl_update_formula_rename (NclUpdateFormula *self, guint variable, const char *index);

/* Adds the lines for P and L, from an array of NclTerm. */
void ncl_update_formula_add_split (NclUpdateFormula *self, guint variable, const GArray *terms);

/* Adds a line f_x = … for each variable. */
void ncl_update_formula_add_rates (NclUpdateFormula *self);
