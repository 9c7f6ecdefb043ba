bobtool_sources += files('arguments.c', 'batch.c', 'build.c', 'compile.c', 'font_commands.c',
                         'info.c', 'join.c', 'main.c', 'messages.c', 'preview.c', 'preview_legacy.c')
subdir('port')
