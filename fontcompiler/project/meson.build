compiler_sources += files('chain.c', 'chain_draw.c', 'compile.c', 'project.c', 'read.c', 'recipe.c',
                          'write.c')
