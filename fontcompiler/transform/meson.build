compiler_sources += files('shape.c')
