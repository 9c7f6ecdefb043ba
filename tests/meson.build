check_library = static_library('check', 'support/check.c', include_directories: root_include,
                               dependencies: [cunit, glib])
check_dep = declare_dependency(link_with: check_library, include_directories: root_include,
                               dependencies: [cunit, glib])

# Debian's own Python first: it is the one that sees python3-fonttools.
python = find_program('/usr/bin/python3', 'python3')
test_environment = environment({
  'SOURCE_DIR': meson.project_source_root(),
  'BUILD_DIR': meson.project_build_root(),
  'PYTHONPATH': meson.current_source_dir() / 'support',
  'PYTHONDONTWRITEBYTECODE': '1',
  # A sanitizer's report must not pass for a program's own status 1.
  'ASAN_OPTIONS': 'exitcode=99',
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1:exitcode=99',
  'G_SLICE': 'always-malloc',
})

# Each folder adds NAME: {'sources': ..., 'dependencies': ...}.
unit_tests = {}
subdir('loader')
subdir('loader/flash')
subdir('firmware')
subdir('firmware/boards')
subdir('firmware/legacy')
subdir('fontcompiler')
subdir('fontcompiler/codec')
if gtk.found()
  subdir('conscriptor')
endif
subdir('bench')
subdir('fuzz')
subdir('threads')

foreach name, unit : unit_tests
  test(name, executable('test-' + name, unit['sources'], dependencies: [check_dep, unit['dependencies']]),
       env: test_environment, protocol: 'tap', suite: 'unit', timeout: 600)
endforeach

# Every system/test_NAME.py is the test system-NAME.
foreach name : run_command(python, 'support/list_system_tests.py', check: true).stdout().split()
  test('system-' + name, python, args: files('support/tap.py', 'system/test_@0@.py'.format(name)),
       env: test_environment, protocol: 'tap', suite: 'system', timeout: 1800)
endforeach
