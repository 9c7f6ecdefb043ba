sim_chips_library = static_library('conscriptor-chips',
  files('chips/at26.c', 'chips/at45.c', 'chips/bank.c', 'chips/chip.c', 'chips/sheets.c',
        'chips/supply.c'),
  dependencies: loader_dep)
sim_chips_dep = declare_dependency(link_with: sim_chips_library, dependencies: loader_dep)

# All of a simulator but its machines.
sim_library = static_library('conscriptor-sim',
  files('animation.c', 'bootloader.c', 'options.c', 'picture.c', 'play.c', 'port.c', 'pty.c',
        'serve.c', 'sim.c', 'state.c', 'wire.c', 'xmodem.c'),
  dependencies: [sim_chips_dep, libpng])
sim_dep = declare_dependency(link_with: sim_library, dependencies: [sim_chips_dep, libpng])

build_python = find_program('python3')
system_fonts_source = custom_target('system-fonts-source', output: 'system_fonts.c',
  command: [build_python, files('../embed.py'), '@OUTPUT@', system_fonts_image])

bobsim = executable('bobsim', files('bob4.c', 'legacy.c', 'main.c'), system_fonts_source,
                    dependencies: [sim_dep, firmware_dep], install: true)
