#include "ncl-root-search.h"

#include "ncl-cell-queue.h"
#include "ncl-continuum.h"
#include "ncl-narrowing.h"
#include "ncl-sampling.h"
#include "ncl-wrap.h"

#include <string.h>

#define MAX_CELLS 100000
#define CUT (0.5 - NCL_OFF_ROUND / 2)
/* As shares of the box: a cell this small that is still undecided may be at a multiple root, and
 * one of the second size is given up. */
#define SUSPECT_SIZE 1e-6
#define SMALLEST_SIZE 1e-19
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

static const NclAllowance WIDE_OPERATIONS = { 4e4, 2e6 };
static const NclAllowance OPERATIONS = { 2e5, 2e7 };
#define FEWEST_SEEDS 12
/* More than this only find the same roots again. */
#define MOST_SEEDS 3000
/* Newton's method takes about so many iterations from a seed, each with so many operations beside
 * those on the Jacobian. */
#define SEED_ITERATIONS 25
#define ITERATION_OVERHEAD 20
/* Of operations and of those seeds on the least budget, where guesses lead to the roots that were
 * there before and only new ones are left to find. */
#define SAVING 25
#define SEEDS_SAVING 4
/* A root this share of a box from its edge may have left it since. */
#define NEAR_EDGE 0.1

typedef struct {
  const NclProblem *problem;
  NclEquations *equations;
  guint n;
  const NclRange *inner; /* a box that has been searched already, or NULL */
  NclRoots *result;
  NclCellQueue *cells;
  guint max_roots;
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
bring_inside (Search *self, double *x, gboolean simple)
{
  const NclRange *box = self->problem->box;
  double inside[NCL_MAX_VARIABLES];

  if (ncl_box_has (box, self->n, x, 0))
    return TRUE;
  if (simple && !ncl_box_has (box, self->n, x, NCL_SAME_ROOT))
    return FALSE;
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
  if (!bring_inside (self, x, root.simple) || is_full (self) || is_at_full_turn (self, x)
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

/* Bounds the residuals over a cell, and returns whether one of them cannot be zero. */
static gboolean
is_ruled_out (Search *self, const NclInterval *cell, NclInterval *bounds)
{
  NclEquations *equations = self->equations;
  gboolean grazing = FALSE;

  self->spent += ncl_enclosure_cost (equations->residual_bounds) + 10;
  ncl_enclosure_evaluate (equations->residual_bounds, cell, bounds);
  for (guint i = 0; i < self->n; i++) {
    if (!ncl_interval_has (&bounds[i], 0))
      return TRUE;
    grazing |= MIN (-bounds[i].lo, bounds[i].hi) < self->grazing[i];
  }
  return grazing && equations->open_bounds != NULL
         && ncl_open_enclosure_excludes_zero (equations->open_bounds, cell);
}

/* Narrows a cell by the slopes of those equations whose `bounds` are not rough. Returns whether
 * that leaves no unknown root in it. */
static gboolean
is_decided (Search *self, const NclInterval *bounds, guint n_rough, NclNarrowing *cell)
{
  NclEquations *equations = self->equations;
  const guint n = self->n;
  NclInterval middle[NCL_MAX_VARIABLES], at_middle[NCL_MAX_VARIABLES];
  double shift[NCL_MAX_VARIABLES], reach[NCL_MAX_VARIABLES];

  if (n_rough == n)
    return FALSE;
  self->spent += ncl_enclosure_cost (equations->residual_bounds)
                 + ncl_enclosure_cost (equations->jacobian_bounds)
                 + (double)n * n * (n_rough > 0 ? 1 : n);
  for (guint i = 0; i < n; i++)
    middle[i] = ncl_interval_point ((cell->whole[i].lo + cell->whole[i].hi) / 2);
  ncl_enclosure_evaluate (equations->residual_bounds, middle, at_middle);
  ncl_enclosure_evaluate (equations->jacobian_bounds, cell->whole, equations->slopes);
  for (guint i = 0; i < n; i++)
    if (!bounds[i].rough
        && !ncl_narrow_by_equation (cell, equations->slopes + (gsize)i * n, at_middle[i]))
      return TRUE;
  if (n_rough > 0)
    return FALSE;

  const double contraction =
      ncl_equations_krawczyk (equations, cell->whole, at_middle, shift, reach);
  for (guint i = 0; i < n && !isnan (contraction); i++)
    if (!ncl_narrow_side (cell, i, -shift[i] - reach[i], -shift[i] + reach[i]))
      return TRUE;
  return contraction < NCL_CONTRACTS && claim (self, cell->whole);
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
enqueue (Search *self, const NclNarrowing *cell)
{
  ncl_cell_queue_push (self->cells, cell->left, ncl_narrowing_size (cell));
}

static void
cut (Search *self, NclNarrowing *cell, guint side)
{
  const NclInterval whole = cell->left[side];

  cell->left[side].hi = whole.lo + CUT * (whole.hi - whole.lo);
  enqueue (self, cell);
  cell->left[side] = (NclInterval){ cell->left[side].hi, whole.hi, FALSE };
  enqueue (self, cell);
}

/* Returns whether the cell has shrunk, and is to be examined again at once: it may be closing in on
 * a root, and would have to wait for all larger ones. */
static gboolean
examine (Search *self, NclInterval *whole, double budget)
{
  NclInterval bounds[NCL_MAX_VARIABLES];
  NclNarrowing cell;
  double x[NCL_MAX_VARIABLES];
  guint n_rough = 0;

  if (is_searched (self, whole) || is_ruled_out (self, whole, bounds))
    return FALSE;
  for (guint i = 0; i < self->n; i++)
    n_rough += bounds[i].rough ? 1 : 0;
  ncl_narrowing_init (&cell, self->problem->box, self->n, whole);
  if (is_decided (self, bounds, n_rough, &cell))
    return FALSE;

  const double size = ncl_narrowing_size (&cell);
  if (size < SUSPECT_SIZE) {
    find_middle (self, cell.left, x);
    self->spent += 10 * ncl_enclosure_cost (self->equations->jacobian_bounds);
    if ((ncl_equations_solve (self->equations, x) && !record (self, x)) || size < SMALLEST_SIZE)
      return FALSE;
  }
  if (!ncl_narrowing_has_paid (&cell)) {
    cut (self, &cell, ncl_narrowing_choose_cut (&cell, n_rough));
    return FALSE;
  }
  memcpy (whole, cell.left, self->n * sizeof *whole);
  if (self->spent >= budget)
    enqueue (self, &cell);
  return self->spent < budget;
}

static void
subdivide (Search *self, double budget)
{
  NclInterval cell[NCL_MAX_VARIABLES] = { 0 };

  while (self->cells->count > 0 && self->cells->count < MAX_CELLS && self->spent < budget
         && !is_full (self) && !ncl_problem_is_cancelled (self->problem)) {
    ncl_cell_queue_pop (self->cells, cell);
    while (examine (self, cell, budget))
      continue;
  }
}

/* In boxes, to the nearest multiple root or curve of roots. */
static double
distance_to_cause (const Search *self, const double *x)
{
  double nearest = ncl_continuum_distance (self->result->continuum, self->problem->box, x);

  for (guint k = 0; k < self->result->roots->len; k++)
    if (!root_at (self, k)->simple)
      nearest = MIN (nearest,
                     ncl_box_distance (self->problem->box, self->n, x, root_at (self, k)->state));
  return nearest;
}

/* A few cells around a root of their own can hide among thousands along a curve. So this goes
 * through all, and starts Newton's method from those that are not accounted for. Returns whether
 * all then are. */
static gboolean
seed_from_strays (Search *self, guint n_seeds)
{
  double x[NCL_MAX_VARIABLES], last[NCL_MAX_VARIABLES] = { 0 }, distance = INFINITY;
  gboolean explained = TRUE;

  for (guint k = 0; k < self->cells->count && !ncl_problem_is_cancelled (self->problem); k++) {
    find_middle (self, ncl_cell_queue_peek (self->cells, k), x);
    /* Most follow a neighbor. */
    if (distance + ncl_box_distance (self->problem->box, self->n, x, last) < EXPLAINED_WITHIN)
      continue;
    memcpy (last, x, self->n * sizeof *x);
    distance = distance_to_cause (self, last);
    if (distance < EXPLAINED_WITHIN)
      continue;
    if (n_seeds-- == 0)
      return FALSE;
    try_seed (self, x);
    distance = distance_to_cause (self, last);
    explained = explained && distance < EXPLAINED_WITHIN;
  }
  return explained;
}

/* Starts Newton's method from some of the undecided cells. Returns whether all are accounted for.
 */
static gboolean
seed_from_cells (Search *self, guint n_seeds)
{
  const guint count = self->cells->count, taken = MIN (count, n_seeds);
  gboolean explained = TRUE;
  double x[NCL_MAX_VARIABLES];

  for (guint k = 0; k < taken && !ncl_problem_is_cancelled (self->problem); k++) {
    const NclInterval *cell =
        ncl_cell_queue_peek (self->cells, (guint)((guint64)k * count / taken));

    find_middle (self, cell, x);
    try_seed (self, x);
    find_middle (self, cell, x);
    explained = explained && distance_to_cause (self, x) < EXPLAINED_WITHIN;
  }
  return explained && (taken == count || seed_from_strays (self, n_seeds));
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

static double
spare (const Search *self, double saving)
{
  return self->problem->guesses != NULL ? ncl_spare (self->problem, saving) : 1;
}

static void
seed_from_guesses (Search *self)
{
  const GArray *guesses = self->problem->guesses;
  double x[NCL_MAX_VARIABLES];

  for (guint k = 0; guesses != NULL && k < guesses->len; k += self->n) {
    memcpy (x, &g_array_index (guesses, double, k), self->n * sizeof *x);
    if (self->inner == NULL || !ncl_box_has (self->inner, self->n, x, -NEAR_EDGE))
      try_seed (self, x);
  }
}

/* Plain arithmetic is a third as costly as that of intervals. */
static guint
affordable_seeds (const Search *self, double budget)
{
  const double iteration =
      (ncl_enclosure_cost (self->equations->jacobian_bounds) + pow (self->n, 3) / 4) / 3
      + ITERATION_OVERHEAD;

  return (guint)CLAMP (budget / (SEED_ITERATIONS * iteration),
                       FEWEST_SEEDS * spare (self, SEEDS_SAVING), MOST_SEEDS);
}

/* Most searches end within a draft's budget, and the seeds after that reveal any curve of roots. */
static gboolean
search (Search *self)
{
  const double budget =
      ncl_afford (self->problem, self->inner != NULL ? WIDE_OPERATIONS : OPERATIONS)
      * spare (self, SAVING);
  const double first = MIN (budget, OPERATIONS.draft);

  seed_from_guesses (self);
  /* Beyond the box, roots that were not there before can wait for the drag to end. */
  if (self->inner != NULL && self->problem->guesses != NULL)
    return FALSE;
  subdivide (self, first);
  gboolean explained = seed_from_cells (self, affordable_seeds (self, first / 2));
  if (budget > first && self->cells->count > 0) {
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

gboolean
ncl_root_search (const NclProblem *problem, NclEquations *equations, const NclRange *inner,
                 guint max_roots, NclRoots *result)
{
  g_auto (NclCellQueue) cells = { .n = equations->n };
  NclInterval whole[NCL_MAX_VARIABLES];
  Search self = { .problem = problem,
                  .equations = equations,
                  .n = equations->n,
                  .inner = inner,
                  .result = result,
                  .cells = &cells,
                  .max_roots = max_roots };

  equations->box = problem->box;
  measure_residuals (&self);
  for (guint i = 0; i < self.n; i++) {
    const NclRange range = problem->box[i];

    whole[i] = (NclInterval){ range.lo - BOX_SLACK * fabs (range.lo),
                              range.hi + BOX_SLACK * fabs (range.hi), FALSE };
  }
  ncl_cell_queue_push (&cells, whole, 1);
  return search (&self);
}
