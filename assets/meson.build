system_fonts_image = custom_target('system-fonts', input: 'fonts/system.bf2', output: 'system.bf2',
                                   command: ['cp', '@INPUT@', '@OUTPUT@'])

install_subdir('reticles', install_dir: get_option('datadir') / 'conscriptor')
