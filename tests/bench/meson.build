executable('floor', 'floor.c', dependencies: [freetype, threads])
executable('stopwatch', 'stopwatch.c')
