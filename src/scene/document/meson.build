sources = files(
  'ncl-adopt.c',
  'ncl-lesson.c',
  'ncl-registry.c',
  'ncl-scene.c',
)
