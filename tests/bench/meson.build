executable(
  'bench',
  'bench.c',
  'bench-frames.c',
  'bench-throughput.c',
  'bench-window.c',
  dependencies: [driver_dep, cli_dep],
)
