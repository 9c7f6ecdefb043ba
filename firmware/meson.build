# Freestanding: these build for the module too.
firmware_sources = []
# Freestanding as well, but left out of the ARM image.
firmware_legacy_sources = []
subdir('font')
subdir('render')
subdir('settings')
subdir('terminal')
subdir('console')
subdir('module')
subdir('legacy')

firmware_library = static_library('conscriptor-firmware', firmware_sources, firmware_legacy_sources,
                                  include_directories: root_include,
                                  install: true)
firmware_dep = declare_dependency(link_with: firmware_library, dependencies: loader_dep)
