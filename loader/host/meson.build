loader_host_sources += files(
  'device.c', 'error.c', 'fast_load.c', 'link.c', 'match.c', 'plan.c', 'ports.c', 'requests.c',
  'screen.c', 'serial.c', 'session.c', 'stock_load.c', 'tags.c', 'text.c', 'transfer.c', 'watch.c')
loader_host_sources += files('transcript.c', 'upgrade.c', 'xmodem.c')
