programs = ['spelling', 'statements', 'faults', 'options', 'annotations', 'text', 'limits', 'rewrite']
support = files('reading.c', '../expr/printing.c')
