#include "ncl-francis.h"
#include "ncl-scaling.h"

#include <math.h>

/* The relative error in the characteristic polynomial that may have split a repeated eigenvalue. */
#define REPEATED_TOLERANCE 1e-13
/* Squares have canceled if their sum is below this share of the largest. */
#define POLYGON_TOLERANCE 0.1
#define MAX_MULTIPLICITY 6
/* The diameter that these allow a polygon, as a share of its mean, rounded up. */
#define WIDEST_SCATTER 0.02

/* By rising real part, then by falling imaginary part. */
static void
sort (guint n, NclComplex *values)
{
  for (guint i = 1; i < n; i++) {
    const NclComplex z = values[i];
    guint k = i;

    for (; k > 0 && (values[k - 1].re != z.re ? values[k - 1].re > z.re : values[k - 1].im < z.im);
         k--)
      values[k] = values[k - 1];
    values[k] = z;
  }
}

/* Spoils `a`. */
static gboolean
eigenvalues_of_many (guint n, double *a, NclComplex *values)
{
  int powers[NCL_MAX_ORDER];

  ncl_balance (n, a, 0, powers);

  const int power = ncl_normalize (a, (gsize)n * n);
  if (!ncl_francis_eigenvalues (n, a, values))
    return FALSE;
  for (guint i = 0; i < n; i++)
    values[i] = (NclComplex){ ncl_scale (values[i].re, power), ncl_scale (values[i].im, power) };
  return TRUE;
}

/* A set of variables, with a bit for each. */
typedef struct {
  guint64 words[(NCL_MAX_ORDER + 63) / 64];
} Set;

static gboolean
has (const Set *set, guint member)
{
  return (set->words[member / 64] >> member % 64 & 1) != 0;
}

/* What each variable depends on, however indirectly (Warshall, J. ACM 9, 1962). */
static void
find_dependence (guint n, const double *a, Set *depends)
{
  for (guint i = 0; i < n; i++) {
    depends[i] = (Set){ { 0 } };
    for (guint j = 0; j < n; j++)
      depends[i].words[j / 64] |= (guint64)(i == j || a[i * n + j] != 0) << j % 64;
  }
  for (guint k = 0; k < n; k++)
    for (guint i = 0; i < n; i++)
      for (guint w = 0; w < G_N_ELEMENTS (depends->words) && has (&depends[i], k); w++)
        depends[i].words[w] |= depends[k].words[w];
}

/* Takes each group of variables that depend on one another by itself. A one-way coupling changes no
 * eigenvalue, but units can make it as large as they like, and balancing cannot undo that. */
static gboolean
eigenvalues_by_groups (guint n, const double *a, NclComplex *values)
{
  double block[NCL_MAX_ORDER * NCL_MAX_ORDER];
  Set depends[NCL_MAX_ORDER];

  find_dependence (n, a, depends);
  for (guint first = 0; first < n; first++) {
    guint members[NCL_MAX_ORDER], size = 0;

    for (guint j = 0; j < n && (size == 0 || members[0] == first); j++)
      if (has (&depends[first], j) && has (&depends[j], first))
        members[size++] = j;
    if (size == 0 || members[0] != first)
      continue;
    for (guint i = 0; i < size; i++)
      for (guint j = 0; j < size; j++)
        block[i * size + j] = a[members[i] * n + members[j]];
    if (size <= 2)
      ncl_eigenvalues (size, block, values);
    else if (!eigenvalues_of_many (size, block, values))
      return FALSE;
    values += size;
  }
  return TRUE;
}

/* Rounding scatters an eigenvalue of multiplicity k over a small regular polygon, by the k-th root
 * of the error, while their mean stays accurate. For k ≥ 3 that would make a node look like a
 * focus. */
static void
gather_repeated (guint n, NclComplex *values)
{
  for (guint first = 0; first + 2 < n; first++)
    for (guint k = MIN (n - first, MAX_MULTIPLICITY); k >= 3; k--) {
      NclComplex *group = values + first, squares = { 0, 0 };
      double mean = 0, radius = 0;

      for (guint i = 0; i < k; i++)
        mean += group[i].re / k;
      if (group[k - 1].re - group[0].re > WIDEST_SCATTER * fabs (mean))
        continue;
      for (guint i = 0; i < k; i++) {
        const NclComplex z = { group[i].re - mean, group[i].im };
        radius = MAX (radius, ncl_modulus (z));
        squares =
            (NclComplex){ squares.re + z.re * z.re - z.im * z.im, squares.im + 2 * z.re * z.im };
      }
      /* Over a regular polygon the squares cancel; over distinct eigenvalues they do not. */
      if (ncl_modulus (squares) < POLYGON_TOLERANCE * radius * radius
          && pow (radius / fabs (mean), k) < REPEATED_TOLERANCE)
        for (guint i = 0; i < k; i++)
          group[i] = (NclComplex){ mean, 0 };
    }
}

void
ncl_eigenvalues (guint n, const double *a, NclComplex *values)
{
  if (!ncl_all_finite (a, (gsize)n * n) || (n > 2 && !eigenvalues_by_groups (n, a, values))) {
    for (guint i = 0; i < n; i++)
      values[i] = (NclComplex){ NAN, 0 };
    return;
  }
  if (n == 1)
    values[0] = (NclComplex){ a[0], 0 };
  else if (n == 2)
    ncl_eigenvalues_of_two (a, values);
  sort (n, values);
  gather_repeated (n, values);
}
