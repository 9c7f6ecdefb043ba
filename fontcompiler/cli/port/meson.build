bobtool_sources += files('commands.c', 'each_port.c', 'flash.c', 'legacy.c', 'load.c', 'port.c', 'screenshot.c',
                         'send.c', 'status.c')
bobtool_sources += files('boot.c', 'change.c', 'config.c', 'setup.c', 'terminal.c', 'upgrade.c')
