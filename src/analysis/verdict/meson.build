sources = files(
  'ncl-accuracy.c',
  'ncl-cycle-limit.c',
  'ncl-cycle-shifts.c',
  'ncl-drift.c',
  'ncl-invariants.c',
  'ncl-pace.c',
  'ncl-price.c',
  'ncl-stability.c',
  'ncl-turn-trials.c',
  'ncl-turns.c',
  'ncl-verdict.c',
  'ncl-yardstick.c',
)
