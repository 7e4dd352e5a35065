sources = files(
  'ncl-bifurcation.c',
  'ncl-branches.c',
  'ncl-criticality.c',
  'ncl-diagram-plan.c',
  'ncl-diagram.c',
  'ncl-family.c',
  'ncl-level-spectrum.c',
  'ncl-lyapunov.c',
  'ncl-regimes.c',
  'ncl-seed-grid.c',
  'ncl-swings.c',
)
