firmware_sources += files('cache.c', 'frame.c', 'glyph.c', 'path.c', 'raster.c', 'style.c', 'text.c',
                          'utf8.c')
