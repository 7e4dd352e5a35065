programs = ['printed', 'spelling', 'statements', 'faults', 'options', 'annotations', 'text', 'limits', 'rewrite']
programs += ['arrays', 'differences', 'events']
support = files('reading.c', '../expr/printing.c')
