programs = ['tables', 'print', 'reports', 'faults', 'documents', 'writing']
support = files('../scene/scenes.c', 'calls.c')
