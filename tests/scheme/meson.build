programs = ['flow', 'jumps', 'linalg', 'patankar', 'schemes', 'split', 'stability-function', 'theorems', 'totals']
support = files('setup.c')
