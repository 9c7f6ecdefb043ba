loader_target_sources += files('source.c')
