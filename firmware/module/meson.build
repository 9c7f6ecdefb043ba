firmware_sources += files('bob3.c', 'commands.c', 'configure.c', 'download.c', 'module.c', 'ports.c',
                          'report.c', 'splash.c', 'video.c')
