bobtool_sources += files('commands.c')
