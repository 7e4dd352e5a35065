sources = files(
  'ncl-summary.c',
  'ncl-table.c',
  'ncl-verdict-words.c',
  'ncl-wording.c',
)
