sources = files(
  'ncl-csv.c',
  'ncl-embed.c',
  'ncl-history.c',
  'ncl-json-read.c',
  'ncl-json.c',
  'ncl-look-format.c',
  'ncl-open.c',
  'ncl-scene-limits.c',
  'ncl-scene-reader.c',
  'ncl-scene-writer.c',
)
