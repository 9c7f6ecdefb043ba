loader_target_sources += files('parts.c')
