firmware_sources += files('bit_stream.c', 'font.c', 'v1.c', 'v2_header.c', 'v2_index.c',
                          'v2_nibble.c', 'v2_raw.c', 'v2_rows.c', 'v2_tree.c')
