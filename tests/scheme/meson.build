programs = ['flow', 'linalg', 'schemes', 'split', 'theorems', 'totals']
support = files('setup.c')
