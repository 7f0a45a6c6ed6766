creol_library(Core
  Arrivals.cpp Class.cpp Expr.cpp Policy.cpp Routine.cpp Sources.cpp System.cpp
  USES AST)
