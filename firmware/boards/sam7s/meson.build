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
# With the two dumps, what stack.py needs. Identical functions must stay apart.
for_stack_analysis = ['-fno-ipa-icf', '-fcallgraph-info=su']
compile_one = ['-MD', '-MF', '@DEPFILE@', '-c', '@INPUT@', '-o', '@OUTPUT@']
arm7 = ['-mcpu=arm7tdmi', '-marm']

sam7s_sources = files('efc.c', 'main.c', 'pins.c', 'spi.c', 'system.c', 'uart.c')
# Never built: it puts them in compile_commands.json, for linters and editors.
static_library('sam7s-on-the-host', sam7s_sources, include_directories: root_include,
               build_by_default: false)

sam7s_objects = []
foreach source : loader_target_sources + firmware_sources + sam7s_sources
  name = fs.name(fs.parent(source)) + '-' + fs.stem(source)
  stem = meson.current_build_dir() / name
  sam7s_objects += custom_target(name + '.o', input: source, output: name + '.o',
    depfile: name + '.d',
    command: [arm_c, arm7, '-O2', for_stack_analysis, '-fdump-ipa-cgraph=' + stem + '.cgraph',
              '-fdump-tree-optimized=' + stem + '.tree', compile_one])
endforeach

sam7s_stack = custom_target('stack.ld', input: sam7s_objects, output: 'stack.ld',
  command: [build_python, files('stack.py'), '@OUTPUT@', 'main', '@INPUT@'])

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

# The reader and the renderer as a library for a Cortex-M0+, and a link of it, for its size.
overlay_sources = files('../example/overlay.c', '../../../loader/target/source.c',
                        '../../../loader/wire/crc32.c')
foreach source : firmware_sources
  if (fs.name(fs.parent(source)) in ['font', 'render'] and
      fs.stem(source) not in ['path', 'raster'])
    overlay_sources += source
  endif
endforeach

cortex_m0plus = ['-mcpu=cortex-m0plus', '-mthumb', '-Os']
overlay_objects = []
foreach source : overlay_sources
  name = 'm0plus-' + fs.stem(source)
  stem = meson.current_build_dir() / name
  overlay_objects += custom_target(name + '.o', input: source, output: name + '.o',
    depfile: name + '.d',
    command: [arm_c, cortex_m0plus, for_stack_analysis, '-fdump-ipa-cgraph=' + stem + '.cgraph',
              '-fdump-tree-optimized=' + stem + '.tree', compile_one])
endforeach

overlay_library = custom_target('libbobfont.a', input: overlay_objects, output: 'libbobfont.a',
  command: [find_program('arm-none-eabi-ar'), 'crs', '@OUTPUT@', '@INPUT@'])

custom_target('overlay.elf', input: overlay_library, output: 'overlay.elf',
  build_by_default: true,
  command: [arm_c, cortex_m0plus, '--specs=nano.specs', '-nostartfiles', '-Wl,--gc-sections',
            '-Wl,-e,overlay_open,-u,overlay_print', '@INPUT@', '-o', '@OUTPUT@'])
