firmware_sources += files('cache.c', 'frame.c', 'glyph.c', 'style.c', 'text.c', 'utf8.c')
