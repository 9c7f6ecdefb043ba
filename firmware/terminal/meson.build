firmware_sources += files('attributes.c', 'catalogue.c', 'crawl.c', 'graphics.c', 'output.c',
                          'parser.c', 'terminal.c', 'text_commands.c')
