bison_target(CastGrammar CastGrammar.y ${CMAKE_CURRENT_BINARY_DIR}/CastGrammar.cpp
             DEFINES_FILE ${CMAKE_CURRENT_BINARY_DIR}/CastGrammar.h)
flex_target(CastScanner CastScanner.l ${CMAKE_CURRENT_BINARY_DIR}/CastScanner.cpp)
add_flex_bison_dependency(CastScanner CastGrammar)
set_source_files_properties(${BISON_CastGrammar_OUTPUT_SOURCE} ${FLEX_CastScanner_OUTPUTS}
                            PROPERTIES COMPILE_OPTIONS -w)

creol_library(AST
  Build.cpp
  CastPrinter.cpp
  CastPrinterCode.cpp
  CastReader.cpp
  Lookup.cpp
  Verify.cpp
  VerifyCore.cpp
  ${BISON_CastGrammar_OUTPUTS}
  ${FLEX_CastScanner_OUTPUTS}
  USES Support)
