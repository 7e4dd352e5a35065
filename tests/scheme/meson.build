programs = ['flow', 'jumps', 'linalg', 'schemes', 'split', 'theorems', 'totals']
support = files('setup.c')
