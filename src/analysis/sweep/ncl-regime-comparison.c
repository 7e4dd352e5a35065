#include "ncl-regime-comparison.h"

static gboolean
are_alike (NclOutcome own, NclOutcome real)
{
  return own.regime == real.regime && own.extinct == real.extinct
         && (real.some_blow_up || !own.some_blow_up);
}

/* Whether more attractors, such as `other` has, may be where an outcome's orbits were heading. */
static gboolean
may_become (NclOutcome outcome, NclOutcome other)
{
  return outcome.is_unsettled && (other.some_blow_up || !outcome.some_blow_up)
         && (outcome.regime == NCL_REGIME_POINT || outcome.regime == NCL_REGIME_COEXISTING)
         && (other.regime == NCL_REGIME_COEXISTING || other.regime == NCL_REGIME_MANY)
         && other.regime > outcome.regime;
}

/* Whether the attractor that one outcome has beyond those of the other may be passing chaos. */
static gboolean
may_shed (NclOutcome outcome, NclOutcome other)
{
  return outcome.may_be_transient && other.some_blow_up == outcome.some_blow_up
         && !other.may_be_transient
         && other.regime
                == (outcome.regime == NCL_REGIME_MANY ? NCL_REGIME_COEXISTING : NCL_REGIME_POINT);
}

/* Whether an outcome is that of the true cell that shares its center; or if none does, that of one
 * of the four around it. */
static gboolean
is_true_at (NclOutcome own, const NclRegimes *truth, const double *center, guint grid)
{
  const double reach = truth->grid % (2 * grid) == grid ? 0 : 0.5 / truth->grid;

  for (guint k = 0; k < 4; k++)
    if (are_alike (own,
                   ncl_regimes_at (truth, (double[]){ center[0] + (k % 2 == 0 ? reach : -reach),
                                                      center[1] + (k < 2 ? reach : -reach) })))
      return TRUE;
  return FALSE;
}

NclRegimesDifference
ncl_regimes_compare (const NclRegimes *self, const NclRegimes *truth)
{
  const guint grid = self->grid;
  guint differs = 0, undecided = 0, unknown = 0;

  for (guint k = 0; k < grid * grid; k++) {
    const guint row = k / grid;
    const double center[] = { (k % grid + 0.5) / grid, (row + 0.5) / grid };
    const NclOutcome own = self->cells[k], real = ncl_regimes_at (truth, center);

    if (own.regime == NCL_REGIME_UNDECIDED || may_become (own, real) || may_shed (own, real))
      undecided++;
    else if (real.regime == NCL_REGIME_UNDECIDED || may_become (real, own) || may_shed (real, own))
      unknown++;
    else if (!is_true_at (own, truth, center, grid))
      differs++;
  }
  return (NclRegimesDifference){ (double)differs / (grid * grid), (double)undecided / (grid * grid),
                                 (double)unknown / (grid * grid) };
}
