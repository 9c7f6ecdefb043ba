document_sources = files('ahead.c',
  'autosave.c', 'blocks.c', 'document.c', 'draw.c', 'face.c', 'glyphs.c',
  'open.c', 'reshape.c', 'sample.c', 'settings.c', 'snapshot.c', 'target.c', 'tools.c', 'wording.c',
  'work.c')
