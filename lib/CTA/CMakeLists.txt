bison_target(CTAGrammar Grammar.y ${CMAKE_CURRENT_BINARY_DIR}/Grammar.cpp
             DEFINES_FILE ${CMAKE_CURRENT_BINARY_DIR}/Grammar.h)
flex_target(CTATokens Tokens.l ${CMAKE_CURRENT_BINARY_DIR}/Tokens.cpp)
add_flex_bison_dependency(CTATokens CTAGrammar)
set_source_files_properties(${BISON_CTAGrammar_OUTPUT_SOURCE} ${FLEX_CTATokens_OUTPUTS}
                            PROPERTIES COMPILE_OPTIONS -w)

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
  ${BISON_CTAGrammar_OUTPUTS}
  ${FLEX_CTATokens_OUTPUTS}
  USES Support)
