# Code that was written against a release's headers must still compile.
add_library(ReleasedHeaders OBJECT Headers.cpp Headers27a0277.cpp)
target_link_libraries(ReleasedHeaders PRIVATE CreolReport CreolTarget)
target_compile_options(ReleasedHeaders PRIVATE
  -Wno-missing-field-initializers -Wno-deprecated-declarations)
