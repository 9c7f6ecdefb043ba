compiler_sources += files('bdf.c', 'export.c', 'header.c', 'map.c', 'mcm.c', 'pack.c', 'png.c',
                          'sheet.c', 'v1.c')
