editor_sources += files('about.c', 'chooser.c', 'colours.c', 'import.c', 'older_module.c',
  'option_form.c', 'prompt.c', 'result.c', 'reticles.c', 'shortcuts.c', 'specimen.c')
