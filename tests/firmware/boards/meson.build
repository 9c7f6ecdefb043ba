unit_tests += {
  'simulator': {'sources': files('test_chips.c', 'test_wire.c'), 'dependencies': sim_dep},
  'overlay-example': {
    'sources': [files('test_overlay.c', '../../../firmware/boards/example/overlay.c'),
                system_fonts_source],
    'dependencies': firmware_dep,
  },
}
