# The session has no GTK in it. It holds the firmware too, to rehearse boot scripts on.
session_dependencies = [document_dep, sim_chips_dep]
session_library = static_library('conscriptor-session',
  files('session/load.c', 'session/port_list.c', 'session/rehearsal.c', 'session/session.c',
        'session/showing.c', 'session/typing.c', 'session/virtual.c'),
  system_fonts_source, dependencies: session_dependencies)
session_dep = declare_dependency(link_with: session_library, dependencies: session_dependencies)

editor_sources += files(
  'bench.c', 'boot_view.c', 'changing.c', 'config_view.c', 'connection.c', 'firmware_view.c',
  'fonts_view.c', 'loading.c', 'monitor.c', 'parts.c', 'rehearsing.c', 'screen_pane.c',
  'setup_view.c', 'terminal_view.c')
