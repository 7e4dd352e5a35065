programs = ['flow', 'jumps', 'linalg', 'schemes', 'split', 'stability-function', 'theorems', 'totals']
support = files('setup.c')
