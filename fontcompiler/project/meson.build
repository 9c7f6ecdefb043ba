compiler_sources += files('chain.c', 'chain_draw.c', 'compile.c', 'recipe.c')
