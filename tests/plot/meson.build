programs = ['lessons', 'pen', 'figures', 'svg', 'reuse', 'csv', 'wording']
support = files('../scene/scenes.c', 'images.c')
