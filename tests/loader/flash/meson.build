unit_tests += {'flash': {'sources': files('test_flash.c'), 'dependencies': sim_chips_dep}}
