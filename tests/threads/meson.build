# threads.sh links this into every program. It is declared here so that the linters know its flags.
static_library('thread-locks', 'locks.c', c_args: '-DREPORTS="reports"', dependencies: glib,
               build_by_default: false)
