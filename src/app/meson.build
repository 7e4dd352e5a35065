# Each folder sees only the headers of those before it.
app_dep = declare_dependency(dependencies: [plot_dep, adwaita, sourceview])
foreach folder : ['session', 'widgets', 'canvas', 'sidebar', 'dialogs', 'window']
  subdir(folder)
  app_dep = declare_dependency(
    link_with: static_library(
      'ncl-app-' + folder,
      sources,
      c_args: strict,
      dependencies: app_dep,
    ),
    include_directories: folder,
    dependencies: app_dep,
  )
endforeach
