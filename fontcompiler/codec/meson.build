compiler_sources += files('assemble.c', 'image.c', 'nibble.c', 'planes.c', 'raw.c', 'seal.c',
                          'shapes.c', 'tree_encode.c', 'tree_train.c', 'v2.c')
