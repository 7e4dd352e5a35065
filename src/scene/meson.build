scene_uses = [analysis_dep, json, zlib]
scene_lib = static_library(
  'ncl-scene',
  files(
    'ncl-adopt.c',
    'ncl-csv.c',
    'ncl-embed.c',
    'ncl-history.c',
    'ncl-json.c',
    'ncl-layout.c',
    'ncl-lesson.c',
    'ncl-open.c',
    'ncl-parts.c',
    'ncl-results.c',
    'ncl-scene-reader.c',
    'ncl-scene-writer.c',
    'ncl-scene.c',
    'ncl-summary.c',
    'ncl-table.c',
    'ncl-verdict-words.c',
    'ncl-wording.c',
  ),
  c_args: strict,
  dependencies: scene_uses,
)
scene_dep = declare_dependency(
  link_with: scene_lib,
  include_directories: '.',
  dependencies: scene_uses,
)
