unit_tests += {'simulator': {'sources': files('test_chips.c', 'test_wire.c'), 'dependencies': sim_dep}}
