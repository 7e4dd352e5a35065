programs = ['format', 'round-trip', 'files', 'editing', 'fitting', 'locale', 'xppaut']
support = files('scenes.c')
