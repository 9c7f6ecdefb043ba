fuzz_targets = static_library('fuzz-targets',
  files('bench.c', 'fonts.c', 'fuzz.c', 'fuzz_images.c', 'fuzz_legacy.c', 'fuzz_ports.c',
        'fuzz_replies.c', 'fuzz_sources.c', 'fuzz_texts.c', 'line.c',
        '../../firmware/boards/sim/bob4.c', '../../firmware/boards/sim/legacy.c'),
  system_fonts_source, dependencies: [compiler_dep, sim_dep])
fuzz_dep = declare_dependency(
  link_whole: fuzz_targets, dependencies: [compiler_dep, sim_dep],
  link_args: '-Wl,--wrap=g_get_monotonic_time,--wrap=g_usleep,--wrap=sim_state_memory')

executable('fuzz-replay', 'replay.c', dependencies: fuzz_dep)
if cc.get_id() == 'clang'
  executable('fuzzer', link_args: '-fsanitize=fuzzer', dependencies: fuzz_dep,
             build_by_default: false)
endif
