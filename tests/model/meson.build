programs = ['printed', 'spelling', 'statements', 'faults', 'options', 'annotations', 'text', 'limits', 'rewrite']
programs += ['arrays', 'differences']
support = files('reading.c', '../expr/printing.c')
