compiler_sources += files('bdf.c', 'draw.c', 'face.c', 'face_choice.c', 'face_codes.c', 'hex.c',
                          'import.c', 'installed.c', 'lazy.c', 'lines.c', 'mcm.c', 'module.c',
                          'picture.c', 'pixbuf.c', 'png.c', 'resample.c', 'sheet.c', 'source.c')

# These two are loaded on first use, so only their headers are needed here.
compiler_dependencies += [
  cc.find_library('dl', required: false),
  fontconfig.partial_dependency(compile_args: true, includes: true),
  gdk_pixbuf.partial_dependency(compile_args: true, includes: true),
]
