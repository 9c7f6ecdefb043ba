loader_target_sources += files('crc32.c')
