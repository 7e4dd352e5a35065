programs = ['flow', 'linalg', 'schemes', 'split', 'theorems']
support = files('setup.c')
