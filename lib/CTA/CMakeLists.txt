include(Grammar)
creol_grammar(generated Syntax/Grammar.y Syntax/Tokens.l)

creol_library(CTA
  Builtins.cpp
  Clone.cpp
  Features.cpp
  Names.cpp

  Check/Check.cpp
  Check/CheckDecl.cpp
  Check/CheckExpr.cpp
  Check/CheckNames.cpp
  Check/CheckOperator.cpp
  Check/CheckType.cpp
  Check/Portability.cpp
  Check/Sort.cpp
  Check/Typing.cpp

  Print/PrintDecl.cpp
  Print/PrintExpr.cpp
  Print/PrintModel.cpp

  Syntax/BuildCode.cpp
  Syntax/BuildModel.cpp
  Syntax/Formula.cpp
  Syntax/Parse.cpp
  Syntax/Scanner.cpp
  ${generated}
  USES Support)
