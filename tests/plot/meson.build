programs = ['lessons']
