# Each folder sees only the headers of those before it.
plot_dep = declare_dependency(dependencies: [scene_dep, pangocairo, cairo, png])
foreach folder : ['pen', 'panels', 'layers', 'views', 'figures']
  subdir(folder)
  plot_dep = declare_dependency(
    link_with: static_library(
      'ncl-plot-' + folder,
      sources,
      c_args: strict,
      dependencies: plot_dep,
    ),
    include_directories: folder,
    dependencies: plot_dep,
  )
endforeach
