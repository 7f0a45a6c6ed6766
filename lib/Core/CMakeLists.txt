creol_library(Core
  Arrivals.cpp Class.cpp Expr.cpp Policy.cpp Routine.cpp Sources.cpp System.cpp
  Caveats.cpp Compositionality.cpp Questions.cpp Twins.cpp
  Load.cpp Memory.cpp Part.cpp
  USES AST)
