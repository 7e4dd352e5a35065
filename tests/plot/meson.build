programs = ['lessons', 'pen', 'figures', 'log-axes', 'stability', 'svg', 'reuse', 'csv', 'wording']
programs += ['sights', 'forced', 'portrait', 'basin-letters', 'series', 'coarse']
support = files('../scene/scenes.c', 'images.c')
