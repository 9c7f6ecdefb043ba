# Without dpkg-dev, Meson's own libdir on Debian is lib64, where pkg-config does not look.
project('conscriptor', 'c', version: '0.1.0', license: 'MIT', meson_version: '>=1.0.0',
        default_options: ['c_std=c11', 'warning_level=3', 'buildtype=debugoptimized', 'libdir=lib'])

cc = meson.get_compiler('c')
strict_warnings = cc.get_supported_arguments(
  '-Wconversion', '-Wno-sign-conversion', '-Wformat=2', '-Wmissing-prototypes', '-Wshadow',
  '-Wstrict-prototypes', '-Wundef', '-Wvla', '-Wwrite-strings')
add_project_arguments(strict_warnings, '-D_GNU_SOURCE',
                      '-DCONSCRIPTOR_VERSION="@0@"'.format(meson.project_version()), language: 'c')

# Every include is written from the top of the tree, so that it shows which layer it reaches into.
root_include = include_directories('.')

glib = dependency('glib-2.0', version: '>=2.68', include_type: 'system')
freetype = dependency('freetype2', include_type: 'system')
libpng = dependency('libpng', include_type: 'system')
zlib = dependency('zlib', include_type: 'system')
cjson = dependency('libcjson', include_type: 'system')
fontconfig = dependency('fontconfig', include_type: 'system')
gdk_pixbuf = dependency('gdk-pixbuf-2.0', include_type: 'system')
gtk = dependency('gtk+-3.0', required: get_option('editor'), include_type: 'system')
cunit = dependency('cunit', required: get_option('tests'), include_type: 'system')
libm = cc.find_library('m', required: false)
threads = dependency('threads')

subdir('loader')
subdir('firmware')
subdir('fontcompiler')
# The boards come after the compiler, because it builds their system fonts.
subdir('assets')
subdir('firmware/boards/sim')
subdir('firmware/boards/sam7s')
if gtk.found()
  subdir('conscriptor')
endif
subdir('assets/packaging')
if cunit.found()
  subdir('tests')
endif
