programs = ['lessons', 'pen', 'figures', 'log-axes', 'stability', 'svg', 'reuse', 'csv', 'wording']
support = files('../scene/scenes.c', 'images.c')
