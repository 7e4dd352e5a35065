programs = ['format', 'round-trip', 'files', 'editing', 'fitting', 'locale', 'xppaut', 'comparison']
support = files('scenes.c')
