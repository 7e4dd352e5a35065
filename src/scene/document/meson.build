sources = files(
  'ncl-adopt.c',
  'ncl-lesson.c',
  'ncl-ranges.c',
  'ncl-registry.c',
  'ncl-scene.c',
  'ncl-settle.c',
)
