programs = ['format', 'round-trip', 'files', 'editing', 'locale', 'xppaut', 'reuse', 'csv', 'wording']
support = files('scenes.c')
