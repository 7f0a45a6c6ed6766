creol_library(Sema
  Declarations.cpp
  Expressions.cpp
  Sema.cpp
  Statements.cpp
  System.cpp
  USES AST)
