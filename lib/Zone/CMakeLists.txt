creol_library(Zone Kernels.cpp Zone.cpp LINKS hwy::hwy)
