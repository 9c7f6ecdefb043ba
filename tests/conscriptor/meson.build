unit_tests += {
  'document': {'sources': files('rig.c', 'test_draw.c', 'test_files.c', 'test_history.c', 'test_target.c',
                               'test_tools.c', 'test_wording.c'),
               'dependencies': document_dep},
}
unit_tests += {'session': {'sources': files('test_session.c'), 'dependencies': session_dep}}
