include(Grammar)
creol_grammar(generated Grammar.y Tokens.l)

creol_library(CTA
  Attributes.cpp
  Builder.cpp
  BuildModel.cpp
  Builtins.cpp
  Check.cpp
  CheckDecl.cpp
  CheckExpr.cpp
  CheckNames.cpp
  CheckOperator.cpp
  CheckType.cpp
  Clone.cpp
  Features.cpp
  Formula.cpp
  Names.cpp
  Parse.cpp
  PrintDecl.cpp
  PrintExpr.cpp
  PrintModel.cpp
  Scanner.cpp
  Sort.cpp
  ${generated}
  USES Support)
