sources = files(
  'ncl-bifurcation-words.c',
  'ncl-cycle-shift-words.c',
  'ncl-cycle-words.c',
  'ncl-locus-words.c',
  'ncl-point-words.c',
  'ncl-price-words.c',
  'ncl-table.c',
  'ncl-verdict-words.c',
  'ncl-wording.c',
)
