compiler_sources += files('charset.c', 'codes.c', 'device.c', 'error.c', 'file.c', 'font.c',
                          'glyph.c', 'job.c', 'json.c', 'option_table.c', 'options.c', 'outline.c',
                          'parallel.c', 'text.c')
