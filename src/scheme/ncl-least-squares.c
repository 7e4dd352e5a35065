#include "ncl-linalg.h"
#include "ncl-scaling.h"
#include "ncl-special.h"
#include "ncl-vectors.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <string.h>

/* Singular values, and the pivots that stand for them, are rounding error this far below the
 * largest. */
#define RANK_TOLERANCE 1e-11

static gboolean
solve_by_singular_values (guint n, double *a, double *b, double *null)
{
  g_autofree double *right = g_new (double, (gsize)n *n);
  double sizes[NCL_MAX_ORDER], work[NCL_MAX_ORDER], x[NCL_MAX_ORDER];
  gsl_matrix_view u = gsl_matrix_view_array (a, n, n), v = gsl_matrix_view_array (right, n, n);
  gsl_vector_view s = gsl_vector_view_array (sizes, n), w = gsl_vector_view_array (work, n);
  gsl_vector_view from = gsl_vector_view_array (b, n), to = gsl_vector_view_array (x, n);

  ncl_quiet_gsl ();
  if (gsl_linalg_SV_decomp (&u.matrix, &v.matrix, &s.vector, &w.vector) != GSL_SUCCESS)
    return FALSE;
  for (guint i = 0; i < n; i++) {
    if (sizes[i] < RANK_TOLERANCE * sizes[0])
      sizes[i] = 0;
    null[i] = right[i * n + n - 1];
  }
  gsl_linalg_SV_solve (&u.matrix, &v.matrix, &s.vector, &from.vector, &to.vector);
  memcpy (b, x, n * sizeof *b);
  return TRUE;
}

/* Swaps the longest of the columns from k on, below row k, into place k. Returns its square. */
NCL_WIDEST_VECTORS static double
choose_column (gsize n, double *rows, gsize k, gsize *chosen)
{
  double squares[NCL_MAX_ORDER];
  gsize best = k;

  squares[k] = 0;
  for (gsize j = k + 1; j < n; j++)
    squares[j] = 0;
  for (const double *row = rows + k * (n + 1); row < rows + n * (n + 1); row += n + 1)
    for (gsize j = k; j < n; j++)
      squares[j] += row[j] * row[j];
  for (gsize j = k; j < n; j++)
    best = squares[j] > squares[best] ? j : best;
  for (double *row = rows; row < rows + n * (n + 1); row += n + 1) {
    const double kept = row[k];

    row[k] = row[best];
    row[best] = kept;
  }
  *chosen = best;
  return squares[best];
}

/* The shortest x that satisfies `rank` independent rows, each of which ends with its right-hand
 * side. Their transpose is factored in `work`. */
static void
solve_shortest (gsize n, gsize rank, const double *rows, double *work, double *x)
{
  double heads[NCL_MAX_ORDER], scales[NCL_MAX_ORDER], sums[NCL_MAX_ORDER];

  for (gsize j = 0; j < n; j++) {
    x[j] = 0;
    for (gsize k = 0; k < rank; k++)
      work[j * rank + k] = j < k ? 0 : rows[k * (n + 1) + j];
  }
  for (gsize k = 0; k < rank; k++) {
    double rest = rows[k * (n + 1) + n];

    scales[k] = ncl_reflect_rows (work + k * rank + k, n - k, rank, rank - k - 1, &heads[k], sums);
    for (gsize j = 0; j < k; j++)
      rest -= work[j * rank + k] * x[j];
    x[k] = rest / work[k * rank + k];
  }
  for (gsize k = rank; k-- > 0;) {
    double along = 0;

    work[k * rank + k] = heads[k];
    for (gsize j = k; j < n; j++)
      along += work[j * rank + k] * x[j];
    for (gsize j = k; j < n; j++)
      x[j] += scales[k] * along * work[j * rank + k];
  }
}

/* A complete orthogonal decomposition (Golub and Van Loan, Matrix Computations, section 5.4), at a
 * small share of the cost of singular values. */
static void
solve_by_reflections (gsize n, double *a, double *b)
{
  double rows[NCL_MAX_ORDER * (NCL_MAX_ORDER + 1)], sums[NCL_MAX_ORDER], head = 0, first = 0;
  gsize chosen[NCL_MAX_ORDER], rank = 0;

  for (gsize i = 0; i < n; i++) {
    memcpy (rows + i * (n + 1), a + i * n, n * sizeof *a);
    rows[i * (n + 1) + n] = b[i];
  }
  for (; rank < n; rank++) {
    const double square = choose_column (n, rows, rank, &chosen[rank]);

    first = MAX (first, square);
    if (!(square > RANK_TOLERANCE * RANK_TOLERANCE * first))
      break;
    ncl_reflect_rows (rows + rank * (n + 2), n - rank, n + 1, n - rank, &head, sums);
  }
  solve_shortest (n, rank, rows, a, b);
  for (gsize k = MIN (rank + 1, n); k-- > 0;) {
    const double kept = b[k];

    b[k] = b[chosen[k]];
    b[chosen[k]] = kept;
  }
}

gboolean
ncl_solve_least (guint n, double *a, double *b, double *null)
{
  if (!ncl_all_finite (a, (gsize)n * n))
    return FALSE;

  const int power = ncl_normalize (a, (gsize)n * n);
  if (null == NULL)
    solve_by_reflections (n, a, b);
  else if (!solve_by_singular_values (n, a, b, null))
    return FALSE;
  for (guint i = 0; i < n; i++)
    b[i] = ncl_scale (b[i], -power);
  return ncl_all_finite (b, n);
}

gboolean
ncl_eigenvector (guint n, double *a, double eigenvalue, double *vector)
{
  double unused[NCL_MAX_ORDER] = { 0 };

  for (gsize i = 0; i < n; i++)
    a[i * n + i] -= eigenvalue;
  return ncl_solve_least (n, a, unused, vector);
}
