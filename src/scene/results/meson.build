sources = files(
  'ncl-keys.c',
  'ncl-portrait.c',
  'ncl-recipes.c',
  'ncl-results.c',
  'ncl-sweep-recipes.c',
)
