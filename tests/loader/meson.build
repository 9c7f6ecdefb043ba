unit_tests += {'transcript': {'sources': files('test_transcript.c'), 'dependencies': loader_dep}}
