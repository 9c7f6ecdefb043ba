firmware_rig_library = static_library('firmware-rig', 'fonts.c', 'picture.c', 'rig.c',
                                      dependencies: [check_dep, compiler_dep, sim_chips_dep])
firmware_rig_dep = declare_dependency(link_with: firmware_rig_library,
                                      dependencies: [compiler_dep, sim_chips_dep, libm])

foreach name : ['scripts', 'render', 'module', 'settings']
  unit_tests += {'firmware-' + name: {'sources': files('test_@0@.c'.format(name)),
                                      'dependencies': firmware_rig_dep}}
endforeach

unit_tests += {'firmware-system-fonts': {'sources': [files('test_system_fonts.c'), system_fonts_source],
                                         'dependencies': compiler_dep}}
