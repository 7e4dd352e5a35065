programs = ['format', 'round-trip', 'files', 'editing', 'locale', 'xppaut']
support = files('scenes.c')
