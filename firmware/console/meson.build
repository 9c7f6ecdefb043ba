firmware_sources += files('console.c', 'line.c')
