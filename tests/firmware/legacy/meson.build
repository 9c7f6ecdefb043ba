unit_tests += {
  'legacy': {'sources': [files('rig.c', 'test_commands.c', 'test_streams.c'), system_fonts_source],
             'dependencies': firmware_dep},
}
