bison_target(CreolGrammar Grammar.y ${CMAKE_CURRENT_BINARY_DIR}/Grammar.cpp
             DEFINES_FILE ${CMAKE_CURRENT_BINARY_DIR}/Grammar.h)
flex_target(CreolScanner Scanner.l ${CMAKE_CURRENT_BINARY_DIR}/Scanner.cpp)
add_flex_bison_dependency(CreolScanner CreolGrammar)
set_source_files_properties(${BISON_CreolGrammar_OUTPUT_SOURCE} ${FLEX_CreolScanner_OUTPUTS}
                            PROPERTIES COMPILE_OPTIONS -w)

creol_library(Parse
  Annotation.cpp
  Attach.cpp
  Constants.cpp
  Lexer.cpp
  Parse.cpp
  Reader.cpp
  ${BISON_CreolGrammar_OUTPUTS}
  ${FLEX_CreolScanner_OUTPUTS}
  USES AST)
