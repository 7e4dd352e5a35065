programs = ['tables', 'print', 'reports', 'faults', 'documents']
support = files('../scene/scenes.c', 'calls.c')
