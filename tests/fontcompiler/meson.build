foreach name : ['files', 'codes', 'project', 'round_trip']
  unit_tests += {'compiler-' + name.replace('_', '-'): {'sources': files('test_@0@.c'.format(name)),
                                                        'dependencies': compiler_dep}}
endforeach
