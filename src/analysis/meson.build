# Each folder sees only the headers of those before it.
analysis_dep = declare_dependency(dependencies: scheme_dep)
foreach folder : [
  'base',
  'orbit',
  'steady',
  'fate',
  'scale',
  'periodic',
  'basins',
  'sweep',
  'cycles',
  'verdict',
  'view',
]
  subdir(folder)
  analysis_dep = declare_dependency(
    link_with: static_library(
      'ncl-analysis-' + folder,
      sources,
      c_args: strict,
      dependencies: analysis_dep,
    ),
    include_directories: folder,
    dependencies: analysis_dep,
  )
endforeach
