arm_gcc = find_program('arm-none-eabi-gcc', required: get_option('arm'))
unicorn = dependency('unicorn', version: '>=2.0', required: get_option('arm'), include_type: 'system')
have_arm = arm_gcc.found() and unicorn.found()
if not have_arm
  subdir_done()
endif

fs = import('fs')
arm_c = [arm_gcc, '-std=c11', '-Wall', '-Wextra', '-Wpedantic', strict_warnings,
         get_option('werror') ? '-Werror' : [], '-ffunction-sections', '-fdata-sections',
         '-I' + meson.project_source_root(),
         '-DCONSCRIPTOR_VERSION="@0@"'.format(meson.project_version())]
arm7 = ['-mcpu=arm7tdmi', '-marm']

sam7s_sources = files('efc.c', 'main.c', 'pins.c', 'spi.c', 'system.c', 'uart.c')
# Never built: it puts them in compile_commands.json, for linters and editors.
static_library('sam7s-on-the-host', sam7s_sources, include_directories: root_include,
               build_by_default: false)

sam7s_objects = []
foreach source : loader_target_sources + firmware_sources + sam7s_sources
  name = fs.name(fs.parent(source)) + '-' + fs.stem(source)
  stem = meson.current_build_dir() / name
  # The dumps are for stack.py, which also needs identical functions to stay apart.
  sam7s_objects += custom_target(name + '.o', input: source, output: name + '.o',
    depfile: name + '.d',
    command: [arm_c, arm7, '-O2', '-fno-ipa-icf', '-fcallgraph-info=su',
              '-fdump-ipa-cgraph=' + stem + '.cgraph', '-fdump-tree-optimized=' + stem + '.tree',
              '-MD', '-MF', '@DEPFILE@', '-c', '@INPUT@', '-o', '@OUTPUT@'])
endforeach

sam7s_stack = custom_target('stack.ld', input: sam7s_objects, output: 'stack.ld',
  command: [build_python, files('stack.py'), '@OUTPUT@', '@INPUT@'])

sam7s_image = custom_target('bob4.elf', output: 'bob4.elf', build_by_default: true,
  input: [files('start.S'), system_fonts_source, sam7s_objects, sam7s_stack],
  command: [arm_c, arm7, '-nostartfiles', '-T', files('image.ld'), '-Wl,--gc-sections',
            '-Wl,--no-warn-rwx-segments', '-Wl,--print-memory-usage', '-Wl,-Map=@OUTPUT@.map',
            '@INPUT@', '-o', '@OUTPUT@'])

bobsim_arm = executable('bobsim-arm',
  files('../sim/arm/cpu.c', '../sim/arm/dma.c', '../sim/arm/flash.c', '../sim/arm/image.c',
        '../sim/arm/main.c', '../sim/arm/pins.c', '../sim/arm/report.c', '../sim/arm/spi.c',
        '../sim/arm/system.c', '../sim/arm/uart.c'),
  c_args: '-DARM_IMAGE="@0@"'.format(sam7s_image.full_path()), link_depends: sam7s_image,
  dependencies: [sim_dep, unicorn])
