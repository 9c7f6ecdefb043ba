loader_target_sources += files('crc32.c', 'fast.c', 'frame.c', 'layout.c', 'result.c', 'stock.c')
