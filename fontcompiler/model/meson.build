compiler_sources += files('error.c', 'font.c', 'glyph.c', 'outline.c', 'parallel.c')
compiler_sources += files('file.c', 'text.c')
