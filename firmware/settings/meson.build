firmware_sources += files('geometry.c', 'settings.c', 'table.c')
