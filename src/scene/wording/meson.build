sources = files(
  'ncl-table.c',
  'ncl-verdict-words.c',
  'ncl-wording.c',
)
