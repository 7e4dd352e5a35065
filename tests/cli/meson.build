programs = ['tables', 'print', 'reports', 'faults', 'documents', 'writing', 'xppaut-file', 'progress']
support = files('../scene/scenes.c', 'calls.c')
