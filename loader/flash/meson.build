loader_target_sources += files('at26.c', 'at45.c', 'flash.c', 'internal.c', 'parts.c', 'probe.c', 'spi.c')
