# Each folder sees only the headers of those before it.
scene_dep = declare_dependency(dependencies: [analysis_dep, json, zlib])
foreach folder : ['document', 'results', 'wording', 'files']
  subdir(folder)
  scene_dep = declare_dependency(
    link_with: static_library(
      'ncl-scene-' + folder,
      sources,
      c_args: strict,
      dependencies: scene_dep,
    ),
    include_directories: folder,
    dependencies: scene_dep,
  )
endforeach
