compiler_sources += files('arrange.c', 'load.c', 'map.c', 'port.c', 'print.c', 'read.c', 'set.c',
                          'target.c')
