"""Tools that know nothing of matchings: compiled kernels, files, cores, random bits, plurals."""
