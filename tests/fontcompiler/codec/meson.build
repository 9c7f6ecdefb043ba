unit_tests += {
  'model': {'sources': files('test_model.c'), 'dependencies': compiler_dep},
  'codec': {'sources': files('test_round_trip.c', 'test_damage.c', 'random_font.c'),
            'dependencies': compiler_dep},
}
