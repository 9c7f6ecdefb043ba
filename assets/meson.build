# The system fonts, in the order of their indexes. Each is a sheet of cells with its outline drawn.
# The default one is stored plain, since nothing draws faster.
system_font_sheets = {
  'bob3': ['--cell=12x13', '--baseline=11', '--chars=0x20-0x14F', '--compress=none'],
  '8x13': ['--cell=8x13', '--baseline=10'],
  'target': ['--cell=13x13', '--center'],
  'misc': ['--cell=8x14', '--baseline=11', '--depth=1'],
  '6x10': ['--cell=6x10', '--baseline=7'],
  '13x34': ['--cell=13x34', '--baseline=25'],
  '20x40': ['--cell=20x40', '--baseline=31', '--chars=ascii'],
  'bob4': ['--center'],
}

system_font_parts = []
foreach name, options : system_font_sheets
  system_font_parts += custom_target(input: 'fonts' / name + '.png', output: name + '.bf2',
    command: [bobtool, 'compile', '--quiet', '@INPUT@', '--fallback=0x20', options, '-o', '@OUTPUT@'])
endforeach
system_fonts_image = custom_target('system-fonts', input: system_font_parts, output: 'system.bf2',
  command: [bobtool, 'join', '--quiet', '@INPUT@', '-o', '@OUTPUT@'])

foreach folder : ['examples', 'reticles']
  install_subdir(folder, install_dir: get_option('datadir') / 'conscriptor')
endforeach
