editor_sources += files('chooser.c', 'import.c', 'older_module.c', 'option_form.c', 'result.c', 'reticles.c',
  'shortcuts.c', 'small.c', 'specimen.c')
