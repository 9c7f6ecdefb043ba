bobtool_sources += files('arguments.c', 'font_commands.c', 'main.c', 'messages.c')
subdir('port')
