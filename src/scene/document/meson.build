sources = files(
  'ncl-adopt.c',
  'ncl-layout.c',
  'ncl-lesson.c',
  'ncl-scene.c',
)
