# The example is built against an installed package by install.test. Compiling it
# here too holds it to the project's warnings and linters.
add_library(EmbeddingExample OBJECT ${PROJECT_SOURCE_DIR}/examples/embedding/verdicts.cpp)
target_link_libraries(EmbeddingExample PRIVATE CreolAnalysis)
