sources = files(
  'ncl-adopt.c',
  'ncl-comparison.c',
  'ncl-figure-settings.c',
  'ncl-lesson.c',
  'ncl-quantity.c',
  'ncl-ranges.c',
  'ncl-registry.c',
  'ncl-scene.c',
  'ncl-series-choice.c',
  'ncl-settle.c',
  'ncl-sights.c',
)
