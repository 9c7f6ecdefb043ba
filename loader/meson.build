# Freestanding: these build for the module too.
loader_target_sources = []
loader_host_sources = []
subdir('wire')
subdir('flash')
subdir('target')
subdir('host')

loader_library = static_library('conscriptor-loader', loader_target_sources, loader_host_sources,
                                include_directories: root_include, dependencies: [glib, threads],
                                install: true)
loader_dep = declare_dependency(link_with: loader_library, include_directories: root_include,
                                dependencies: [glib, threads])
