unit_tests += {'flash': {'sources': files('test_flash.c'), 'dependencies': sim_chips_dep}}

chip_rig = executable('chip-rig', 'chip_rig.c', dependencies: sim_dep)
