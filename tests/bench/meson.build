executable(
  'bench',
  'bench.c',
  'bench-cycles.c',
  'bench-frames.c',
  'bench-live.c',
  'bench-pictures.c',
  'bench-ring.c',
  'bench-sharpening.c',
  'bench-throughput.c',
  'bench-window.c',
  c_args: [
    '-D_GNU_SOURCE',
    '-DBENCH_FORTRAN="@0@"'.format(meson.current_source_dir() / 'auto'),
    '-DBENCH_PROGRAM="@0@"'.format(nullcline.full_path()),
  ],
  dependencies: [driver_dep, cli_dep],
)
