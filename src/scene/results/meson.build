sources = files(
  'ncl-portrait.c',
  'ncl-recipes.c',
  'ncl-results.c',
)
