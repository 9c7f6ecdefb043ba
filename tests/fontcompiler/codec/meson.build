unit_tests += {'model': {'sources': files('test_model.c'), 'dependencies': compiler_dep}}
