include(Grammar)
creol_grammar(generated CastGrammar.y CastScanner.l)

creol_library(AST
  Build.cpp
  CastPrinter.cpp
  CastReader.cpp
  Lookup.cpp
  NamedFiles.cpp
  Units.cpp
  Verify.cpp
  ${generated}
  USES Support)
