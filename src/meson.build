# Each layer sees only the headers and libraries of those before it.
subdir('expr')
subdir('model')
subdir('scheme')
