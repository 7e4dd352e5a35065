programs = ['tables', 'reports', 'faults', 'documents']
support = files('../scene/scenes.c', 'calls.c')
