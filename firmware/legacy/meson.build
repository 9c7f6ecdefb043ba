firmware_legacy_sources += files('actions.c', 'commands.c', 'memory.c', 'parser.c', 'profile.c',
                                 'rom.c', 'screen.c', 'terminal.c', 'text.c')
