sim_chips_library = static_library('conscriptor-chips',
  files('chips/at26.c', 'chips/at45.c', 'chips/bank.c', 'chips/chip.c', 'chips/sheets.c',
        'chips/supply.c'),
  dependencies: loader_dep)
sim_chips_dep = declare_dependency(link_with: sim_chips_library, dependencies: loader_dep)
