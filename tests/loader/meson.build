unit_tests += {'transcript': {'sources': files('test_transcript.c'), 'dependencies': loader_dep}}
rig_dep = declare_dependency(
  link_with: static_library('rig', 'rig.c', dependencies: [compiler_dep, sim_chips_dep, check_dep]),
  dependencies: [compiler_dep, sim_chips_dep])

unit_tests += {
  'wire': {'sources': files('test_wire.c'), 'dependencies': loader_dep},
  'store': {'sources': files('test_store.c'), 'dependencies': sim_chips_dep},
  'host': {'sources': files('test_host.c'), 'dependencies': rig_dep},
  'power-cuts': {'sources': files('test_power_cuts.c'), 'dependencies': rig_dep},
}
