programs = ['lessons', 'pen', 'figures', 'svg']
support = files('../scene/scenes.c', 'images.c')
