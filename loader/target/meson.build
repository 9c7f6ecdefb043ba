loader_target_sources += files('fast.c', 'source.c', 'stock.c', 'store.c', 'store_write.c')
