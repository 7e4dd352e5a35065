programs = ['lessons', 'pen', 'figures', 'log-axes', 'svg', 'reuse', 'csv', 'wording']
support = files('../scene/scenes.c', 'images.c')
