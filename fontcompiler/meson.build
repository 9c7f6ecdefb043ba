compiler_sources = []
compiler_dependencies = [firmware_dep, glib, freetype, libpng, zlib, cjson, libm, threads]
subdir('model')
subdir('codec')
subdir('transform')
subdir('import')
subdir('export')
subdir('project')
subdir('legacy')
subdir('module')

compiler_library = static_library('conscriptor-compiler', compiler_sources,
                                  dependencies: compiler_dependencies,
                                  install: true)
compiler_dep = declare_dependency(link_with: compiler_library, dependencies: compiler_dependencies)

bobtool_sources = []
subdir('cli')
bobtool = disabler()
if bobtool_sources.length() > 0
  bobtool = executable('bobtool', bobtool_sources, dependencies: compiler_dep, install: true)
endif
