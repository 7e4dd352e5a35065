#include "ncl-roots.h"

#include "ncl-continuum.h"
#include "ncl-sampling.h"
#include "ncl-wrap.h"

#include <string.h>

#define MAX_CELLS 100000
#define CUT (0.5 - NCL_OFF_ROUND / 2)
/* Half, rounded outward. */
#define HALF 0.5000001
/* As shares of the box: a cell this small that is still undecided may be at a multiple root. No
 * side is cut that is shorter than the third share of its own coordinate. */
#define SUSPECT_SIZE 1e-6
#define SMALLEST_SIZE 1e-19
#define SHORTEST_SIDE 1e-14
/* A root this share of a cell outside it is on its face, and so for the box and its own ends. */
#define CELL_SLACK 1e-9
#define BOX_SLACK 1e-13
/* Undecided cells this close to a multiple root or to a curve of roots are accounted for. */
#define EXPLAINED_WITHIN 0.03
/* Bounds that pass zero by more than this share of a typical residual do not do so by rounding, so
 * open ones are not tried. */
#define GRAZING 1e-3
/* A curve of roots would swallow any budget, so once one is found only this share is spent. */
#define SHARE_WITH_CURVE (1. / 20)

/* More roots than this beyond the box are taken to repeat without end. */
#define MANY_ROOTS 12

/* How far each wider box reaches beyond the first, in boxes. With many variables bisection gets
 * nowhere and each seed is costly, so there is only one. */
#define MANY_VARIABLES 8
static const double REACHES[] = { 30, 1e4, 1e10 };

static const NclAllowance WIDE_OPERATIONS = { 4e4, 2e6 };
static const NclAllowance OPERATIONS = { 2e5, 2e7 }, MAX_ROOTS = { 400, 2000 };

typedef struct {
  const NclProblem *problem;
  NclEquations *equations;
  guint n;
  const NclRange *inner; /* a box that has been searched already, or NULL */
  NclRoots *result;
  GArray *cells; /* a queue of n intervals each, whose front is at `head` */
  guint head, n_cells, max_roots;
  double spent;
  double grazing[NCL_MAX_VARIABLES]; /* for each residual */
} Search;

static NclRoot *
root_at (const Search *self, guint index)
{
  return &g_array_index (self->result->roots, NclRoot, index);
}

static gboolean
is_full (const Search *self)
{
  return self->result->roots->len >= self->max_roots;
}

/* A root that rounding has put just outside an edge is on the edge. */
static gboolean
bring_inside (Search *self, double *x)
{
  const NclRange *box = self->problem->box;
  double inside[NCL_MAX_VARIABLES];

  if (ncl_box_has (box, self->n, x, 0))
    return TRUE;
  for (guint i = 0; i < self->n; i++)
    inside[i] = CLAMP (x[i], box[i].lo, box[i].hi);
  if (!ncl_equations_same_root (self->equations, x, inside))
    return FALSE;
  memcpy (x, inside, self->n * sizeof *x);
  return TRUE;
}

/* Whether a root is at the value that a mod comes up to but never gives. */
static gboolean
is_at_full_turn (Search *self, const double *x)
{
  double top[NCL_MAX_VARIABLES];
  NclRange range;

  for (guint i = 0; i < self->n; i++) {
    if (!ncl_wrap_find (self->problem, i, &range))
      continue;
    memcpy (top, x, self->n * sizeof *x);
    top[i] = range.hi;
    if (ncl_equations_same_root (self->equations, x, top))
      return TRUE;
  }
  return FALSE;
}

/* Returns whether the root is simple. */
static gboolean
record (Search *self, double *x)
{
  NclRoot root = { .simple = ncl_equations_is_simple (self->equations, x) };

  if (self->inner != NULL && (!root.simple || ncl_box_has (self->inner, self->n, x, BOX_SLACK)))
    return root.simple;
  if (!bring_inside (self, x) || is_full (self) || is_at_full_turn (self, x)
      || (!root.simple && ncl_equations_is_at_pole (self->equations, x)))
    return root.simple;
  for (guint k = 0; k < self->result->roots->len; k++) {
    const NclRoot *known = root_at (self, k);
    const double limit = root.simple && known->simple ? NCL_SAME_ROOT : INFINITY;

    if (ncl_box_distance (self->problem->box, self->n, x, known->state) < limit
        && ncl_equations_same_root (self->equations, known->state, x))
      return known->simple && root.simple;
  }
  if (!root.simple && ncl_continuum_trace (self->equations, x, self->result->continuum))
    return FALSE;
  if (!root.simple)
    ncl_equations_tidy (self->equations, x);
  memcpy (root.state, x, self->n * sizeof *x);
  g_array_append_val (self->result->roots, root);
  return root.simple;
}

static void
try_seed (Search *self, double *x)
{
  if (ncl_equations_solve (self->equations, x))
    record (self, x);
}

static gboolean
cell_has (const Search *self, const NclInterval *cell, const double *x)
{
  for (guint i = 0; i < self->n; i++) {
    const double slack = CELL_SLACK * (cell[i].hi - cell[i].lo) + 16 * DBL_EPSILON * fabs (x[i]);
    if (x[i] < cell[i].lo - slack || x[i] > cell[i].hi + slack)
      return FALSE;
  }
  return TRUE;
}

static void
find_middle (const Search *self, const NclInterval *cell, double *x)
{
  for (guint i = 0; i < self->n; i++)
    x[i] = (cell[i].lo + cell[i].hi) / 2;
}

/* For a cell that holds at most one root: whether that root is now known. */
static gboolean
claim (Search *self, const NclInterval *cell)
{
  double x[NCL_MAX_VARIABLES];

  for (guint k = 0; k < self->result->roots->len; k++)
    if (cell_has (self, cell, root_at (self, k)->state))
      return TRUE;
  find_middle (self, cell, x);
  if (!ncl_equations_solve (self->equations, x) || !cell_has (self, cell, x))
    return FALSE;
  record (self, x);
  return TRUE;
}

static gboolean
is_decided (Search *self, const NclInterval *cell)
{
  NclEquations *equations = self->equations;
  const guint n = self->n;
  NclInterval bounds[NCL_MAX_VARIABLES], middle[NCL_MAX_VARIABLES];
  double shift[NCL_MAX_VARIABLES], reach[NCL_MAX_VARIABLES];
  gboolean rough = FALSE, grazing = FALSE;

  self->spent += ncl_enclosure_cost (equations->residual_bounds) + 10;
  ncl_enclosure_evaluate (equations->residual_bounds, cell, bounds);
  for (guint i = 0; i < n; i++) {
    if (!ncl_interval_has (&bounds[i], 0))
      return TRUE;
    rough |= bounds[i].rough;
    grazing |= MIN (-bounds[i].lo, bounds[i].hi) < self->grazing[i];
    middle[i] = ncl_interval_point ((cell[i].lo + cell[i].hi) / 2);
  }
  if (grazing && equations->open_bounds != NULL
      && ncl_open_enclosure_excludes_zero (equations->open_bounds, cell))
    return TRUE;
  if (rough)
    return FALSE;

  self->spent += ncl_enclosure_cost (equations->residual_bounds)
                 + ncl_enclosure_cost (equations->jacobian_bounds) + (double)n * n * n;
  ncl_enclosure_evaluate (equations->residual_bounds, middle, bounds);
  const double contraction = ncl_equations_krawczyk (equations, cell, bounds, shift, reach);
  for (guint i = 0; i < n; i++) {
    /* The mean value theorem, row by row. */
    double change = 0;
    for (guint j = 0; j < n; j++)
      change += ncl_max (-equations->slopes[i * n + j].lo, equations->slopes[i * n + j].hi)
                * (cell[j].hi - cell[j].lo) * HALF;
    if (bounds[i].lo > change || bounds[i].hi < -change)
      return TRUE;
    if (!isnan (contraction) && fabs (shift[i]) > reach[i] + HALF * (cell[i].hi - cell[i].lo))
      return TRUE;
  }
  return contraction < NCL_CONTRACTS && claim (self, cell);
}

static gboolean
is_searched (const Search *self, const NclInterval *cell)
{
  for (guint i = 0; i < self->n; i++)
    if (self->inner == NULL || cell[i].lo < self->inner[i].lo || cell[i].hi > self->inner[i].hi)
      return FALSE;
  return TRUE;
}

static void
examine (Search *self, NclInterval *cell)
{
  guint widest = 0;
  double size = 0, x[NCL_MAX_VARIABLES];

  if (is_searched (self, cell) || is_decided (self, cell))
    return;
  for (guint i = 0; i < self->n; i++) {
    const double span = cell[i].hi - cell[i].lo,
                 share = span / ncl_range_width (self->problem->box[i]);
    if (share > size && span > SHORTEST_SIDE * fabs (cell[i].hi)) {
      size = share;
      widest = i;
    }
  }
  if (size < SUSPECT_SIZE) {
    find_middle (self, cell, x);
    self->spent += 10 * ncl_enclosure_cost (self->equations->jacobian_bounds);
    if ((ncl_equations_solve (self->equations, x) && !record (self, x)) || size < SMALLEST_SIZE)
      return;
  }

  const NclInterval whole = cell[widest];
  cell[widest].hi = whole.lo + CUT * (whole.hi - whole.lo);
  g_array_append_vals (self->cells, cell, self->n);
  cell[widest] = (NclInterval){ cell[widest].hi, whole.hi, FALSE };
  g_array_append_vals (self->cells, cell, self->n);
  self->n_cells += 2;
}

static guint
count_cells (const Search *self)
{
  return self->n_cells - self->head;
}

static const NclInterval *
cell_at (const Search *self, guint index)
{
  return &g_array_index (self->cells, NclInterval, (gsize)(self->head + index) * self->n);
}

static void
subdivide (Search *self, double budget)
{
  NclInterval cell[NCL_MAX_VARIABLES] = { 0 };

  while (count_cells (self) > 0 && count_cells (self) < MAX_CELLS && self->spent < budget
         && !is_full (self) && !ncl_problem_is_cancelled (self->problem)) {
    memcpy (cell, cell_at (self, 0), self->n * sizeof *cell);
    if (++self->head > MAX_CELLS) {
      g_array_remove_range (self->cells, 0, self->head * self->n);
      self->n_cells -= self->head;
      self->head = 0;
    }
    examine (self, cell);
  }
}

static gboolean
is_explained (const Search *self, const double *x)
{
  for (guint k = 0; k < self->result->roots->len; k++)
    if (!root_at (self, k)->simple
        && ncl_box_distance (self->problem->box, self->n, x, root_at (self, k)->state)
               < EXPLAINED_WITHIN)
      return TRUE;
  return ncl_continuum_distance (self->result->continuum, self->problem->box, x) < EXPLAINED_WITHIN;
}

/* Starts Newton's method from some of the undecided cells. Returns whether all are accounted for.
 */
static gboolean
seed_from_cells (Search *self, guint n_seeds)
{
  const guint count = count_cells (self), taken = MIN (count, n_seeds);
  gboolean explained = TRUE;
  double x[NCL_MAX_VARIABLES];

  for (guint k = 0; k < taken && !ncl_problem_is_cancelled (self->problem); k++) {
    const NclInterval *cell = cell_at (self, (guint)((guint64)k * count / taken));

    find_middle (self, cell, x);
    try_seed (self, x);
    find_middle (self, cell, x);
    explained = explained && is_explained (self, x);
  }
  return explained;
}

/* Seeds all over the box, some on its axes and some crowded toward them, where models with very
 * different scales keep their steady states. */
static void
seed_from_box (Search *self, guint n_seeds)
{
  const NclRange *box = self->problem->box;
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  double x[NCL_MAX_VARIABLES];

  for (guint k = 0; k < n_seeds && !is_full (self) && !ncl_problem_is_cancelled (self->problem);
       k++) {
    ncl_box_point (box, self->n, k, x);
    for (guint i = 0; i < self->n; i++) {
      const double origin = CLAMP (0, box[i].lo, box[i].hi);

      if (k == 0 || (k % 3 == 1 && g_rand_boolean (random)))
        x[i] = origin;
      else if (k % 3 == 2)
        x[i] = origin
               + (x[i] - origin) * pow (10, -g_rand_double_range (random, 0, k % 2 == 0 ? 3 : 9));
    }
    try_seed (self, x);
  }
}

static int
compare_roots (gconstpointer left, gconstpointer right)
{
  const NclRoot *a = left, *b = right;

  for (guint i = 0; i < NCL_MAX_VARIABLES; i++)
    if (fabs (a->state[i] - b->state[i]) > NCL_ROUNDING * fabs (a->state[i]))
      return a->state[i] < b->state[i] ? -1 : 1;
  return 0;
}

/* Newton's method takes some 25 iterations from a seed, in arithmetic a third as costly. */
static guint
affordable_seeds (const Search *self, double budget)
{
  const double iteration =
      (ncl_enclosure_cost (self->equations->jacobian_bounds) + pow (self->n, 3) / 4) / 3 + 20;

  return (guint)CLAMP (budget / (25 * iteration), 12, 3000);
}

/* Most searches end within a draft's budget, and the seeds after that reveal any curve of roots. */
static gboolean
search (Search *self)
{
  const double budget =
                   ncl_afford (self->problem, self->inner != NULL ? WIDE_OPERATIONS : OPERATIONS),
               first = MIN (budget, OPERATIONS.draft);

  subdivide (self, first);
  gboolean explained = seed_from_cells (self, affordable_seeds (self, first / 2));
  if (budget > first && count_cells (self) > 0) {
    const double share = ncl_curves_count (self->result->continuum) > 0 ? SHARE_WITH_CURVE : 1;

    subdivide (self, share * budget);
    explained = seed_from_cells (self, affordable_seeds (self, share * budget / 4));
  }
  if (!explained)
    seed_from_box (self, affordable_seeds (self, budget / 2));
  return explained && !is_full (self);
}

static void
measure_residuals (Search *self)
{
  double x[NCL_MAX_VARIABLES], residual[NCL_MAX_VARIABLES];

  for (guint k = 0; k < 4 && self->equations->open_bounds != NULL; k++) {
    ncl_box_point (self->problem->box, self->n, k, x);
    ncl_program_evaluate (self->equations->residual, x, self->n, residual);
    for (guint i = 0; i < self->n; i++)
      self->grazing[i] = fmax (self->grazing[i], GRAZING * fabs (residual[i]));
  }
  /* A residual that has faded wherever it was tried gives no size. */
  for (guint i = 0; i < self->n; i++)
    self->grazing[i] = self->grazing[i] > 0 ? self->grazing[i] : INFINITY;
}

/* Adds the roots in the problem's box, less `inner`, until there are `max_roots` in all. Returns
 * whether there are no others. */
static gboolean
search_box (const NclProblem *problem, NclEquations *equations, const NclRange *inner,
            guint max_roots, NclRoots *result)
{
  g_autoptr (GArray) cells = g_array_new (FALSE, FALSE, sizeof (NclInterval));
  Search self = { .problem = problem,
                  .equations = equations,
                  .n = equations->n,
                  .inner = inner,
                  .result = result,
                  .cells = cells,
                  .n_cells = 1,
                  .max_roots = max_roots };

  equations->box = problem->box;
  measure_residuals (&self);
  for (guint i = 0; i < self.n; i++) {
    const NclRange range = problem->box[i];
    const NclInterval side = { range.lo - BOX_SLACK * fabs (range.lo),
                               range.hi + BOX_SLACK * fabs (range.hi), FALSE };
    g_array_append_val (cells, side);
  }
  return search (&self);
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
    search_box (&wide, equations, inner, max_roots, result);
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
      search_box (problem, equations, NULL, ncl_afford_count (problem, MAX_ROOTS), self);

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
