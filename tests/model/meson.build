programs = ['spelling', 'statements', 'faults', 'options', 'annotations', 'text', 'limits']
support = files('reading.c', '../expr/printing.c')
