firmware_sources += files('bit_stream.c', 'font.c', 'v1.c', 'v2_codecs.c', 'v2_header.c',
                          'v2_index.c', 'v2_rows.c')
