compiler_sources += files('install.c', 'read_back.c', 'screen_check.c')
# A screenshot is the same file, to the byte, as the virtual module saves.
compiler_sources += files('screen_file.c', '../../firmware/boards/sim/picture.c')
compiler_sources += files('boot.c', 'config.c', 'configure.c', 'firmware_file.c', 'setup.c',
                          'setup_file.c')
