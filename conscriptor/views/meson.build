editor_sources += files('application.c', 'assets.c', 'budget_bar.c', 'canvas.c', 'canvas_paint.c',
  'canvas_pane.c', 'clipboard.c', 'commands.c', 'design.c', 'files.c', 'font_list.c', 'grid.c',
  'grid_pane.c', 'notices.c', 'paint.c', 'picker.c', 'preferences.c', 'preview.c', 'scene.c', 'screen.c',
  'ui.c', 'welcome.c', 'window.c')
