gio = dependency('gio-2.0', include_type: 'system')
icons = meson.project_source_root() / 'assets/icons'

resources = import('gnome').compile_resources('resources', 'data/resources.xml', c_name: 'editor',
                                              source_dir: ['data', icons])
# Generated code, which is not written for our warnings.
resource_library = static_library('conscriptor-resources', resources, dependencies: gio, c_args: '-w')

subdir('document')
document_library = static_library('conscriptor-document', document_sources, resources[1],
                                  link_with: resource_library, dependencies: [compiler_dep, gio])
document_dep = declare_dependency(link_with: document_library, sources: resources[1],
                                  dependencies: [compiler_dep, gio])

editor_sources = []
subdir('views')
subdir('dialogs')
subdir('bench')

# The editor finds the examples and reticles from where its program is, installed or not.
installed_assets = get_option('prefix') / get_option('datadir') / 'conscriptor'
relative = ['realpath', '--canonicalize-missing', '--no-symlinks', '--relative-to']
from_build = run_command(relative, meson.current_build_dir(), meson.project_source_root() / 'assets',
                         check: true).stdout().strip()
from_bindir = run_command(relative, get_option('prefix') / get_option('bindir'), installed_assets,
                          check: true).stdout().strip()

editor_dependencies = [session_dep, gtk, fontconfig]
editor_library = static_library('conscriptor-editor', editor_sources, dependencies: editor_dependencies,
                                c_args: ['-DASSETS_FROM_BUILD="@0@"'.format(from_build),
                                         '-DASSETS_FROM_BINDIR="@0@"'.format(from_bindir),
                                         '-DASSETS_INSTALLED="@0@"'.format(installed_assets)])
editor_dep = declare_dependency(link_with: editor_library, dependencies: editor_dependencies)
conscriptor = executable('conscriptor', 'main.c', dependencies: editor_dep, install: true)

install_data(icons / 'org.conscriptor.Conscriptor.svg',
             install_dir: get_option('datadir') / 'icons/hicolor/scalable/apps')
