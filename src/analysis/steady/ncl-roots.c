#include "ncl-roots.h"

#include "ncl-continuum.h"
#include "ncl-root-search.h"
#include "ncl-wrap.h"

#include <string.h>

/* More roots than this beyond the box are taken to repeat without end. */
#define MANY_ROOTS 12

/* How far each wider box reaches beyond the first, in boxes. With many variables bisection gets
 * nowhere and each seed is costly, so there is only one. */
#define MANY_VARIABLES 8
static const double REACHES[] = { 30, 1e4, 1e10 };

static const NclAllowance MAX_ROOTS = { 400, 2000 };

static int
compare_roots (gconstpointer left, gconstpointer right)
{
  const NclRoot *a = left, *b = right;

  for (guint i = 0; i < NCL_MAX_VARIABLES; i++)
    if (fabs (a->state[i] - b->state[i]) > NCL_ROUNDING * fabs (a->state[i]))
      return a->state[i] < b->state[i] ? -1 : 1;
  return 0;
}

static void
search_beyond (const NclProblem *problem, NclEquations *equations, NclRoots *result)
{
  const guint n = equations->n, max_roots = result->roots->len + MANY_ROOTS;
  NclRange inner[NCL_MAX_VARIABLES], outer[NCL_MAX_VARIABLES];
  NclProblem wide = *problem;

  wide.box = outer;
  memcpy (inner, problem->box, n * sizeof *inner);
  for (guint k = 0; k < (n <= MANY_VARIABLES ? G_N_ELEMENTS (REACHES) : 1) && !result->repeat;
       k++) {
    const guint known = result->roots->len;

    for (guint i = 0; i < n; i++) {
      const double reach = REACHES[k] * ncl_range_width (problem->box[i]);

      outer[i] =
          (NclRange){ CLAMP (problem->search[i].lo, problem->box[i].lo - reach, inner[i].lo),
                      CLAMP (problem->search[i].hi, inner[i].hi, problem->box[i].hi + reach) };
    }
    if (memcmp (inner, outer, n * sizeof *inner) == 0)
      return;
    ncl_root_search (&wide, equations, inner, max_roots, result);
    result->repeat = result->roots->len >= max_roots;
    if (result->repeat)
      g_array_set_size (result->roots, known);
    memcpy (inner, outer, n * sizeof *inner);
  }
}

NclRoots *
ncl_roots_new (guint n)
{
  NclRoots *self = g_new0 (NclRoots, 1);

  self->roots = g_array_new (FALSE, FALSE, sizeof (NclRoot));
  self->continuum = ncl_curves_new (n);
  return self;
}

static NclRoots *
find_roots (const NclProblem *problem)
{
  NclRoots *self = ncl_roots_new (ncl_problem_order (problem));
  g_autoptr (NclEquations) equations = ncl_equations_new (problem);

  self->complete =
      ncl_root_search (problem, equations, NULL, ncl_afford_count (problem, MAX_ROOTS), self);

  /* A root may have been listed before its curve was traced from elsewhere. */
  for (guint k = self->roots->len; k-- > 0;) {
    const NclRoot *root = &g_array_index (self->roots, NclRoot, k);

    if (!root->simple
        && ncl_continuum_distance (self->continuum, problem->box, root->state) < NCL_ON_CONTINUUM)
      g_array_remove_index (self->roots, k);
  }
  if (problem->search != NULL && ncl_curves_count (self->continuum) == 0)
    search_beyond (problem, equations, self);
  g_array_sort (self->roots, compare_roots);
  return self;
}

NclRoots *
ncl_roots_find (const NclProblem *problem)
{
  const guint n = ncl_problem_order (problem);
  NclRange box[NCL_MAX_VARIABLES], reach[NCL_MAX_VARIABLES];
  NclProblem confined = *problem;

  memcpy (box, problem->box, n * sizeof *box);
  memcpy (reach, ncl_problem_search (problem), n * sizeof *reach);
  if (!ncl_wrap_confine (problem, box, reach)) {
    NclRoots *none = ncl_roots_new (n);

    none->complete = TRUE;
    return none;
  }
  confined.box = box;
  confined.search = problem->search != NULL ? reach : NULL;
  return find_roots (&confined);
}

void
ncl_roots_free (NclRoots *self)
{
  g_array_unref (self->roots);
  ncl_curves_free (self->continuum);
  g_free (self);
}
