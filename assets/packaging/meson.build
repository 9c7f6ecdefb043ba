# All that is installed beside the programs and their assets.
fs = import('fs')
top = meson.project_source_root()
datadir = get_option('datadir')

install_data(top / 'README.md', top / 'LICENSE', install_dir: datadir / 'doc/conscriptor')
install_subdir(top / 'docs', install_dir: datadir / 'doc/conscriptor')

programs = {
  'bobtool': [bobtool, 'compile fonts for video overlay modules, and load them'],
  'bobsim': [bobsim, 'a virtual video overlay module'],
}
if is_variable('conscriptor')
  programs += {'conscriptor': [conscriptor, 'the editor of fonts for video overlay modules']}
  install_data('org.conscriptor.Conscriptor.desktop', install_dir: datadir / 'applications')
  install_data('org.conscriptor.Conscriptor.metainfo.xml', install_dir: datadir / 'metainfo')
endif
install_data('org.conscriptor.Conscriptor.xml', install_dir: datadir / 'mime/packages')

foreach name, program : programs
  custom_target(name + '.1', output: name + '.1', capture: true,
                command: [find_program('python3'), files('make_man.py'), program],
                install: true, install_dir: get_option('mandir') / 'man1')
  install_data('completion.bash', rename: name, install_dir: datadir / 'bash-completion/completions')
endforeach

# These headers are the libraries' interface. Whatever they include is installed with them.
interface_headers = files('conscriptor/compiler.h', 'conscriptor/loader.h')
interface = run_command(cc.cmd_array(), '-I', top, '-MM', '-MG', interface_headers,
                        check: true).stdout()
headers = []
foreach layer : ['fontcompiler', 'firmware', 'loader']
  foreach path : interface.split(top / layer + '/')
    header = layer / path.split()[0]
    if header.endswith('.h') and header not in headers
      headers += header
      install_headers(top / header, subdir: 'conscriptor' / fs.parent(header))
    endif
  endforeach
endforeach
install_headers(interface_headers, subdir: 'conscriptor')

pkgconfig = import('pkgconfig')
pkgconfig.generate(loader_library, subdirs: ['.', 'conscriptor'],
                   description: 'Finds video overlay modules on serial ports, and loads their flash')
pkgconfig.generate(compiler_library, subdirs: ['.', 'conscriptor'],
                   libraries: [firmware_library, loader_library],
                   description: 'Compiles fonts for video overlay modules')

install_data('example.c', install_dir: datadir / 'doc/conscriptor')
# Built here too, to hold it to the project's warnings.
executable('example', 'example.c', dependencies: compiler_dep)
