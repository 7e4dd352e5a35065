sources = files(
  'ncl-recipes.c',
  'ncl-results.c',
)
