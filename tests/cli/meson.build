programs = ['tables', 'print', 'reports', 'faults', 'documents', 'writing', 'xppaut-file']
support = files('../scene/scenes.c', 'calls.c')
