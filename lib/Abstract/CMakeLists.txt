creol_library(Abstract
  Abstract.cpp
  Copy.cpp
  Drop.cpp
  Expand.cpp
  Flatten.cpp
  InitialValues.cpp
  KnownObjects.cpp
  Reduce.cpp
  Unknowns.cpp
  USES AST)
